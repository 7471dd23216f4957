// Specifiers such as (unsigned-byte 8) are built afresh all the time, by `array-element-type` among others. Each has one
// lasting copy here, under which what is known about it can be kept.
import { list, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";

const UNSIGNED_BYTE = symbol("unsigned-byte");
const SIGNED_BYTE = symbol("signed-byte");
const widest = 64;

const unsigned: Value[] = Array.from({ length: widest }, (_, index: number) => list(UNSIGNED_BYTE, index + 1));
const signed: Value[] = Array.from({ length: widest }, (_, index: number) => list(SIGNED_BYTE, index + 1));

/** The lasting copy of a specifier, if it has one. It must not be handed to a program, which could change it. */
export function lastingSpecifier(specifier: Value): Value | undefined {
  if (!(specifier instanceof Cons && specifier.cdr instanceof Cons && specifier.cdr.cdr === NIL)) return undefined;
  const width = specifier.cdr.car;
  if (typeof width !== "number" || width < 1 || width > widest) return undefined;
  if (specifier.car === UNSIGNED_BYTE) return unsigned[width - 1];
  return specifier.car === SIGNED_BYTE ? signed[width - 1] : undefined;
}
