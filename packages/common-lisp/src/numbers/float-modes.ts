// What lies below Common Lisp's floats: their bits, and the traps. SBCL's packages give these their public names.
import { lisp, listItems, listOf, makeInteger, NIL, symbol, type Value } from "@situ-lisp/reader";
import { DoubleFloat, SingleFloat, typeError } from "@situ-lisp/reader/internal";
import { type ArithmeticErrorType, asFloat } from "@situ-lisp/runtime/internal";
import { asInteger } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const floatModes = new Section();

const scratch = new DataView(new ArrayBuffer(8));

/** As a signed integer. */
floatModes.defineFunction("%float-bits", "float", (_, argument) => {
  const float = asFloat(argument);
  if (float instanceof DoubleFloat) {
    scratch.setFloat64(0, float.value);
    return makeInteger(scratch.getBigInt64(0));
  }
  scratch.setFloat32(0, float.value);
  return scratch.getInt32(0);
});

floatModes.defineFunction("%float-of-bits", "bits prototype", (_, bits, prototype) => {
  scratch.setBigInt64(0, BigInt(asInteger(bits)));
  return asFloat(prototype) instanceof DoubleFloat
    ? new DoubleFloat(scratch.getFloat64(0))
    : new SingleFloat(scratch.getFloat32(4));
});

const exceptions: readonly ArithmeticErrorType[] = [
  "floating-point-overflow",
  "floating-point-invalid-operation",
  "division-by-zero",
];

function asExceptions(names: Value): Set<ArithmeticErrorType> {
  const named = (name: Value): ArithmeticErrorType => {
    const found = exceptions.find((each: ArithmeticErrorType) => symbol(each) === name);
    if (found === undefined) throw typeError(name, lisp`(member ${exceptions.map(symbol)})`);
    return found;
  };
  return new Set(listItems(names).map(named));
}

/** Two lists of condition types: those that are masked, and those of them that have happened. */
floatModes.defineFunction("%float-traps", "", ({ floatTraps }) => {
  return [floatTraps.masked, floatTraps.accrued].map((types) => listOf([...types].map(symbol)));
});

floatModes.defineFunction("%set-float-traps", "masked accrued", ({ floatTraps }, masked, accrued) => {
  floatTraps.masked = asExceptions(masked);
  floatTraps.accrued = asExceptions(accrued);
  return NIL;
});
