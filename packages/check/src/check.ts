// The checker's entrance. It needs nothing of Node: files go in, and findings come out.
import { type Conclusion, repairsOf } from "./conclusions.ts";
import type { Finding } from "./finding.ts";
import { type CheckedDialect, investigate } from "./investigation.ts";
import { type ChangedFile, Draft, type OriginalFile, readOriginals } from "./mending/draft.ts";
import { applyRepairs, joinWraps, textEdits } from "./mending/repairs.ts";
import type { Project } from "./project.ts";

function audible(dialect: CheckedDialect, project: Project, originals: readonly OriginalFile[]): Conclusion[] {
  return investigate(dialect, project, originals).filter(({ isSilenced }: Conclusion) => !isSilenced);
}

function findingsOf(
  dialect: CheckedDialect,
  originals: readonly OriginalFile[],
  conclusions: readonly Conclusion[],
): Finding[] {
  return conclusions.map((conclusion: Conclusion): Finding => {
    const { code, severity, range, message, related, cure, mend } = conclusion;
    const editsIn = ({ source }: OriginalFile) =>
      textEdits(source, applyRepairs(source, repairsOf([conclusion]), dialect.repairs));
    return {
      code,
      severity,
      range,
      message,
      related,
      cure,
      fix: mend && { title: mend.title, edits: originals.flatMap(editsIn) },
    };
  });
}

/** Throws a FileSystemError if a file cannot be read, and an UnhandledError if the project's `prepare` fails. */
export function checkProject(dialect: CheckedDialect, project: Project): Finding[] {
  const originals = readOriginals(project);
  return findingsOf(dialect, originals, audible(dialect, project, originals));
}

export interface MendedProject {
  /** The findings that the changes cure. */
  readonly cured: readonly Finding[];
  /** Those that the files have once the changes are written. */
  readonly remaining: readonly Finding[];
  /** None unless a check of the changed files has confirmed the repairs. */
  readonly changes: readonly ChangedFile[];
}

/** Works out the mechanical repairs. It writes nothing. */
export function mendProject(dialect: CheckedDialect, project: Project): MendedProject {
  const originals = readOriginals(project);
  const before = audible(dialect, project, originals);
  const [mendable, others] = [
    before.filter(({ mend }) => mend !== undefined),
    before.filter(({ mend }) => mend === undefined),
  ];
  const repairs = repairsOf(mendable);
  const joined = joinWraps(repairs);
  const count = (conclusions: readonly Conclusion[], { code }: Conclusion): number =>
    conclusions.filter((each) => each.code === code).length;
  // Should sharing wrappers go wrong in some way that was not foreseen, each form gets its own.
  for (const attempt of repairs.length === 0 ? [] : joined.length < repairs.length ? [joined, repairs] : [repairs]) {
    const draft = new Draft(project, originals, attempt, dialect.repairs);
    const changed = readOriginals(draft.project);
    const after = audible(dialect, draft.project, changed);
    if (after.some((conclusion: Conclusion) => count(after, conclusion) > count(others, conclusion))) continue;
    return {
      cured: findingsOf(dialect, originals, mendable),
      remaining: findingsOf(dialect, changed, after),
      changes: draft.changes,
    };
  }
  const unconfirmed = before.map((conclusion: Conclusion) => ({ ...conclusion, mend: undefined }));
  return { cured: [], remaining: findingsOf(dialect, originals, unconfirmed), changes: [] };
}
