// Tests, their results and a run's statistics, as objects that a program can ask about.

import { listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { asRecord } from "../support/arguments.ts";
import { wrongType } from "../support/errors.ts";
import { LispRecord } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { type Outcome, reportTests, runTest } from "./runner.ts";
import { selectTests, testNamed, testObject } from "./tests.ts";

export const results = new Section();

function slotOf(object: Value, type: string, index: number): Value {
  if (object instanceof LispRecord && object.items[0] === el(type)) return object.items[index] ?? NIL;
  throw wrongType(type, object);
}

function nameOf(test: Value): Value {
  return slotOf(test, "ert-test", 1);
}

results.defineFunction("ert-get-test", "name", (image, name) => testObject(testNamed(image, name).name));
results.defineFunction("ert-test-name", "test", (_, test) => nameOf(test));
results.defineFunction("ert-test-tags", "test", (image, test) => listOf(testNamed(image, nameOf(test)).tags));
results.defineFunction("ert-test-body", "test", (image, test) => testNamed(image, nameOf(test)).body);

results.defineFunction("ert-test-expected-result-type", "test", (image, test) => {
  return testNamed(image, nameOf(test)).expectedResult;
});

results.defineFunction("ert-select-tests", "selector universe", (image, selector) =>
  listOf(selectTests(image, selector).map(({ name }) => testObject(name))),
);

results.defineFunction("ert-run-test", "test", (image, test) => {
  const { result, error } = runTest(image, testNamed(image, nameOf(test)));
  return new LispRecord([el(`ert-test-${result}`), error ?? NIL]);
});

for (const type of ["ert-test", "ert-test-passed", "ert-test-failed", "ert-test-skipped"])
  results.defineFunction(
    `${type}-p`,
    "object",
    (_, object) => object instanceof LispRecord && object.items[0] === el(type),
  );

for (const type of ["result-with-condition", "failed", "skipped"])
  results.defineFunction(`ert-test-${type}-condition`, "result", (_, result) => asRecord(result).items[1] ?? NIL);

/** What each of the statistics counts. */
const counters: Readonly<Record<string, (outcome: Outcome) => boolean>> = {
  total: () => true,
  completed: () => true,
  "completed-expected": ({ expected, result }) => expected && result !== "skipped",
  "completed-unexpected": ({ expected }) => !expected,
  skipped: ({ result }) => result === "skipped",
};

results.defineFunction("ert-run-tests-batch", "&optional selector", (image, selector) => {
  const outcomes = reportTests(image, selector === NIL ? T : selector);
  return new LispRecord([el("ert--stats"), ...Object.values(counters).map((counts) => outcomes.filter(counts).length)]);
});

for (const [index, name] of Object.keys(counters).entries())
  results.defineFunction(`ert-stats-${name}`, "statistics", (_, statistics) =>
    slotOf(statistics, "ert--stats", index + 1),
  );
