// What a user is told, besides the report, when an unbound variable or an undefined function reaches the debugger.
import { macros, specialOperators } from "@situ-lisp/expander/internal";
import { isKeyword, listItems, NIL, type Package, symbol } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { Instance } from "../objects/model.ts";

const UNBOUND_VARIABLE = symbol("unbound-variable");
const UNDEFINED_FUNCTION = symbol("undefined-function");

function usesNothing(home: Package): boolean {
  return !home.shared && home.uses.length === 0;
}

/** At most one sentence. */
export function likelyCause(image: Image, condition: Instance): string[] {
  const type = condition.class.name;
  const name =
    type === UNBOUND_VARIABLE || type === UNDEFINED_FUNCTION ? image.call("cell-error-name", condition) : undefined;
  if (!(name instanceof LispSymbol)) return [];
  const isFunction = type === UNDEFINED_FUNCTION;
  if (isFunction && (image.definitions.get(macros, name) !== undefined || specialOperators.has(name)))
    return [`It names a ${specialOperators.has(name) ? "special operator" : "macro"}, which cannot be called.`];
  if (name.home !== undefined && usesNothing(name.home))
    return [`The package ${name.home.name} uses no other; its DEFPACKAGE may need (:use :cl).`];
  const isDefined = (other: LispSymbol): boolean => image.call(isFunction ? "fboundp" : "boundp", other) !== NIL;
  const namesake = listItems(image.call("find-all-symbols", name)).find(
    (other) => other instanceof LispSymbol && other !== name && !isKeyword(other) && isDefined(other),
  );
  if (!(namesake instanceof LispSymbol)) return [];
  return [`The package ${namesake.home?.name} has one of that name, which is another symbol.`];
}
