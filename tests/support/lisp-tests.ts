// Runs a file of language tests in a fresh image whose files are in memory.
//
//   (test "what holds" form expected-value ...)    the expected values are not evaluated
//   (test-error "what is refused" form condition-type)
//
// Any other form is evaluated, to set things up for the tests after it. Emacs Lisp is bound lexically if the file's
// first line says so, and its values are compared by `equal`.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { MemoryHost } from "@situ-lisp/api/internal";
import * as common from "@situ-lisp/common-lisp/internal";
import * as emacs from "@situ-lisp/emacs-lisp/internal";
import { eql, listItems, NIL, Source, stringText, type Value } from "@situ-lisp/reader";
import { Cons, LispArray, LispSymbol, renderLocation, showForm } from "@situ-lisp/reader/internal";
import type { Tier } from "@situ-lisp/runtime/internal";
import { UnhandledError } from "@situ-lisp/runtime/internal";
import { describe, expect, test } from "vitest";
import { root } from "./command.ts";

/** Like `equal`, but it also looks inside arrays. */
function alike(a: Value, b: Value): boolean {
  if (a instanceof Cons && b instanceof Cons) return alike(a.car, b.car) && alike(a.cdr, b.cdr);
  if (!(a instanceof LispArray && b instanceof LispArray)) return eql(a, b);
  const shape = (array: LispArray) => (array.rank === 1 ? [array.length] : array.dimensions).join();
  return (
    shape(a) === shape(b) && Array.from({ length: a.length }).every((_, index) => alike(a.get(index), b.get(index)))
  );
}

/** The bundled modules are those of the last build. */
export class HostWithModules extends MemoryHost {
  bundledModule(name: string) {
    const path = join(root, "dist", "lisp", `${name}.sfasl`);
    return existsSync(path) ? readFileSync(path) : undefined;
  }

  unicodeNames() {
    return readFileSync(join(root, "dist", "unicode-names.txt"), "utf8");
  }
}

function commonLispSession(source: Source, tier: Tier) {
  const image = common.createImage(new HostWithModules(), tier);
  return {
    next: common.formReader(image, source),
    evaluate: (syntax, ranges): Value[] =>
      image.enter(() => common.evaluateSyntax(image, syntax, common.globalEnvironment(image), ranges)),
    alike,
    show: (value: Value) => showForm(value, 200),
    isOfType: (thrown: UnhandledError, type: Value) => image.call("typep", thrown.condition, type) !== NIL,
  };
}

function emacsLispSession(source: Source, tier: Tier) {
  const image = emacs.emacsLisp.createImage(new HostWithModules(), tier);
  const environment = emacs.sourceEnvironment(image, source, emacs.hasLexicalCookie(source));
  return {
    next: emacs.formReader(image, source),
    evaluate: (syntax, ranges): Value[] => [
      emacs.emacsLisp.run(image, () => emacs.evaluateSyntax(syntax, environment, ranges)),
    ],
    alike: emacs.equal,
    show: (value: Value) => emacs.printValue(value),
    isOfType: (thrown: UnhandledError, type: Value) => emacs.conditionsOf(image, thrown.type).includes(type),
  };
}

function runLispTests(name: string, text: string, tier: Tier): { count: number; failures: string[] } {
  const session = (name.endsWith(".el") ? emacsLispSession : commonLispSession)(new Source(name, text), tier);
  const showValues = (values: Value[]) => (values.length === 0 ? "no values" : values.map(session.show).join(", "));
  const failures: string[] = [];
  let count = 0;
  for (let read = session.next(); read !== undefined; read = session.next()) {
    const { form, origin, ranges } = read;
    const head = form instanceof Cons && form.car instanceof LispSymbol ? form.car.name.toUpperCase() : "";
    const isTest = head === "TEST" || head === "TEST-ERROR";
    const [, title, tested, ...expected] = isTest ? listItems(form) : [NIL, NIL, form];
    const fail = (why: string) =>
      failures.push(
        `${origin.range && renderLocation(origin.range)}: ${isTest ? stringText(title) : "set-up"}: ${why}`,
      );
    if (isTest) count++;
    try {
      const values = session.evaluate({ form: tested, origin }, ranges);
      const right =
        head === "TEST" &&
        values.length === expected.length &&
        values.every((value, index) => session.alike(value, expected[index]));
      if (isTest && !right) fail(`expected ${showValues(expected)}, got ${showValues(values)}`);
    } catch (thrown) {
      if (!(thrown instanceof UnhandledError)) throw thrown;
      const wanted = head === "TEST-ERROR" && (thrown.type === expected[0] || session.isOfType(thrown, expected[0]));
      if (!wanted || thrown.message.startsWith("Internal error"))
        fail(`${session.show(thrown.type)}: ${thrown.message}`);
    }
  }
  return { count, failures };
}

/** Makes a test, on each tier, of every file with this extension under a folder. */
export function describeLispTests(folder: string, extension: string) {
  const files = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(extension));
  describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
    test.each(files)("%s", (name) => {
      const { count, failures } = runLispTests(name, readFileSync(join(folder, name), "utf8"), tier);
      expect(failures).toEqual([]);
      expect(count).toBeGreaterThan(0);
    });
  });
}
