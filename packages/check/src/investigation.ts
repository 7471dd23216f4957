// Finds faults in rounds. A finding that can be mended is, in memory, and everything is built again; so what it was
// hiding comes to light, and what merely followed from it goes away.
import type { Range } from "@situ-lisp/reader/internal";
import { defaultTimeLimit, TimeLimitExceeded } from "@situ-lisp/runtime/internal";
import {
  type Conclusion,
  holds,
  joinKin,
  joinNeedsOfRepairs,
  joinRisksOfOneForm,
  placeKey,
  repairKey,
  repairsOf,
} from "./conclusions.ts";
import type { DialectDescription } from "./dialect.ts";
import type { Remark } from "./finding.ts";
import { Draft, type OriginalFile } from "./mending/draft.ts";
import type { Repair } from "./mending/repairs.ts";
import type { Project } from "./project.ts";
import { compilingDiffers, incrementalBuildDiffers, loadingDiffers } from "./rules/differences.ts";
import {
  compiledFileAskedTooLate,
  leakedSettings,
  loadedFileAskedTooLate,
  undeclaredDependencies,
} from "./rules/files.ts";
import { latentLacks } from "./rules/latent.ts";
import { accumulatedTwice, withLeftovers } from "./rules/leftovers.ts";
import {
  generatedNames,
  literalsGivenToModifiers,
  modifiedLiterals,
  modifiedMacroCalls,
  unwritableLiterals,
} from "./rules/literals.ts";
import { firstOfEach, type Report, type Rule } from "./rules/report.ts";
import { lateForCompiler, lateForEvaluation, lateForLoading } from "./rules/too-late.ts";
import { isSilenced } from "./silence.ts";
import { Builds } from "./watching/builds.ts";
import { Patience } from "./watching/patience.ts";
import type { Run } from "./watching/trace.ts";

/** A dialect, with the rules for the kinds of finding that only it has. */
export interface CheckedDialect extends DialectDescription {
  readonly rules: readonly Rule[];
  /** These come before all others, as they know a closer cause for what those would find too. */
  readonly leadingRules?: readonly Rule[];
}

/** Each stage can be trusted only when those before it have nothing left to mend. */
const stages: readonly (readonly Rule[])[] = [
  [lateForCompiler, lateForEvaluation, compilingDiffers],
  [loadingDiffers, lateForLoading],
  [incrementalBuildDiffers],
  [latentLacks],
];

const risks: readonly Rule[] = [
  modifiedLiterals,
  literalsGivenToModifiers,
  modifiedMacroCalls,
  generatedNames,
  leakedSettings,
  compiledFileAskedTooLate,
  loadedFileAskedTooLate,
  undeclaredDependencies,
  accumulatedTwice,
];

const mostRounds = 200;

function conclude(report: Report, builds: Builds, draft: Draft): Conclusion {
  const { code, severity, message, cure, kinship, lack, explains } = report;
  const range = draft.toOriginal(report.range);
  const places = report.related.flatMap((each) => (each ? [{ ...each, range: draft.toOriginal(each.range) }] : []));
  const repairs = report.mend?.repairs.flatMap((repair: Repair) => draft.repairOfOriginal(repair) ?? []) ?? [];
  const holdsIt = ({ form }: Run): boolean =>
    form.range.source.name === report.range.source.name &&
    form.range.start <= report.range.start &&
    report.range.start < form.range.end;
  const form = draft.toOriginal(builds.source().runs.find(holdsIt)?.form.range ?? report.range);
  const related = firstOfEach(places, (each: Remark) => placeKey(each.range)).filter(
    (each: Remark) => placeKey(each.range) !== placeKey(range),
  );
  const mend = report.mend && repairs.length > 0 ? { title: report.mend.title, repairs } : undefined;
  const victim = explains?.[0] && draft.toOriginal(explains[0].range);
  return {
    code,
    severity,
    range,
    message,
    cure,
    related,
    mend,
    kinship,
    lack,
    form,
    victim,
    isSilenced: isSilenced(code, form),
  };
}

class Investigation {
  /** The findings that have been mended, by their place. */
  private readonly mended = new Map<string, Conclusion>();
  private readonly patience: Patience;

  constructor(
    private readonly dialect: CheckedDialect,
    private readonly project: Project,
    private readonly originals: readonly OriginalFile[],
  ) {
    this.patience = new Patience(project.timeLimit ?? defaultTimeLimit);
  }

  run(): Conclusion[] {
    let remaining: Conclusion[] | undefined;
    for (let round = 1; remaining === undefined; round++) remaining = this.round(round < mostRounds);
    for (const conclusion of [...this.mended.values()]) remaining = this.without(conclusion, remaining) ?? remaining;
    const worstFirst = remaining.sort((a: Conclusion, b: Conclusion) => a.severity.localeCompare(b.severity));
    const distinct = firstOfEach(
      worstFirst,
      ({ code, range, cure }: Conclusion) => `${code} ${placeKey(range)} ${cure}`,
    );
    const others = distinct.filter((conclusion: Conclusion) => !this.absorb(conclusion));
    // A repair is no cure if the code that it concerns is then wrong in another way.
    const faulty = others
      .filter(({ severity }: Conclusion) => severity === "error")
      .map(({ form }: Conclusion) => form);
    const isFaulty = ({ range }: Remark): boolean => faulty.some((form: Range) => holds(form, range));
    const mended = [...this.mended.values()].map((each: Conclusion) =>
      [each, ...each.related].some(isFaulty) ? { ...each, mend: undefined } : each,
    );
    return [...joinNeedsOfRepairs(mended), ...joinRisksOfOneForm(others)];
  }

  /**
   * If one thing was mended for one reason and later for another, the first repair may have been a wrong guess.
   * Takes it back if the others do as well alone, and then gives the findings that are left.
   */
  private without(guess: Conclusion, remaining: readonly Conclusion[]): Conclusion[] | undefined {
    const all = [...this.mended];
    const isRival = ([, { lack }]: [string, Conclusion]): boolean =>
      lack?.thing === guess.lack?.thing && lack?.reason !== guess.lack?.reason;
    if (!all.slice(all.findIndex(([, each]) => each === guess)).some(isRival)) return undefined;
    this.mended.delete(placeKey(guess.range));
    const left = this.round(true);
    if (left !== undefined && left.length <= remaining.length) return left;
    this.mended.clear();
    for (const [place, conclusion] of all) this.mended.set(place, conclusion);
    return undefined;
  }

  /** The mended finding for the same form, or one whose repair only brought its victim to a literal of what it made. */
  private mendedBefore({ code, range, form, related }: Conclusion): Conclusion | undefined {
    const ledHere = (earlier: Conclusion): boolean =>
      earlier.victim !== undefined &&
      placeKey(earlier.victim) === placeKey(form) &&
      related.some((each: Remark) => holds(earlier.form, each.range));
    return (
      this.mended.get(placeKey(range)) ??
      (code === "unwritable-literal" ? [...this.mended.values()].find(ledHere) : undefined)
    );
  }

  /** What is still wrong with a form that was mended belongs to that form's finding. Tells whether this is such. */
  private absorb(conclusion: Conclusion): boolean {
    const { severity, code, mend, message, cure } = conclusion;
    const earlier = this.mendedBefore(conclusion);
    if (earlier === undefined) return false;
    const isUncured = severity === "error" || earlier.code === code;
    if (!isUncured && mend === undefined && code !== "leaked-setting") return false;
    const both = earlier.mend && mend && { ...earlier.mend, repairs: [...earlier.mend.repairs, ...mend.repairs] };
    const repair = isUncured ? undefined : both;
    const warned =
      earlier.code === code ? earlier.cure : `${earlier.cure} That alone is not enough. ${message} ${cure}`;
    this.mended.set(placeKey(earlier.range), {
      ...earlier,
      mend: repair,
      cure: repair === undefined ? warned : earlier.cure,
    });
    return true;
  }

  /** The findings that are left, or nothing if some were mended and another round is due. */
  private round(mayMend: boolean): Conclusion[] | undefined {
    const { dialect } = this;
    const draft = new Draft(this.project, this.originals, repairsOf([...this.mended.values()]), dialect.repairs);
    this.patience.toOriginal = (range: Range) => draft.toOriginal(range);
    const builds = new Builds(dialect, draft.project, draft.sources, this.patience);
    const apply = (rules: readonly Rule[]): Report[] => rules.flatMap((rule: Rule) => rule(builds));
    const concludeAll = (reports: readonly Report[]): Conclusion[] =>
      reports.map((report: Report) => conclude(report, builds, draft));
    try {
      const reports: Report[] = [];
      for (const stage of [dialect.leadingRules ?? [], ...stages]) {
        const found = apply(stage);
        if (mayMend && this.mend(concludeAll(found))) return undefined;
        reports.push(...found);
      }
      return concludeAll(
        withLeftovers(builds, [...reports, ...apply([unwritableLiterals, ...risks, ...dialect.rules])]),
      );
    } catch (thrown: unknown) {
      if (!(thrown instanceof TimeLimitExceeded)) throw thrown;
      const { code, message, origin, hint = "" } = thrown.diagnostic;
      const range = origin.range ?? { source: this.originals[0].source, start: 0, end: 0 };
      return [
        {
          code,
          severity: "error",
          range,
          message: `${message} The check stopped early, and may have missed other faults.`,
          cure: hint,
          related: [],
          mend: undefined,
          form: range,
          isSilenced: false,
        },
      ];
    }
  }

  /** Takes on the repairs that are new, and tells whether there were any. One form has one finding. */
  private mend(conclusions: readonly Conclusion[]): boolean {
    const made = new Set(repairsOf([...this.mended.values()]).map(repairKey));
    const count = made.size;
    for (const conclusion of conclusions) {
      const { mend, range, severity } = conclusion;
      const earlier = this.mended.get(placeKey(range));
      // A late definition is a fault of its own, even if it moves with another that needs it.
      const isCovered = (repair: Repair): boolean =>
        made.has(repairKey(repair)) && (repair.kind !== "move" || earlier !== undefined);
      if (mend === undefined || mend.repairs.every(isCovered)) continue;
      for (const repair of mend.repairs) made.add(repairKey(repair));
      const repairs = [...(earlier?.mend?.repairs ?? []), ...mend.repairs];
      const kept =
        earlier === undefined || (earlier.severity === "warning" && severity === "error") ? conclusion : earlier;
      this.mended.set(placeKey(range), { ...kept, mend: { ...mend, repairs } });
    }
    return made.size > count;
  }
}

/** All that is wrong with a project, silenced or not, in the order of its files. */
export function investigate(
  dialect: CheckedDialect,
  project: Project,
  originals: readonly OriginalFile[],
): Conclusion[] {
  const fileOf = ({ range }: Conclusion): number => originals.findIndex(({ source }) => source === range.source);
  const conclusions = new Investigation(dialect, project, originals).run();
  return joinKin(conclusions.sort((a, b) => fileOf(a) - fileOf(b) || a.range.start - b.range.start));
}
