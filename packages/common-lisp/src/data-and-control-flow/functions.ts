// Calling and combining functions, and the simplest predicates.
import { isLiteralFunction } from "@situ-lisp/expander/internal";
import { eql, gensym, lisp, listItems, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { functionNameValue, LispSymbol } from "@situ-lisp/reader/internal";
import { makeFunction } from "@situ-lisp/runtime/internal";
import { asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const functions = new Section();

/** Arguments travel on the JavaScript stack, and this many fit on the smallest that an engine gives. */
const argumentLimit = 65_536;

functions.defineConstant("call-arguments-limit", argumentLimit);
functions.defineConstant("multiple-values-limit", argumentLimit);
functions.defineConstant("lambda-parameters-limit", 4096);
functions.defineConstant(
  "lambda-list-keywords",
  listOf(["&allow-other-keys", "&aux", "&body", "&environment", "&key", "&optional", "&rest", "&whole"].map(symbol)),
);

functions.defineFunction("funcall", "function &rest arguments", (image, callee, args) => {
  return image.valuesOf(image.toFunction(callee)(...args));
});

functions.defineFunction("apply", "function argument &rest arguments", (image, callee, first, more) => {
  const last = more.pop();
  const args = last === undefined ? listItems(first) : [first].concat(more, listItems(last));
  return image.valuesOf(image.toFunction(callee)(...args));
});

// Evaluation compiles, so there is no other kind of function.
for (const name of ["functionp", "compiled-function-p"])
  functions.defineFunction(name, "object", (_, object) => typeof object === "function");

// Source is not kept, and the standard lets any function be reported as a closure.
functions.defineFunction("function-lambda-expression", "function", (_, callee) => {
  const name: Value = asFunction(callee).description?.name ?? NIL;
  return [NIL, T, name instanceof LispSymbol ? functionNameValue(name) : name];
});

functions.defineFunction("eq", "x y", (_, x, y) => x === y);
functions.defineFunction("eql", "x y", (_, x, y) => eql(x, y));
functions.defineFunction("not", "x", (_, x) => x === NIL);
functions.defineFunction("identity", "object", (_, object) => object);
functions.defineTransform("identity", "object", (_, object) => lisp`(values ${object})`);

functions.defineFunction("complement", "function", (image, designator) => {
  const predicate = image.toFunction(designator);
  return makeFunction(image, symbol("complement"), "&rest arguments", (_, args) => predicate(...args) === NIL);
});

functions.defineFunction("constantly", "value", (image, value) => {
  return makeFunction(image, symbol("constantly"), "&rest arguments", () => value);
});

// A closure costs far less to make than a function of the library's.

functions.defineTransform("complement", "function", (call, predicate) => {
  if (!isLiteralFunction(call, predicate)) return undefined;
  const args = gensym("ARGUMENTS");
  return lisp`#'(lambda (&rest ${args}) (not (apply ${predicate} ${args})))`;
});

functions.defineTransform("constantly", "value", (_, value) => {
  const args = gensym("ARGUMENTS");
  return lisp`#'(lambda (&rest ${args}) (declare (ignore ${args})) ${value})`;
});
