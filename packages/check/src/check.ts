import { type Conclusion, repairsOf } from "./findings/conclusions.ts";
import type { CheckResult, LocatedFinding, TextEdit } from "./findings/finding.ts";
import type { CheckedDialect } from "./findings/rules/stages.ts";
import { type ChangedFile, Draft, type OriginalFile, readOriginals } from "./fixes/draft.ts";
import { applyRepairs, joinWraps, textEdits } from "./fixes/repairs.ts";
import type { Project } from "./project/project.ts";
import { runRounds, type Verdict } from "./rounds.ts";

function reported(dialect: CheckedDialect, project: Project, originals: readonly OriginalFile[]): Verdict {
  const { conclusions, coverage } = runRounds(dialect, project, originals);
  return { conclusions: conclusions.filter((each: Conclusion) => !each.isSilenced), coverage };
}

function findingsOf(
  dialect: CheckedDialect,
  { policy }: Project,
  originals: readonly OriginalFile[],
  conclusions: readonly Conclusion[],
): LocatedFinding[] {
  return conclusions.map((conclusion: Conclusion): LocatedFinding => {
    const { code, symbol, formName, range, message, related, cure, fix } = conclusion;
    const chosen = policy?.severity[code];
    const severity = chosen === undefined || chosen === "off" ? conclusion.severity : chosen;
    const editsIn = ({ source }: OriginalFile): TextEdit[] =>
      textEdits(source, applyRepairs(source, repairsOf([conclusion]), dialect.repairs));
    const edited = fix && { title: fix.title, edits: originals.flatMap(editsIn) };
    return { code, severity, symbol, formName, range, message, related, cure, fix: edited };
  });
}

/** Throws a FileSystemError if a file cannot be read, and an UnhandledError if the project's `prepare` fails. */
export function runCheck(dialect: CheckedDialect, project: Project): CheckResult {
  const originals = readOriginals(project);
  const { conclusions, coverage } = reported(dialect, project, originals);
  return { findings: findingsOf(dialect, project, originals, conclusions), coverage };
}

/** Its findings are those that the files have once the changes are written. */
export interface FixResult extends CheckResult {
  /** The findings that the changes cure. */
  readonly cured: readonly LocatedFinding[];
  /** None unless a check of the changed files has confirmed the repairs. */
  readonly changes: readonly ChangedFile[];
}

/** Works out the mechanical repairs. It writes nothing. */
export function runFix(dialect: CheckedDialect, project: Project): FixResult {
  const originals = readOriginals(project);
  const { conclusions: before, coverage } = reported(dialect, project, originals);
  const fixable = before.filter(({ fix }: Conclusion) => fix !== undefined);
  const others = before.filter(({ fix }: Conclusion) => fix === undefined);
  const repairs = repairsOf(fixable);
  const joined = joinWraps(repairs);
  const count = (conclusions: readonly Conclusion[], { code }: Conclusion): number =>
    conclusions.filter((each: Conclusion) => each.code === code).length;
  // Should sharing wrappers go wrong in some way that was not foreseen, each form gets its own.
  for (const attempt of repairs.length === 0 ? [] : joined.length < repairs.length ? [joined, repairs] : [repairs]) {
    const draft = new Draft(project, originals, attempt, dialect.repairs);
    const changed = readOriginals(draft.project);
    const after = reported(dialect, draft.project, changed);
    if (after.conclusions.some((each: Conclusion) => count(after.conclusions, each) > count(others, each))) continue;
    return {
      cured: findingsOf(dialect, project, originals, fixable),
      findings: findingsOf(dialect, project, changed, after.conclusions),
      coverage: after.coverage,
      changes: draft.changes,
    };
  }
  const unconfirmed = before.map((conclusion: Conclusion) => ({ ...conclusion, fix: undefined }));
  return { cured: [], findings: findingsOf(dialect, project, originals, unconfirmed), coverage, changes: [] };
}
