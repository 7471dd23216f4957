// Runs a file of language tests in a fresh image whose files are in memory.
//
//   (test "what holds" form expected-value ...)    the expected values are not evaluated
//   (test-error "what is refused" form condition-type)
//
// Any other form is evaluated, to set things up for the tests after it.
import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, evaluateSyntax, formReader, globalEnvironment } from "@situ-lisp/common-lisp/internal";
import {
  Cons,
  eql,
  LispArray,
  LispSymbol,
  listItems,
  NIL,
  renderLocation,
  Source,
  showForm,
  stringText,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Tier } from "@situ-lisp/runtime/internal";
import { UnhandledError } from "@situ-lisp/runtime/internal";

/** Like `equal`, but it also looks inside arrays. */
function alike(a: Value, b: Value): boolean {
  if (a instanceof Cons && b instanceof Cons) return alike(a.car, b.car) && alike(a.cdr, b.cdr);
  if (!(a instanceof LispArray && b instanceof LispArray)) return eql(a, b);
  const shape = (array: LispArray) => (array.rank === 1 ? [array.length] : array.dimensions).join();
  return (
    shape(a) === shape(b) && Array.from({ length: a.length }).every((_, index) => alike(a.get(index), b.get(index)))
  );
}

const showValues = (values: Value[]) =>
  values.length === 0 ? "no values" : values.map((value) => showForm(value, 200)).join(", ");

export function runLispTests(name: string, text: string, tier: Tier): { count: number; failures: string[] } {
  const image = createImage(new MemoryHost(), tier);
  const next = formReader(image, new Source(name, text));
  const failures: string[] = [];
  let count = 0;
  for (let read = next(); read !== undefined; read = next()) {
    const { form, origin, ranges } = read;
    const head = form instanceof Cons && form.car instanceof LispSymbol ? form.car.name : "";
    const isTest = head === "TEST" || head === "TEST-ERROR";
    const [, title, tested, ...expected] = isTest ? listItems(form) : [NIL, NIL, form];
    const fail = (why: string) =>
      failures.push(
        `${origin.range && renderLocation(origin.range)}: ${isTest ? stringText(title) : "set-up"}: ${why}`,
      );
    if (isTest) count++;
    try {
      const values = evaluateSyntax(image, { form: tested, origin }, globalEnvironment(image), ranges);
      const right =
        head === "TEST" &&
        values.length === expected.length &&
        values.every((value, index) => alike(value, expected[index]));
      if (isTest && !right) fail(`expected ${showValues(expected)}, got ${showValues(values)}`);
    } catch (thrown) {
      if (!(thrown instanceof UnhandledError)) throw thrown;
      const wanted =
        head === "TEST-ERROR" &&
        (thrown.type === expected[0] || image.call("typep", thrown.condition, expected[0]) !== NIL);
      if (!wanted || thrown.message.startsWith("Internal error")) fail(`${showForm(thrown.type)}: ${thrown.message}`);
    }
  }
  return { count, failures };
}
