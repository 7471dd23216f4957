// What arithmetic asks of its operands, and the faults that it throws.
import {
  type Float,
  isFloat,
  isNumber,
  type LispNumber,
  listOf,
  type Rational,
  type Real,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import { Fault, isRational, isReal, typeError } from "@situ-lisp/reader/internal";

export function asNumber(value: Value): LispNumber {
  if (isNumber(value)) return value;
  throw typeError(value, "number");
}

export function asReal(value: Value): Real {
  if (isReal(value)) return value;
  throw typeError(value, "real");
}

export function asRational(value: Value): Rational {
  if (isRational(value)) return value;
  throw typeError(value, "rational");
}

export function asFloat(value: Value): Float {
  if (isFloat(value)) return value;
  throw typeError(value, "float");
}

export type ArithmeticErrorType =
  "division-by-zero" | "floating-point-overflow" | "floating-point-underflow" | "floating-point-invalid-operation";

/** `operation` spells the name of a standard function. The second operand is absent if it takes one. */
export function arithmeticError(type: ArithmeticErrorType, operation: string, a: Value, b?: Value): Fault {
  const operands = listOf(b === undefined ? [a] : [a, b]);
  return new Fault(symbol(type), { operation: symbol(operation), operands }, undefined);
}
