// Division to a whole number.
import { asReal, divideRounding, remainderRounding, toFloat, widerFormat } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

export const rounding = new Section();

for (const name of ["floor", "ceiling", "truncate", "round"] as const) {
  rounding.defineFunction(name, "number &optional divisor", (_, number, divisor = 1) => {
    return divideRounding(asReal(number), asReal(divisor), name);
  });
  rounding.defineFunction(`f${name}`, "number &optional divisor", (_, number, divisor = 1) => {
    const [quotient, remainder] = divideRounding(asReal(number), asReal(divisor), name);
    return [toFloat(quotient, widerFormat(number, divisor)), remainder];
  });
}

rounding.defineFunction("mod", "number divisor", (_, number, divisor) =>
  remainderRounding(asReal(number), asReal(divisor), "floor"),
);
rounding.defineFunction("rem", "number divisor", (_, number, divisor) =>
  remainderRounding(asReal(number), asReal(divisor), "truncate"),
);
