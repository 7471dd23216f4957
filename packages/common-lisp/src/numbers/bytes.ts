import { type Integer, isInteger, lisp, type Value } from "@situ-lisp/reader";
import { Cons, typeError } from "@situ-lisp/reader/internal";
import { bitwiseNot, bitwiseXor, lowBits, shiftInteger } from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";

export const bytes = new Section();

interface Byte {
  readonly size: Integer;
  readonly position: Integer;
}

function isNatural(value: Value): value is Integer {
  return isInteger(value) && value >= 0;
}

function asNatural(value: Value): Integer {
  if (isNatural(value)) return value;
  throw typeError(value, lisp`(integer 0 *)`);
}

function asByte(value: Value): Byte {
  if (value instanceof Cons && isNatural(value.car) && isNatural(value.cdr))
    return { size: value.car, position: value.cdr };
  throw typeError(value, lisp`(cons (integer 0 *) (integer 0 *))`);
}

function loadByte({ size, position }: Byte, integer: Integer): Integer {
  return lowBits(position === 0 ? integer : shiftInteger(integer, -position), Number(size));
}

function maskField(byte: Byte, integer: Integer): Integer {
  return shiftInteger(loadByte(byte, integer), byte.position);
}

/** Flips the bits of the field in which the integer differs from the source. */
function depositField(source: Integer, byte: Byte, integer: Integer): Integer {
  return bitwiseXor(integer, maskField(byte, bitwiseXor(integer, source)));
}

bytes.defineFunction("byte", "size position", (_, size, position) => new Cons(asNatural(size), asNatural(position)));
bytes.defineFunction("byte-size", "bytespec", (_, byte) => asByte(byte).size);
bytes.defineFunction("byte-position", "bytespec", (_, byte) => asByte(byte).position);

bytes.defineFunction("ldb", "bytespec integer", (_, byte, integer) => loadByte(asByte(byte), asInteger(integer)));
bytes.defineFunction(
  "ldb-test",
  "bytespec integer",
  (_, byte, integer) => loadByte(asByte(byte), asInteger(integer)) !== 0,
);
bytes.defineFunction("mask-field", "bytespec integer", (_, byte, integer) =>
  maskField(asByte(byte), asInteger(integer)),
);

bytes.defineFunction("dpb", "newbyte bytespec integer", (_, source, specifier, integer) => {
  const byte = asByte(specifier);
  return depositField(shiftInteger(asInteger(source), byte.position), byte, asInteger(integer));
});
bytes.defineFunction("deposit-field", "newbyte bytespec integer", (_, source, byte, integer) => {
  return depositField(asInteger(source), asByte(byte), asInteger(integer));
});

/** Beyond this, a mask would be a large literal. */
const largestConstantField = 256;

function isSmall(part: Value): part is Integer {
  return isNatural(part) && part <= largestConstantField;
}

bytes.defineTransform("byte", "size position", (_, size, position) =>
  isSmall(size) && isSmall(position) ? lisp`'(${size} . ${position})` : undefined,
);

defineShortCut(bytes, "byte", (size, position) =>
  isSmall(size) && isSmall(position) ? new Cons(size, position) : undefined,
);

defineShortCut(bytes, "ldb", (specifier, integer) => {
  if (!(specifier instanceof Cons) || typeof integer !== "number") return undefined;
  const { car: size, cdr: position } = specifier;
  if (typeof size !== "number" || typeof position !== "number") return undefined;
  const isInLowWord = size >= 0 && position >= 0 && size + position < 32;
  return isInLowWord ? (integer >>> position) & ~(-1 << size) : undefined;
});

function constantByte(operand: Value): Byte | undefined {
  const byte = literalValue(operand);
  return byte instanceof Cons && isSmall(byte.car) && isSmall(byte.cdr) ? asByte(byte) : undefined;
}

function defineReaderTransform(name: string, rewrite: (byte: Byte, integer: Value) => Value): void {
  bytes.defineTransform(name, "bytespec integer", (_, specifier, integer) => {
    const byte = constantByte(specifier);
    return byte && rewrite(byte, integer);
  });
}

defineReaderTransform("ldb", (byte, integer) => {
  const shifted = byte.position === 0 ? integer : lisp`(ash ${integer} ${-byte.position})`;
  return lisp`(logand ${shifted} ${loadByte(byte, -1)})`;
});
defineReaderTransform("ldb-test", (byte, integer) => lisp`(logtest ${integer} ${maskField(byte, -1)})`);
defineReaderTransform("mask-field", (byte, integer) => lisp`(logand ${integer} ${maskField(byte, -1)})`);

bytes.defineTransform("dpb", "newbyte bytespec integer", (_, source, specifier, integer) => {
  const byte = constantByte(specifier);
  if (byte === undefined) return undefined;
  const field = lisp`(ash (logand ${source} ${loadByte(byte, -1)}) ${byte.position})`;
  return lisp`(logior ${field} (logand ${integer} ${bitwiseNot(maskField(byte, -1))}))`;
});
