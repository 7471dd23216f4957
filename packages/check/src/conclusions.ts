// What the investigation concludes, and the ways in which several conclusions turn out to have one cause.
import type { Range } from "@situ-lisp/reader/internal";
import type { Finding, Remark } from "./finding.ts";
import type { Repair } from "./mending/repairs.ts";
import { firstOfEach, groupBy, type Mend, type Report } from "./rules/report.ts";

/** A finding whose places are in the original files, and whose fix is still repairs. */
export interface Conclusion extends Omit<Finding, "fix">, Pick<Report, "kinship" | "lack"> {
  readonly mend: Mend | undefined;
  /** The top-level form that it is in. */
  readonly form: Range;
  /** The top-level form that went wrong because of it. */
  readonly victim?: Range | undefined;
  readonly isSilenced: boolean;
}

const mostKinNamed = 4;

export function placeKey({ source, start }: Range): string {
  return `${source.name}:${start}`;
}

export function holds({ source, start, end }: Range, inner: Range): boolean {
  return source === inner.source && start <= inner.start && inner.start < end;
}

export function repairKey(repair: Repair): string {
  return `${repair.kind} ${placeKey(repair.range)} ${repair.kind === "move" ? repair.to : ""}`;
}

export function repairsOf(conclusions: readonly Conclusion[]): Repair[] {
  return firstOfEach(
    conclusions.flatMap(({ mend }: Conclusion) => mend?.repairs ?? []),
    repairKey,
  );
}

function jointMend(conclusions: readonly Conclusion[]): Mend | undefined {
  const titles = conclusions.map(({ mend }: Conclusion) => mend?.title);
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
  const groups = groupBy(inOrderFound, (each: Conclusion) => placeKey((roots.get(each) ?? each).range));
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
      mend: jointMend([first, ...others]),
    };
  });
}

/** The risks of one form that can be mended are mended together. */
export function joinRisksOfOneForm(conclusions: readonly Conclusion[]): Conclusion[] {
  const keyOf = (each: Conclusion): string =>
    each.severity === "warning" && each.mend !== undefined && !each.isSilenced
      ? placeKey(each.range)
      : `${conclusions.indexOf(each)}`;
  return groupBy(conclusions, keyOf).map(
    (group: Conclusion[]): Conclusion => ({
      ...group[0],
      message: group.map(({ message }: Conclusion) => message).join(" "),
      cure: group.map(({ cure }: Conclusion) => cure).join(" "),
      related: group.flatMap(({ related }: Conclusion) => related),
      mend: group.length === 1 ? group[0].mend : jointMend(group),
    }),
  );
}

/** Makes one finding of those that the uses of one macro gave, since the macro is their one cause. */
export function joinKin(conclusions: readonly Conclusion[]): Conclusion[] {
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
