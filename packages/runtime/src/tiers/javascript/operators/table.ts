import type { PrimitiveTable } from "../operator.ts";
import { arithmeticPrimitives } from "./arithmetic.ts";
import { arrayPrimitives } from "./arrays.ts";
import { bitPrimitives } from "./bits.ts";
import { callPrimitives } from "./calls.ts";
import { characterPrimitives } from "./characters.ts";
import { comparisonPrimitives } from "./comparisons.ts";
import { divisionPrimitives } from "./division.ts";
import { listPrimitives } from "./lists.ts";
import { structurePrimitives } from "./structures.ts";

/** A dialect registers the rows whose fast paths agree with its functions. */
export const primitiveTable: PrimitiveTable = {
  ...arithmeticPrimitives,
  ...divisionPrimitives,
  ...comparisonPrimitives,
  ...bitPrimitives,
  ...callPrimitives,
  ...listPrimitives,
  ...characterPrimitives,
  ...arrayPrimitives,
  ...structurePrimitives,
};
