import { type LispSymbol, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { DispatchTable } from "../printer/pretty/dispatch-table.ts";
import { Section } from "../support/section.ts";
import { standardReadtableOf } from "./readtables.ts";

export const standardSyntax = new Section();

type Binding = readonly [LispSymbol, Value];

const constantBindings: readonly Binding[] = Object.entries<Value>({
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
  "*print-pretty*": NIL,
  "*print-radix*": NIL,
  "*print-readably*": T,
  "*print-right-margin*": NIL,
  "*read-base*": 10,
  "*read-default-float-format*": symbol("single-float"),
  "*read-eval*": T,
  "*read-suppress*": NIL,
}).map(([name, value]): Binding => [symbol(name), value]);

const PACKAGE = symbol("*package*");
const PRINT_PPRINT_DISPATCH = symbol("*print-pprint-dispatch*");
const READTABLE = symbol("*readtable*");

function standardBindings(image: Image): Binding[] {
  return constantBindings.concat([
    [PACKAGE, image.packages.find("COMMON-LISP-USER") ?? image.value(PACKAGE)],
    [PRINT_PPRINT_DISPATCH, new DispatchTable()],
    [READTABLE, standardReadtableOf(image)],
  ]);
}

standardSyntax.defineMacro("with-standard-io-syntax", "&body body", (_, body) => {
  return lisp`(%call-with-standard-io-syntax #'(lambda () (locally ${body})))`;
});

standardSyntax.defineFunction("%call-with-standard-io-syntax", "function", (image, body) => {
  return image.bindAll(standardBindings(image), () => image.valuesOf(image.toFunction(body)()));
});
