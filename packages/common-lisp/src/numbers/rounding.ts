// Division to a whole number.
import { isFloat, type Value } from "@situ-lisp/reader";
import {
  asReal,
  divideRounding,
  hasMinusSign,
  negate,
  remainderRounding,
  signOf,
  toFloat,
  widerFormat,
} from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const rounding = new Section();

function isNegative(real: Value): boolean {
  return isFloat(real) ? hasMinusSign(real.value) : signOf(asReal(real)) < 0;
}

for (const name of ["floor", "ceiling", "truncate", "round"] as const) {
  rounding.defineFunction(name, "number &optional divisor", (_, number, divisor = 1) => {
    return divideRounding(asReal(number), asReal(divisor), name);
  });
  rounding.defineFunction(`f${name}`, "number &optional divisor", (_, number, divisor = 1) => {
    const [quotient, remainder] = divideRounding(asReal(number), asReal(divisor), name);
    const whole = toFloat(quotient, widerFormat(number, divisor));
    // As in IEEE 754, a float quotient that is rounded to zero keeps its sign.
    const isNegativeZero =
      quotient === 0 && (isFloat(number) || isFloat(divisor)) && isNegative(number) !== isNegative(divisor);
    return [isNegativeZero ? negate(whole) : whole, remainder];
  });
}

rounding.defineFunction("mod", "number divisor", (_, number, divisor) =>
  remainderRounding(asReal(number), asReal(divisor), "floor"),
);
rounding.defineFunction("rem", "number divisor", (_, number, divisor) =>
  remainderRounding(asReal(number), asReal(divisor), "truncate"),
);
