// Defining tests, and choosing among them.

import { isKeyword, type LispFunction, listItems, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, findKeyword, formItems, LispSymbol, Namespace, SimpleString } from "@situ-lisp/reader/internal";
import { type BacktraceFrame, captureBacktrace, type Image, imageState } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error } from "../support/errors.ts";
import { LispRecord } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";

export const testDefinitions = new Section();

export interface Test {
  readonly name: LispSymbol;
  readonly body: LispFunction;
  /** `:passed`, `:failed`, t, or a combination of them by `and`, `or` and `not`. */
  readonly expectedResult: Value;
  readonly tags: readonly Value[];
  readonly place: BacktraceFrame | undefined;
}

const tests = new Namespace<Test>("test");

export const latestOutcomes = imageState(
  () => new WeakMap<Test, { readonly result: string; readonly expected: boolean }>(),
);

/** A test as programs see it. */
export function testObject(name: Value): Value {
  return new LispRecord([el("ert-test"), name]);
}

testDefinitions.defineMacro(
  "ert-deftest",
  "name lambda-list &body documentation-keywords-and-forms",
  (_, name, lambdaList, written) => {
    if (lambdaList !== NIL) throw error`The test ${name} cannot take arguments`;
    const parts = written[0] instanceof SimpleString ? written.slice(1) : written;
    let end = 0;
    while (end < parts.length && isKeyword(parts[end])) end += 2;
    const option = (keyword: string): Value | undefined => findKeyword(el(keyword), parts.slice(0, end));
    return elisp`(%define-test '${name} ${option(":expected-result") ?? el(":passed")} ${option(":tags") ?? NIL}
                             (lambda () (catch 'ert--pass (with-temp-buffer ${parts.slice(end)}))))`;
  },
);

testDefinitions.defineFunction(
  "%define-test",
  "name expected-result tags function",
  (image, written, expectedResult, tags, body) => {
    const name = asSymbol(written);
    image.definitions.set(tests, name, {
      name,
      body: image.toFunction(body),
      expectedResult,
      tags: listItems(tags),
      place: captureBacktrace(image)[0],
    });
    return name;
  },
);

testDefinitions.defineFunction(
  "ert-test-boundp",
  "name",
  (image, name) => image.definitions.get(tests, asSymbol(name)) !== undefined,
);

testDefinitions.defineFunction("ert-delete-test", "name", (image, name) => {
  image.definitions.set(tests, asSymbol(name), undefined);
  return NIL;
});

export function testNamed(image: Image, name: Value): Test {
  const test = image.definitions.get(tests, asSymbol(name));
  if (test === undefined) throw error`No test named ‘${name}’`;
  return test;
}

/** Selectors and expected results share t, nil, `and`, `or` and `not`. `holds` decides anything else. */
export function satisfies(specifier: Value, holds: (leaf: Value) => boolean): boolean {
  if (specifier === T || specifier === NIL) return specifier === T;
  const [operator, ...operands] = specifier instanceof Cons ? formItems(specifier) : [];
  if (operator === el("and")) return operands.every((each: Value) => satisfies(each, holds));
  if (operator === el("or")) return operands.some((each: Value) => satisfies(each, holds));
  return operator === el("not") ? !satisfies(operands[0] ?? NIL, holds) : holds(specifier);
}

function isSelected(image: Image, test: Test, selector: Value): boolean {
  const isNamed = (name: Value): boolean => testNamed(image, name) === test;
  if (selector instanceof SimpleString)
    return image.call(el("string-match-p"), selector, image.call(el("symbol-name"), test.name)) !== NIL;
  if (selector instanceof LispSymbol && !isKeyword(selector)) return isNamed(selector);
  if (selector instanceof LispRecord) return isNamed(selector.items[1] ?? NIL);
  const [operator, ...operands] = selector instanceof Cons ? formItems(selector) : [selector];
  const latest = latestOutcomes(image).get(test);
  switch (operator) {
    case el("member"):
    case el("eql"):
      return operands.some((each: Value) =>
        isSelected(image, test, each instanceof LispRecord ? each : asSymbol(each)),
      );
    case el("tag"):
      return test.tags.some((tag: Value) => equal(tag, operands[0] ?? NIL));
    case el("satisfies"):
      return image.toFunction(operands[0] ?? NIL)(testObject(test.name)) !== NIL;
    case el(":new"):
      return latest === undefined;
    case el(":passed"):
    case el(":failed"):
      return operator === el(`:${latest?.result}`);
    case el(":expected"):
    case el(":unexpected"):
      return latest?.expected === (operator === el(":expected"));
    default:
      throw error`${selector} is no selector of tests`;
  }
}

/** In the order of their names. */
export function selectTests(image: Image, selector: Value): Test[] {
  return image.definitions
    .names(tests)
    .flatMap((name: LispSymbol) => image.definitions.get(tests, name) ?? [])
    .filter((test: Test) => satisfies(selector, (leaf: Value) => isSelected(image, test, leaf)))
    .sort((a: Test, b: Test) => (symbolName(a.name) < symbolName(b.name) ? -1 : 1));
}
