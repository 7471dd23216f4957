// `should` and its kin. A failure's data say what was asserted, the call with its arguments' values, and its value.
import type { Environment } from "@situ-lisp/expander";
import { car, gensym, listItems, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { type BacktraceFrame, captureBacktrace, type Image, imageState } from "@situ-lisp/runtime/internal";
import { Caught, catchErrors } from "../errors/handlers.ts";
import { conditionsOf } from "../errors/messages.ts";
import { imageOf } from "../support/environments.ts";
import { type Signal, signal } from "../support/errors.ts";
import { onceOnly } from "../support/forms.ts";
import { macroexpand } from "../support/macroexpand.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const assertions = new Section();

assertions.defineError("ert-test-failed", "Test failed");
assertions.defineError("ert-test-skipped", "Test skipped");

/** Where the failure with these data was signalled. */
export const failurePlaces = imageState(() => new WeakMap<object, BacktraceFrame | undefined>());

function failure(image: Image, data: Value): Signal {
  const failed = signal("ert-test-failed", data);
  if (failed.data instanceof Cons) failurePlaces(image).set(failed.data, captureBacktrace(image)[0]);
  return failed;
}

/** A form that evaluates `written`, and leaves in the variable `shown` what a report is to show of it. */
function watched(environment: Environment, written: Value, shown: Value): Value {
  // An error in expanding the form belongs to the test, which may well expect it.
  const form = catchErrors(imageOf(environment), elisp`(error)`, () => macroexpand(written, environment));
  if (form instanceof Caught) return elisp`(signal '${form.error.car} '${form.error.cdr})`;
  const isCall = form instanceof Cons && !(form.car instanceof LispSymbol && environment.macro(form.car));
  if (!isCall) return form;
  return onceOnly(
    formItems(form.cdr),
    (...args) => elisp`(progn (setq ${shown} (list '${form.car} ${args})) (${form.car} ${args}))`,
  );
}

function defineAssertion(name: string, wanted: boolean, signaller: string): void {
  assertions.defineMacro(name, "form", (environment, form) => {
    const [shown, value] = [gensym("shown"), gensym("value")];
    const signalling = elisp`(${el(signaller)} (list '(${el(name)} ${form}) :form ${shown} :value ${value}))`;
    const evaluation = watched(environment, form, shown);
    return elisp`(let* ((${shown} '${form}) (${value} ${signaller === "ert-skip" ? elisp`(ignore-errors ${evaluation})` : evaluation}))
                   (if ${value} ${wanted ? [value, signalling] : [signalling, NIL]}))`;
  });
}

defineAssertion("should", true, "ert-fail");
defineAssertion("should-not", false, "ert-fail");
defineAssertion("skip-unless", true, "ert-skip");

assertions.defineMacro("should-error", "form &rest keywords", (environment, form, keywords) => {
  const [shown, signalled] = [gensym("shown"), gensym("error")];
  const whole = elisp`'(should-error ${form} ${keywords})`;
  return elisp`(let ((${shown} '${form}))
                 (condition-case ${signalled} ${watched(environment, form, shown)}
                   (:success (ert-fail (list ${whole} :form ${shown} :value ${signalled} :fail-reason "did not signal an error")))
                   (error (%check-expected-error ${whole} ${shown} ${signalled} ${keywords}))))`;
});

assertions.defineFunction(
  "%check-expected-error",
  "assertion form error &key type exclude-subtypes",
  (image, whole, shown, signalled, keys) => {
    const { type = NIL, excludeSubtypes = NIL } = keys;
    const expected = type instanceof Cons ? listItems(type) : [type === NIL ? el("error") : type];
    const fail = (reason: string): Signal =>
      failure(image, elisp`(${whole} :form ${shown} :condition ${signalled} :fail-reason ${reason})`);
    if (!conditionsOf(image, car(signalled)).some((name: Value) => expected.includes(name)))
      throw fail("the error signaled did not have the expected type");
    if (excludeSubtypes !== NIL && !expected.includes(car(signalled)))
      throw fail("the error signaled was a subtype of the expected type");
    return signalled;
  },
);

assertions.defineFunction("ert-fail", "data", (image, data) => {
  throw failure(image, data);
});

assertions.defineFunction("ert-skip", "data", (_, data) => {
  throw signal("ert-test-skipped", data);
});

assertions.defineFunction("ert-pass", "", (image) => image.call(el("throw"), el("ert--pass"), NIL));

assertions.defineMacro("ert-info", "message &body forms", (_, message, forms) => {
  return elisp`(progn ${car(message)} ${forms})`;
});

assertions.defineAlias("ert-equal-including-properties", "equal-including-properties");
