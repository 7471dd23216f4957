import { indexError, NIL, type Value } from "@situ-lisp/reader/internal";

/** Checks the :start and :end arguments for a sequence of this length. Either may be absent, and the end NIL. */
export function boundingIndices(start: Value | undefined, end: Value | undefined, length: number): [number, number] {
  const from = start ?? 0;
  const to = end === undefined || end === NIL ? length : end;
  if (typeof to !== "number" || to < 0 || to > length) throw indexError(to, length);
  if (typeof from !== "number" || from < 0 || from > to) throw indexError(from, to);
  return [from, to];
}
