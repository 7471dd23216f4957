import { type LispSymbol, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { standardReadtableOf } from "./readtables.ts";

export const standardSyntax = new Section();

function standardBindings(image: Image): [LispSymbol, Value][] {
  const values: Record<string, Value> = {
    "*package*": image.packages.find("COMMON-LISP-USER") ?? image.value(symbol("*package*")),
    "*print-array*": T,
    "*print-base*": 10,
    "*print-case*": symbol(":upcase"),
    "*print-circle*": NIL,
    "*print-escape*": T,
    "*print-gensym*": T,
    "*print-length*": NIL,
    "*print-level*": NIL,
    "*print-lines*": NIL,
    "*print-miser-width*": NIL,
    "*print-pprint-dispatch*": image.call("copy-pprint-dispatch", NIL),
    "*print-pretty*": NIL,
    "*print-radix*": NIL,
    "*print-readably*": T,
    "*print-right-margin*": NIL,
    "*read-base*": 10,
    "*read-default-float-format*": symbol("single-float"),
    "*read-eval*": T,
    "*read-suppress*": NIL,
    "*readtable*": standardReadtableOf(image),
  };
  return Object.entries(values).map(([name, value]) => [symbol(name), value]);
}

standardSyntax.defineMacro("with-standard-io-syntax", "&body body", (_, body) => {
  return lisp`(%call-with-standard-io-syntax #'(lambda () (locally ${body})))`;
});

standardSyntax.defineFunction("%call-with-standard-io-syntax", "function", (image, body) => {
  return image.bindAll(standardBindings(image), () => image.valuesOf(image.toFunction(body)()));
});
