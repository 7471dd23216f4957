// `assert` and `check-type`, and the correctable error that `ccase` and `ctypecase` share with the latter.
import { gensym, lisp, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import { errorOf, formItems, message, programError, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asOutputStream } from "../streams/designators.ts";
import { Section } from "../support/section.ts";
import { designatedCondition } from "./condition-objects.ts";
import { writeMessage } from "./reports.ts";
import { signalWithRestarts } from "./restarts.ts";

export const assertions = new Section();

/** Asks the user for a form, and evaluates it. */
export function askForValue(image: Image, place: Value): Value {
  const stream = image.value(symbol("*query-io*"));
  asOutputStream(image, stream).freshLine();
  writeMessage(image, message`Enter a form for the new value of ${place}: `, stream);
  asOutputStream(image, stream).finishOutput();
  return image.call("eval", image.call("read", stream));
}

assertions.defineMacro("check-type", "place type &optional description", (_, place, type, description) => {
  const [retry, value] = [gensym("RETRY"), gensym("VALUE")];
  return lisp`(tagbody ${retry}
                (let ((${value} ${place}))
                  (unless (typep ${value} '${type})
                    (setf ${place} (%replace-value '${place} ${value} '${type} ${description ?? []}))
                    (go ${retry}))))`;
});

assertions.defineFunction(
  "%replace-value",
  "place value type &optional description",
  (image, place, value, type, description = NIL) => {
    const mismatch = errorOf("simple-type-error", { datum: value, "expected-type": type });
    const fault =
      description === NIL
        ? mismatch`The value of ${place} is ${value}, which is not of type ${type}.`
        : mismatch`The value of ${place} is ${value}, which is not ${stringText(description)}.`;
    const run = (replacement?: Value): Value => {
      if (replacement === undefined) throw programError`The restart STORE-VALUE needs a value.`;
      return replacement;
    };
    return signalWithRestarts(image, fault, [
      {
        name: symbol("store-value"),
        report: (stream) => writeMessage(image, message`Supply a new value for ${place}.`, stream),
        interactive: () => [askForValue(image, place)],
        run,
      },
    ]);
  },
);

assertions.defineMacro(
  "assert",
  "test &optional places &rest datum-and-arguments",
  (_, test, places = NIL, designator) => {
    const retry = gensym("RETRY");
    const failure = lisp`(%fail-assertion '${test} ${designator})`;
    const corrections = formItems(places).map(
      (place: Value) =>
        lisp`(when (y-or-n-p "Give ~S a new value?" '${place}) (setf ${place} (%ask-for-value '${place})))`,
    );
    return lisp`(tagbody ${retry} (unless ${test} (when ${failure} ${corrections}) (go ${retry})))`;
  },
);

// Returns true if a person chose to continue, who is then asked about the places; a handler is asked nothing.
assertions.defineFunction("%fail-assertion", "test &optional datum &rest arguments", (image, test, datum, args) => {
  const problem =
    datum === undefined
      ? simpleError`The assertion ${test} failed.`
      : designatedCondition(image, datum, args, "simple-error");
  return signalWithRestarts(image, problem, [
    {
      name: symbol("continue"),
      report: "Retry the assertion.",
      interactive: () => [T],
      run: (asked: Value = NIL) => asked,
    },
  ]);
});

assertions.defineFunction("%ask-for-value", "place", askForValue);
