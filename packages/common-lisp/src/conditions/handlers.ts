// The macros that establish handlers, and the functions that signal.
import { cdr, gensym, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { destructure, formItems, programError, startsWith } from "@situ-lisp/reader/internal";
import { exitPreparers, exitTo } from "@situ-lisp/runtime/internal";
import { asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { designatedCondition, isCondition, makeCondition } from "./condition-objects.ts";
import { bodyResult, branchOnOutcome, markedBody, normalOutcome } from "./outcomes.ts";
import { signalContinuable, signalWarning } from "./restarts.ts";
import { bindHandlers, Catcher, catchConditions, passCondition, prepareErrorExit } from "./signalling.ts";

export const handlers = new Section();

handlers.defineMacro("handler-bind", "bindings &body forms", (_, bindings, forms) => {
  const pairs = formItems(bindings).map((binding: Value) => destructure("type handler", binding));
  const types = pairs.map(([type]) => type);
  return lisp`(%bind-handlers '(${types}) #'(lambda () (progn ${forms})) ${pairs.map(([, handler]) => handler)})`;
});

handlers.defineExitingFunction("%bind-handlers", "types thunk &rest handlers", (image, types, thunk, designators) => {
  return bodyResult(image, bindHandlers(image, types, designators, markedBody(thunk)));
});

handlers.defineMacro("handler-case", "form &body clauses", (_, form, written) => {
  const isNoError = (clause: Value): boolean => startsWith(clause, symbol(":no-error"));
  const [noError, another] = written.filter(isNoError);
  if (another !== undefined) throw programError`HANDLER-CASE may have only one :NO-ERROR clause.`;
  const clauses = written
    .filter((clause: Value) => !isNoError(clause))
    .map((clause: Value) => destructure("type variables &body forms", clause));
  return branchOnOutcome(
    lisp`(%catch-conditions '(${clauses.map(([type]) => type)}) #'(lambda () (progn ${form})))`,
    clauses.map(([, variables, body]) => (condition: Value): Value => {
      const [variable] = destructure("&optional variable", variables);
      return lisp`(let (${variable === undefined ? [] : [lisp`(${variable} ${condition})`]}) ${body})`;
    }),
    noError === undefined
      ? undefined
      : (values: Value) => lisp`(multiple-value-call #'(lambda . ${cdr(noError)}) ${values})`,
  );
});

handlers.defineExitingFunction("%catch-conditions", "types thunk", (image, types, thunk) => {
  const outcome = catchConditions(image, types, asFunction(thunk));
  return outcome instanceof Catcher ? [outcome.index, outcome.condition] : normalOutcome(image, outcome);
});

handlers.defineMacro("ignore-errors", "&body forms", (_, forms) => {
  const condition = gensym("CONDITION");
  return lisp`(handler-case (progn ${forms}) (error (${condition}) (values nil ${condition})))`;
});

handlers.defineVariable("*break-on-signals*", () => NIL);

handlers.defineFunction("make-condition", "type &rest initargs", makeCondition);

handlers.defineExitingFunction("signal", "datum &rest arguments", (image, datum, args) => {
  return passCondition(image, designatedCondition(image, datum, args, "simple-condition"));
});

handlers.defineExitingFunction("error", "datum &rest arguments", (image, datum, args) => {
  return exitTo(image, prepareErrorExit(image, designatedCondition(image, datum, args, "simple-error")));
});

handlers.define(exitPreparers, "error", (image, datum, ...args) => {
  return image.signalling(() => prepareErrorExit(image, designatedCondition(image, datum, args, "simple-error")));
});

handlers.defineFunction("cerror", "continue-format-control datum &rest arguments", (image, control, datum, args) => {
  const condition = isCondition(datum) ? datum : designatedCondition(image, datum, args, "simple-error");
  signalContinuable(image, condition, (stream) => image.call("format", stream, control, ...args));
  return NIL;
});

handlers.defineFunction("warn", "datum &rest arguments", (image, datum, args) => {
  signalWarning(image, designatedCondition(image, datum, args, "simple-warning"));
  return NIL;
});
