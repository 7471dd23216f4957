import { symbol } from "@situ-lisp/reader";
import { isComplete, withSubclasses } from "../objects/inheritance.ts";
import { isSubclass, type LispClass } from "../objects/model.ts";

/** Whether a class that is yet to be defined could inherit from both. */
function canBeCombined(a: LispClass, b: LispClass): boolean {
  const mixesIn = ({ kind, name }: LispClass): boolean =>
    kind === "standard" || ["stream", "function", "sequence"].some((each: string) => name === symbol(each));
  if (a.kind === "condition" || b.kind === "condition") return a.kind === b.kind;
  return (a.kind === "standard" && mixesIn(b)) || (b.kind === "standard" && mixesIn(a));
}

/**
 * Whether an object can be of `all` these classes and of `none` of those. With `future`, it may be an instance of
 * a class that has not been defined yet.
 */
export function classesOverlap(all: readonly LispClass[], none: readonly LispClass[], future: boolean): boolean {
  const isExcluded = (candidate: LispClass): boolean => none.some((other: LispClass) => isSubclass(candidate, other));
  if (all.some(isExcluded)) return false;
  // A superclass that is still undefined could turn out to be anything.
  if (!all.every(isComplete)) return future;
  const lowest = [...new Set(all)].filter((each) => !all.some((other) => other !== each && isSubclass(other, each)));
  if (lowest.length <= 1) return true;
  if (future && lowest.every((a) => lowest.every((b) => a === b || canBeCombined(a, b)))) return true;
  return withSubclasses(lowest[0]).some(
    (candidate: LispClass) => lowest.every((each: LispClass) => isSubclass(candidate, each)) && !isExcluded(candidate),
  );
}
