// Signalling and handling errors, and non-local exits.

import { car, cdr, gensym, list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, formItems, makeString } from "@situ-lisp/reader/internal";
import { type BacktraceFrame, captureBacktrace, type Image } from "@situ-lisp/runtime/internal";
import { asCons, asNatural, asSymbol } from "../support/arguments.ts";
import { error, Signal, signal } from "../support/errors.ts";
import { putProperty } from "../support/properties.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { Caught, catchErrors } from "./handlers.ts";
import { conditionsOf, errorMessage } from "./messages.ts";

export const signalling = new Section();

signalling.defineVariable("debug-on-error", () => NIL);
signalling.defineVariable("inhibit-quit", () => NIL);

signalling.defineFunction("signal", "error-symbol data", (_, name, data) => {
  throw name === NIL && data instanceof Cons
    ? new Signal(asSymbol(data.car), data.cdr)
    : new Signal(asSymbol(name), data);
});

for (const name of ["error", "user-error"]) {
  signalling.defineFunction(name, "format &rest arguments", (image, format, args) => {
    throw signal(name, image.call(el("format-message"), format, ...args));
  });
}

signalling.defineFunction("define-error", "name message &optional parent", (image, name, message, parent) => {
  const parents = parent instanceof Cons ? listItems(parent) : [parent === NIL ? el("error") : parent];
  const unknown = parent instanceof Cons ? parents.find((each) => conditionsOf(image, each).length === 0) : undefined;
  if (unknown !== undefined) throw error`Unknown signal ‘${unknown}’`;
  const conditions = new Set([name, ...parents.flatMap((each: Value) => [each, ...conditionsOf(image, each)])]);
  putProperty(image, asSymbol(name), el("error-conditions"), listOf([...conditions]));
  if (message !== NIL) putProperty(image, asSymbol(name), el("error-message"), message);
  return message;
});

signalling.defineFunction("error-message-string", "error", (image, signalled) => {
  return makeString(errorMessage(image, signalled === NIL ? new Cons(NIL, NIL) : asCons(signalled)));
});

/** Gives the body's value and -1, or an error and the index of the clause that takes it. */
signalling.defineFunction("%catch-errors", "clauses function", (image, clauses, body) => {
  const result = catchErrors(image, clauses, image.toFunction(body));
  return result instanceof Caught ? [result.error, result.index] : [result, -1];
});

signalling.defineSpecialForm("condition-case", "variable form &rest handlers", (_, variable, form, written) => {
  const invalid = written.find((handler: Value) => handler !== NIL && !(handler instanceof Cons));
  if (invalid !== undefined) throw error`Invalid condition handler: ${invalid}`;
  const [value, index] = [gensym("value"), gensym("index")];
  const bindings = asSymbol(variable) === NIL ? [] : [list(variable, value)];
  const run = (handler: Value): Value => elisp`(let (${bindings}) ${formItems(cdr(handler))})`;
  const success = written.find((handler: Value) => car(handler) === el(":success"));
  const handlers = written.filter((handler: Value) => handler !== NIL && handler !== success);
  const dispatch = handlers.reduceRight(
    (others: Value, handler: Value, position: number) =>
      elisp`(core:if (eq ${index} ${position}) ${run(handler)} ${others})`,
    success === undefined ? value : run(success),
  );
  return elisp`(core:multiple-value-call
                 (core:function (core:lambda (core:&optional ${value} ${index} core:&rest ${gensym()}) ${dispatch}))
                 (%catch-errors '(${handlers.map(car)}) (core:function (core:lambda () (core:progn ${form})))))`;
});

signalling.defineMacroAlias("condition-case-unless-debug", "condition-case");

signalling.defineMacro("ignore-errors", "&body forms", (_, forms) => {
  return elisp`(condition-case nil (progn ${forms}) (error nil))`;
});

signalling.defineMacro("ignore-error", "condition &body forms", (_, condition, forms) => {
  return elisp`(condition-case nil (progn ${forms}) (${condition} nil))`;
});

signalling.defineMacro("with-demoted-errors", "format &body forms", (_, format, forms) => {
  const signalled = gensym("error");
  const hasFormat = forms.length > 0 && !(format instanceof Cons);
  return elisp`(condition-case ${signalled} (progn ${hasFormat ? forms : [format, ...forms]})
                 (error (message ${hasFormat ? format : "Error: %S"} ${signalled}) nil))`;
});

signalling.defineSpecialForm(
  "catch",
  "tag &body forms",
  (_, tag, forms) => elisp`(core:catch ${tag} (progn ${forms}))`,
);

signalling.defineFunction("throw", "tag value", (image, tag, value) => {
  const catcher = image.catches.find(tag);
  if (catcher === undefined || tag === NIL) throw signal("no-catch", tag, value);
  catcher.first = value;
  catcher.values = undefined;
  throw catcher;
});

signalling.defineSpecialForm("unwind-protect", "form &body cleanup", (_, form, cleanup) => {
  return elisp`(core:unwind-protect ${form} ${cleanup})`;
});

/** A frame shows the function that was called, but not its arguments, which compiled code does not keep. */
function framesFrom(image: Image, base: Value): Value[][] {
  const names = captureBacktrace(image).flatMap(({ name }: BacktraceFrame) => name ?? []);
  return (base === NIL ? names : names.includes(base) ? names.slice(names.indexOf(base)) : []).map((name: Value) => [
    T,
    name,
    NIL,
    NIL,
  ]);
}

signalling.defineFunction("mapbacktrace", "function &optional base", (image, visit, base) => {
  for (const frame of framesFrom(image, base)) image.toFunction(visit)(...frame);
  return NIL;
});
signalling.defineFunction("backtrace-frame--internal", "function count base", (image, visit, count, base) => {
  const frame = framesFrom(image, base).at(asNatural(count));
  return frame === undefined ? NIL : image.toFunction(visit)(...frame);
});
