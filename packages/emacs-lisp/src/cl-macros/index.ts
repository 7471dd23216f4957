import type { Section } from "../support/section.ts";
import { control } from "./control.ts";
import { defstruct } from "./defstruct.ts";
import { functions } from "./functions.ts";
import { genericDispatch } from "./generic-dispatch.ts";
import { genericFunctions } from "./generic-functions.ts";
import { lambdaLists } from "./lambda-lists.ts";
import { loop } from "./loop/loop.ts";
import { oldMacros } from "./old-names.ts";
import { specializers } from "./specializers.ts";
import { structureTypes } from "./structure-types.ts";
import { types } from "./types.ts";

export const clMacrosChapter: readonly Section[] = [
  lambdaLists,
  functions,
  control,
  loop,
  types,
  structureTypes,
  defstruct,
  genericDispatch,
  genericFunctions,
  oldMacros,
  specializers,
];
