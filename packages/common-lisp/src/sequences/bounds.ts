import { NIL, type Value } from "@situ-lisp/reader";
import { indexError } from "@situ-lisp/reader/internal";

/** Checks an :end argument for a sequence of this length. It may be absent or NIL. */
export function endIndex(end: Value | undefined, length: number): number {
  if (end === undefined) return length;
  if (typeof end === "number" && end >= 0 && end <= length) return end;
  if (end === NIL) return length;
  throw indexError(end, length);
}

/** Checks a :start argument, which may be absent, against the end. */
export function startIndex(start: Value | undefined, end: number): number {
  if (start === undefined) return 0;
  if (typeof start === "number" && start >= 0 && start <= end) return start;
  throw indexError(start, end);
}

export function boundingIndices(start: Value | undefined, end: Value | undefined, length: number): [number, number] {
  const to = endIndex(end, length);
  return [startIndex(start, to), to];
}
