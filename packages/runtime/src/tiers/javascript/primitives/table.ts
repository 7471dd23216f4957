import type { PrimitiveTable } from "../primitive.ts";
import { arithmeticPrimitives } from "./arithmetic.ts";
import { arrayPrimitives } from "./arrays.ts";
import { bitPrimitives } from "./bits.ts";
import { callPrimitives } from "./calls.ts";
import { objectPrimitives } from "./objects.ts";

/** A dialect registers the rows whose fast paths agree with its functions. */
export const primitiveTable: PrimitiveTable = {
  ...arithmeticPrimitives,
  ...bitPrimitives,
  ...callPrimitives,
  ...objectPrimitives,
  ...arrayPrimitives,
};
