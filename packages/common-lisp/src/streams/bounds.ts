import { indexError, NIL, type Value } from "@situ-lisp/reader/internal";

export function boundingIndices(length: number, start: Value = 0, end: Value = NIL): [number, number] {
  const to = end === NIL ? length : end;
  if (typeof to !== "number" || to < 0 || to > length) throw indexError(to, length);
  if (typeof start !== "number" || start < 0 || start > to) throw indexError(start, to);
  return [start, to];
}
