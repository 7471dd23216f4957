import type { Range, Source } from "@situ-lisp/reader";
import type { TimeLimitExceeded } from "@situ-lisp/runtime/internal";
import type { Repair } from "../fixes/repairs.ts";
import { firstOfEach, groupBy, holds, locationKey } from "../support.ts";
import { codes } from "./codes.ts";
import type { LocatedFinding, Remark } from "./finding.ts";
import type { FixPlan, Problem } from "./problem.ts";

/** A finding whose places are in the original files, and whose fix is still repairs. */
export interface Conclusion
  extends Omit<LocatedFinding, "fix">,
    Pick<Problem, "definer" | "lack" | "mayFollowFromRepair" | "spoilsRepair"> {
  readonly fix: FixPlan | undefined;
  /** The top-level form that it is in. */
  readonly form: Range;
  /** The top-level form that went wrong because of it. */
  readonly victim?: Range | undefined;
  readonly isSilenced: boolean;
}

const mostNamed = 4;

export function repairKey(repair: Repair): string {
  return `${repair.kind} ${locationKey(repair.range)} ${repair.kind === "move" ? repair.to : ""}`;
}

export function repairsOf(conclusions: readonly Conclusion[]): Repair[] {
  return firstOfEach(
    conclusions.flatMap(({ fix }: Conclusion) => fix?.repairs ?? []),
    repairKey,
  );
}

function jointFix(conclusions: readonly Conclusion[]): FixPlan | undefined {
  const titles = conclusions.map(({ fix }: Conclusion) => fix?.title);
  if (titles.includes(undefined)) return undefined;
  return { title: [...new Set(titles)].join(". "), repairs: repairsOf(conclusions) };
}

/** A form that a repair makes run while compiling needs other things then. That is part of the repair, and no fault. */
export function joinNeedsOfRepairs(inOrderFound: readonly Conclusion[]): Conclusion[] {
  const roots = new Map<Conclusion, Conclusion>();
  for (const each of inOrderFound) {
    const { lack, victim, isSilenced } = each;
    const runsVictim = (other: Conclusion): boolean =>
      other.lack?.reason === "load-time-only" &&
      other.isSilenced === isSilenced &&
      victim !== undefined &&
      repairsOf([other]).some(({ kind, range }: Repair) => kind === "wrap" && holds(victim, range));
    const parent = lack?.reason === "load-time-only" && lack.isForRunning && [...roots.keys()].find(runsVictim);
    roots.set(each, (parent && roots.get(parent)) || each);
  }
  const groups = groupBy(inOrderFound, (each: Conclusion) => locationKey((roots.get(each) ?? each).range));
  return groups.map(([first, ...others]: Conclusion[]): Conclusion => {
    if (others.length === 0) return first;
    const things = others.map(({ lack }: Conclusion) => lack?.thing).join(" and ");
    const places = others.map(({ range, lack }: Conclusion): Remark => {
      return { range, message: `This makes ${lack?.thing}, and so must run at compile time too.` };
    });
    return {
      ...first,
      message: `${first.message} To run at compile time, the form needs ${things} then too.`,
      related: [...first.related, ...places],
      fix: jointFix([first, ...others]),
    };
  });
}

/** The risks of one form that can be fixed are fixed together. */
export function joinRisksOfOneForm(conclusions: readonly Conclusion[]): Conclusion[] {
  const keyOf = (each: Conclusion): string =>
    each.severity === "warning" && each.fix !== undefined && !each.isSilenced
      ? locationKey(each.range)
      : `${conclusions.indexOf(each)}`;
  return groupBy(conclusions, keyOf).map(
    (group: Conclusion[]): Conclusion => ({
      ...group[0],
      message: group.map(({ message }: Conclusion) => message).join(" "),
      cure: group.map(({ cure }: Conclusion) => cure).join(" "),
      related: group.flatMap(({ related }: Conclusion) => related),
      fix: group.length === 1 ? group[0].fix : jointFix(group),
    }),
  );
}

/** Makes one finding of those that the uses of one macro gave, since the macro is their one cause. */
export function joinUsesOfDefiner(conclusions: readonly Conclusion[]): Conclusion[] {
  const keyOf = (each: Conclusion): string =>
    each.definer === undefined
      ? `${conclusions.indexOf(each)}`
      : `${each.definer.macro} ${each.code} ${each.severity} ${each.isSilenced} ${each.fix === undefined}`;
  return groupBy(conclusions, keyOf).map(([first, ...others]: Conclusion[]): Conclusion => {
    if (others.length === 0) return first;
    const named = others.slice(0, mostNamed).map(({ definer }: Conclusion) => definer?.thing);
    const more = others.length > named.length ? ` and ${others.length - named.length} more` : "";
    return {
      ...first,
      message: `${first.message} The same goes for ${named.join(", ")}${more}.`,
      related: [
        ...first.related,
        ...others.map(({ range }: Conclusion) => ({ range, message: "This is another such form." })),
      ],
      fix: first.fix && { ...first.fix, repairs: repairsOf([first, ...others]) },
    };
  });
}

/** For a check that has met too many forms that do not end. */
export function stoppedEarly({ diagnostic }: TimeLimitExceeded, firstFile: Source): Conclusion {
  const range = diagnostic.origin.range ?? { source: firstFile, start: 0, end: 0 };
  return {
    code: "time-limit",
    severity: "error",
    symbol: "",
    formName: "",
    range,
    message: `${diagnostic.message} The check stopped early, and may have missed other faults.`,
    cure: codes["time-limit"].help,
    related: [],
    fix: undefined,
    form: range,
    isSilenced: false,
  };
}
