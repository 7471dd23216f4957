// The rules, in the order in which they are applied.
import type { DialectDescription } from "../../dialects/dialect.ts";
import type { Rule } from "../problem.ts";
import { compilingDiffers, expandingDiffers, incrementalBuildDiffers, loadingDiffers } from "./differences.ts";
import { accumulatedTwice } from "./failures.ts";
import { compiledFileAskedTooLate, leakedSettings, loadedFileAskedTooLate, undeclaredDependencies } from "./files.ts";
import { latentLacks } from "./latent.ts";
import {
  generatedNames,
  literalsGivenToModifiers,
  modifiedLiterals,
  modifiedMacroCalls,
  unwritableLiterals,
} from "./literals.ts";
import { definedTwice, wrongArgumentCounts } from "./long-lived-image.ts";
import { lateForCompiler, lateForEvaluation, lateForLoading } from "./too-late.ts";

/** A dialect, with the rules for the kinds of finding that only it has. */
export interface CheckedDialect extends DialectDescription {
  readonly rules: readonly Rule[];
  /** These come before all others, as they know a closer cause for what those would find too. */
  readonly leadingRules: readonly Rule[];
}

/** The rules whose fixes are tried at once. Each stage can be trusted only when those before it have none left. */
export function stagesOf({ leadingRules }: CheckedDialect): readonly (readonly Rule[])[] {
  return [
    leadingRules,
    [lateForCompiler, lateForEvaluation, compilingDiffers],
    [expandingDiffers],
    [loadingDiffers, lateForLoading],
    [incrementalBuildDiffers],
    [latentLacks],
  ];
}

/** The rules that are applied once, when nothing is left to fix. */
export function lastRulesOf({ rules }: CheckedDialect): readonly Rule[] {
  return [
    unwritableLiterals,
    modifiedLiterals,
    literalsGivenToModifiers,
    modifiedMacroCalls,
    generatedNames,
    leakedSettings,
    compiledFileAskedTooLate,
    loadedFileAskedTooLate,
    undeclaredDependencies,
    accumulatedTwice,
    definedTwice,
    wrongArgumentCounts,
    ...rules,
  ];
}
