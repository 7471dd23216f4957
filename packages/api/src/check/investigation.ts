// Finds faults in rounds. A finding that can be mended is, in memory, and everything is built again; so what it was
// hiding comes to light, and what merely followed from it goes away.
import type { Range } from "@situ-lisp/reader/internal";
import { TimeLimitExceeded } from "../time-limit.ts";
import type { DialectDescription } from "./dialect.ts";
import type { Finding, Remark } from "./finding.ts";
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
import { firstOfEach, groupBy, type Mend, type Report, type Rule } from "./rules/report.ts";
import { lateForCompiler, lateForEvaluation, lateForLoading } from "./rules/too-late.ts";
import { isSilenced } from "./silence.ts";
import { Builds } from "./watching/builds.ts";
import type { Run } from "./watching/trace.ts";

/** A dialect, with the rules for the kinds of finding that only it has. */
export interface CheckedDialect extends DialectDescription {
  readonly rules: readonly Rule[];
  /** These come before all others, as they know a closer cause for what those would find too. */
  readonly leadingRules?: readonly Rule[];
}

/** A finding whose places are in the original files, and whose fix is still repairs. */
export interface Conclusion extends Omit<Finding, "fix"> {
  readonly mend: Mend | undefined;
  readonly kinship?: Report["kinship"];
  /** The top-level form that it is in. */
  readonly form: Range;
  readonly isSilenced: boolean;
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
const mostKinNamed = 4;

function placeKey({ source, start }: Range): string {
  return `${source.name}:${start}`;
}

function repairKey(repair: Repair): string {
  return `${repair.kind} ${placeKey(repair.range)} ${repair.kind === "move" ? repair.to : ""}`;
}

export function repairsOf(conclusions: readonly Conclusion[]): Repair[] {
  return firstOfEach(
    conclusions.flatMap(({ mend }: Conclusion) => mend?.repairs ?? []),
    repairKey,
  );
}

function conclude(report: Report, builds: Builds, draft: Draft): Conclusion {
  const { code, severity, message, cure, kinship } = report;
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
  return { code, severity, range, message, cure, related, mend, kinship, form, isSilenced: isSilenced(code, form) };
}

/** Makes one finding of those that the uses of one macro gave, since the macro is their one cause. */
function joinKin(conclusions: readonly Conclusion[]): Conclusion[] {
  const keyOf = (each: Conclusion): string =>
    each.kinship === undefined
      ? `${conclusions.indexOf(each)}`
      : `${each.kinship.macro} ${each.code} ${each.severity} ${each.isSilenced} ${each.mend === undefined}`;
  return groupBy(conclusions, keyOf).map(([first, ...others]: Conclusion[]): Conclusion => {
    if (others.length === 0) return first;
    const named = others.slice(0, mostKinNamed).map(({ kinship }: Conclusion) => kinship?.thing);
    const more = others.length > named.length ? ` and ${others.length - named.length} more` : "";
    return {
      ...first,
      message: `${first.message} The same goes for ${named.join(", ")}${more}.`,
      related: [
        ...first.related,
        ...others.map(({ range }: Conclusion) => ({ range, message: "This is another such form." })),
      ],
      mend: first.mend && { ...first.mend, repairs: repairsOf([first, ...others]) },
    };
  });
}

class Investigation {
  /** The findings that have been mended, by their place. */
  private readonly mended = new Map<string, Conclusion>();

  constructor(
    private readonly dialect: CheckedDialect,
    private readonly project: Project,
    private readonly originals: readonly OriginalFile[],
  ) {}

  run(): Conclusion[] {
    let remaining: Conclusion[] | undefined;
    for (let round = 1; remaining === undefined; round++) remaining = this.round(round < mostRounds);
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
    const isFaulty = ({ range }: Remark): boolean =>
      faulty.some(
        ({ source, start, end }: Range) => source === range.source && start <= range.start && range.start < end,
      );
    const mended = [...this.mended.values()].map((each: Conclusion) =>
      [each, ...each.related].some(isFaulty) ? { ...each, mend: undefined } : each,
    );
    return [...mended, ...others];
  }

  /** What is still wrong with a form that was mended belongs to that form's finding. Tells whether this is such. */
  private absorb({ severity, range, code, mend, message, cure }: Conclusion): boolean {
    const earlier = this.mended.get(placeKey(range));
    if (earlier === undefined) return false;
    const isUncured = severity === "error" || earlier.code === code;
    if (!isUncured && mend === undefined && code !== "leaked-setting") return false;
    const both = earlier.mend && mend && { ...earlier.mend, repairs: [...earlier.mend.repairs, ...mend.repairs] };
    const repair = isUncured ? undefined : both;
    const warned =
      earlier.code === code ? earlier.cure : `${earlier.cure} That alone is not enough. ${message} ${cure}`;
    this.mended.set(placeKey(range), { ...earlier, mend: repair, cure: repair === undefined ? warned : earlier.cure });
    return true;
  }

  /** The findings that are left, or nothing if some were mended and another round is due. */
  private round(mayMend: boolean): Conclusion[] | undefined {
    const { dialect } = this;
    const draft = new Draft(this.project, this.originals, repairsOf([...this.mended.values()]), dialect.repairs);
    const builds = new Builds(dialect, draft.project, draft.sources);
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
      const range = draft.toOriginal(origin.range ?? { source: draft.sources[0], start: 0, end: 0 });
      return [
        {
          code,
          severity: "error",
          range,
          message,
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
