// Running tests, and the report on standard error. Its progress and summary lines have the shape of ERT's own.

import { car, cdr, isKeyword, isProperList, listItems, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, codesOfText, harmless, makeString } from "@situ-lisp/reader/internal";
import { type BacktraceFrame, ExitRequest, type Image } from "@situ-lisp/runtime/internal";
import { Caught, catchErrors } from "../errors/handlers.ts";
import { errorMessage } from "../errors/messages.ts";
import { printValue } from "../printer/printer.ts";
import { asFixnum } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import { failurePlaces } from "./assertions.ts";
import { latestOutcomes, satisfies, selectTests, type Test, testObject } from "./tests.ts";

export const runner = new Section();

export interface Outcome {
  readonly test: Test;
  readonly result: "passed" | "failed" | "skipped";
  readonly expected: boolean;
  readonly error: Cons | undefined;
}

export function runTest(image: Image, test: Test): Outcome {
  const caught = image.bind(el("%running-test"), testObject(test.name), () =>
    catchErrors(image, elisp`(t)`, () => test.body()),
  );
  const error = caught instanceof Caught ? caught.error : undefined;
  const result = error === undefined ? "passed" : error.car === el("ert-test-skipped") ? "skipped" : "failed";
  const expected = result === "skipped" || satisfies(test.expectedResult, (leaf: Value) => leaf === el(`:${result}`));
  latestOutcomes(image).set(test, { result, expected });
  return { test, result, expected, error };
}

function location(place: BacktraceFrame | undefined): string {
  if (place?.source === undefined || place.position === undefined) return "";
  return `${typeof place.source === "string" ? place.source : place.source.name}:${place.position.line}:${place.position.column}: `;
}

function show(value: Value): string {
  return printValue(value, { escape: true, quoted: true, escapeNewlines: true, length: 50, level: 12 });
}

/** An assertion's data are the assertion and then a property list. */
function failureDetails(image: Image, error: Cons): string[] {
  const data = error.car === el("ert-test-failed") && error.cdr instanceof Cons ? error.cdr.car : NIL;
  if (!(data instanceof Cons && isProperList(data) && isKeyword(car(data.cdr))))
    return [`  ${errorMessage(image, error)}`];
  const properties = listItems(cdr(data));
  const lines = properties.flatMap((key: Value, index: number) =>
    index % 2 === 0 ? [`    ${show(key).slice(1)}: ${show(properties[index + 1] ?? NIL)}`] : [],
  );
  return [
    `  ${location(error.cdr instanceof Cons ? failurePlaces(image).get(error.cdr) : undefined)}${show(data.car)}`,
    ...lines,
  ];
}

function failureReport(image: Image, { test, error }: Outcome): string[] {
  const heading = `${location(test.place)}error: the test ${symbolName(test.name)}`;
  return error === undefined
    ? [`${heading} passed unexpectedly`]
    : [`${heading} failed`, ...failureDetails(image, error)];
}

function label({ result, expected }: Outcome): string {
  return (expected ? result : result.toUpperCase()).padStart(9);
}

function summary(outcomes: readonly Outcome[]): string[] {
  const unexpected = outcomes.filter(({ expected }: Outcome) => !expected);
  const skipped = outcomes.filter(({ result }: Outcome) => result === "skipped").length;
  const failures = outcomes.filter(({ result, expected }: Outcome) => expected && result === "failed").length;
  const asExpected = outcomes.length - unexpected.length - skipped;
  return [
    "",
    `Ran ${outcomes.length} tests, ${asExpected} results as expected, ${unexpected.length} unexpected${skipped > 0 ? `, ${skipped} skipped` : ""}`,
    ...(failures > 0 ? [`${failures} expected failures`] : []),
    ...(unexpected.length > 0 ? ["", `${unexpected.length} unexpected results:`] : []),
    ...unexpected.map((outcome: Outcome) => `${label(outcome)}  ${symbolName(outcome.test.name)}`),
  ];
}

export function reportTests(image: Image, selector: Value): Outcome[] {
  const report = (lines: readonly string[]): void => image.host.writeError(harmless(`${lines.join("\n")}\n`));
  const tests = selectTests(image, selector);
  report([`Running ${tests.length} tests`]);
  const outcomes = tests.map((test: Test, index: number): Outcome => {
    const outcome = runTest(image, test);
    const count = `${String(index + 1).padStart(String(tests.length).length)}/${tests.length}`;
    report([
      ...(outcome.expected ? [] : failureReport(image, outcome)),
      `${label(outcome)}  ${count}  ${symbolName(test.name)}`,
    ]);
    return outcome;
  });
  report(summary(outcomes));
  return outcomes;
}

runner.defineVariable("%running-test", () => NIL);
runner.defineFunction("ert-running-test", "", (image) => image.value(el("%running-test")));

/** The selector that a text holds. It is read, and not evaluated. */
function readSelector(image: Image, text: string): Value {
  const found = image.call(el("read-from-string"), makeString(text));
  if (codesOfText(text.trimEnd()).length > asFixnum(cdr(found)))
    throw error`The selector ${text} is more than one form`;
  return car(found);
}

export function runTests(image: Image, selector: string = "t"): { readonly ran: number; readonly unexpected: number } {
  const outcomes = reportTests(image, readSelector(image, selector));
  return { ran: outcomes.length, unexpected: outcomes.filter(({ expected }: Outcome) => !expected).length };
}

runner.defineFunction("ert-run-tests-batch-and-exit", "&optional selector", (image, selector) => {
  throw new ExitRequest(
    reportTests(image, selector === NIL ? T : selector).every(({ expected }: Outcome) => expected) ? 0 : 1,
  );
});
