import type { Section } from "../support/section.ts";
import { assignment } from "./assignment.ts";
import { conditionals } from "./conditionals.ts";
import { definitions } from "./definitions.ts";
import { functions } from "./functions.ts";
import { multipleValues } from "./multiple-values.ts";
import { placeDefinitions } from "./place-definitions.ts";
import { places } from "./places.ts";
import { sequencing } from "./sequencing.ts";

export const dataAndControlFlowChapter: readonly Section[] = [
  definitions,
  functions,
  multipleValues,
  conditionals,
  sequencing,
  places,
  assignment,
  placeDefinitions,
];
