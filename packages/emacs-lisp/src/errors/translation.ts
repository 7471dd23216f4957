// The core speaks of errors in Common Lisp's terms. This says the same in Emacs's, as `(error-symbol . data)`.
import { list, NIL, symbol, type Value } from "@situ-lisp/reader";
import { ArityFault, Cons, type Fault, LispSymbol, makeString, showFault } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { isEditorFunction } from "../editor/names.ts";
import { printValue } from "../printer/printer.ts";
import { Signal } from "../support/errors.ts";
import { symbolFunction } from "../support/function-cells.ts";
import { el, symbolName } from "../support/symbols.ts";

const predicates: Readonly<Record<string, string>> = {
  number: "number-or-marker-p",
  real: "number-or-marker-p",
  "hash-table": "hash-table-p",
};

function typeErrorData(datum: Value, expected: Value): Cons {
  // These two are what the core says of a circular list, and of something that is called but is no function.
  if (expected === symbol("null")) return new Cons(el("circular-list"), list(datum));
  if (!(expected instanceof LispSymbol)) {
    const isRange = expected instanceof Cons && expected.car === symbol("integer");
    return new Cons(el(isRange ? "args-out-of-range" : "invalid-function"), list(datum));
  }
  const name = symbolName(expected);
  return new Cons(el("wrong-type-argument"), list(el(predicates[name] ?? `${name}p`), datum));
}

export function errorOfFault(image: Image, fault: Fault): Cons {
  if (fault instanceof Signal) return new Cons(fault.type, fault.data);
  if (fault instanceof ArityFault) return new Cons(el("wrong-number-of-arguments"), list(fault.callee, fault.count));
  const { name = NIL, datum = NIL, "expected-type": expected = NIL } = fault.slots;
  switch (fault.type) {
    case symbol("type-error"):
      return typeErrorData(datum, expected);
    case symbol("unbound-variable"):
      return new Cons(el("void-variable"), list(name));
    case symbol("undefined-function"): {
      const isVoid = !(name instanceof LispSymbol) || symbolFunction(image, name) === NIL;
      if (isVoid && name instanceof LispSymbol && isEditorFunction(name))
        return new Cons(el("situ-lacks-function"), list(name));
      return new Cons(el(isVoid ? "void-function" : "invalid-function"), list(name));
    }
    case symbol("stream-error"):
      return new Cons(el("file-error"), list(makeString(fault.message?.join("") ?? "")));
    case symbol("%unsupported"):
      return new Cons(el("situ-unsupported"), list(makeString(showFault(fault))));
    case symbol("division-by-zero"):
      return new Cons(el("arith-error"), NIL);
    case symbol("floating-point-overflow"):
      return new Cons(el("overflow-error"), NIL);
    default: {
      const parts = (fault.message ?? [fault.type]).map((part) => (typeof part === "string" ? part : printValue(part)));
      return new Cons(el("error"), list(makeString(parts.join(""))));
    }
  }
}
