import type { Section } from "../support/section.ts";
import { components } from "./components.ts";
import { logicalPathnames } from "./logical-pathnames.ts";
import { namestringFunctions } from "./namestring-functions.ts";
import { nativePaths } from "./native-paths.ts";
import { wildcards } from "./wildcards.ts";

export const filenamesChapter: readonly Section[] = [
  components,
  namestringFunctions,
  wildcards,
  logicalPathnames,
  nativePaths,
];
