import type { Section } from "../support/section.ts";
import { bundledModules } from "./bundled-modules.ts";
import { combinedFiles } from "./combined-files.ts";
import { fileCompilation } from "./compile-file.ts";
import { deferredDefinitions } from "./deferred-definitions.ts";
import { loading } from "./load.ts";
import { modules } from "./modules.ts";
import { testRunners } from "./test-runners.ts";
import { variables } from "./variables.ts";

export const systemConstructionChapter: readonly Section[] = [
  variables,
  fileCompilation,
  loading,
  modules,
  deferredDefinitions,
  testRunners,
  bundledModules,
  combinedFiles,
];
