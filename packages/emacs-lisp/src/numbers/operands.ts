// What arithmetic takes: numbers, and markers for their positions.
import type { Integer, Value } from "@situ-lisp/reader";
import { bitLength, DoubleFloat } from "@situ-lisp/reader/internal";
import { Marker } from "../buffers/buffer.ts";
import { asInteger, asNumber, type EmacsNumber } from "../support/arguments.ts";
import { signal, wrongType } from "../support/errors.ts";

export const mostPositiveFixnum = 2n ** 61n - 1n;
/** The most bits that an integer may have. */
export const integerWidth = 65536;

export function asOperand(value: Value): EmacsNumber {
  return value instanceof Marker ? value.position : asNumber(value, "number-or-marker-p");
}

export function asIntegerOperand(value: Value): Integer {
  return value instanceof Marker ? value.position : asInteger(value, "integer-or-marker-p");
}

export function asFloat(value: Value): number {
  if (value instanceof DoubleFloat) return value.value;
  throw wrongType("floatp", value);
}

export function toDouble(number: EmacsNumber): number {
  return number instanceof DoubleFloat ? number.value : Number(number);
}

/** JavaScript compares a number with a BigInt exactly, so these can be compared as they are. */
export function magnitudeOf(number: EmacsNumber): number | bigint {
  return number instanceof DoubleFloat ? number.value : number;
}

export function withinWidth(integer: Integer): Integer {
  if (typeof integer === "bigint" && bitLength(integer < 0n ? -integer : integer) > integerWidth)
    throw signal("overflow-error");
  return integer;
}
