// `member` and `assoc` with a literal test or key, as loops in which the compiler then open codes those functions.
// Without one, the function's short cut is as fast, and smaller.
import { type CallSite, isLiteralFunction } from "@situ-lisp/expander/internal";
import { gensym, isProperList, lisp, symbol, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import { literalValue } from "../support/forms.ts";
import { standardTestName } from "../support/matching.ts";
import { Section } from "../support/section.ts";

export const searchLoops = new Section();

const TEST = symbol(":test");
const KEY = symbol(":key");

function literalFunction(call: CallSite, operand: Value): Value | undefined {
  if (isLiteralFunction(call, operand)) return operand;
  const name = literalValue(operand);
  return name !== undefined && standardTestName(name) !== undefined ? lisp`#'${name}` : undefined;
}

/** Makes the form that tests an element. Nothing, unless the options are a literal test, a literal key or both. */
function literalTest(call: CallSite, item: Value, options: readonly Value[]): ((element: Value) => Value) | undefined {
  const given = new Map<Value | undefined, Value>();
  if (options.length === 0 || options.length % 2 !== 0) return undefined;
  for (let index = 0; index < options.length; index += 2) {
    const keyword = literalValue(options[index]);
    const literal = literalFunction(call, options[index + 1]);
    if ((keyword !== TEST && keyword !== KEY) || given.has(keyword) || literal === undefined) return undefined;
    given.set(keyword, literal);
  }
  const key = given.get(KEY);
  const test = given.get(TEST) ?? lisp`#'eql`;
  return (element) =>
    lisp`(funcall ${test} ${item} ${key === undefined ? element : lisp`(funcall ${key} ${element})`})`;
}

/** `resultAt` is given a tail, and gives a form that is true if the search ends there. */
function searchLoop(list: Value, resultAt: (tail: Value) => Value): Value {
  const [tail, result, again, done] = ["TAIL", "RESULT", "AGAIN", "DONE"].map(gensym);
  return lisp`(let ((${tail} ${list}) (${result} nil))
                (tagbody
                  ${again}
                  (if (endp ${tail}) (go ${done}))
                  (if (setq ${result} ${resultAt(tail)}) (go ${done}))
                  (setq ${tail} (cdr ${tail}))
                  (go ${again})
                  ${done})
                ${result})`;
}

searchLoops.defineTransform("member", "item list &rest options", (call, item, list, options) => {
  const matches = literalTest(call, item, options);
  return matches && searchLoop(list, (tail) => lisp`(if ${matches(lisp`(car ${tail})`)} ${tail} nil)`);
});

searchLoops.defineTransform("assoc", "item alist &rest options", (call, item, alist, options) => {
  const matches = literalTest(call, item, options);
  if (matches === undefined) return undefined;
  const pair = gensym("PAIR");
  const found = lisp`(if ${pair} (if ${matches(lisp`(car ${pair})`)} ${pair} nil) nil)`;
  return searchLoop(alist, (tail) => lisp`(let ((${pair} (car ${tail}))) ${found})`);
});

searchLoops.defineTransform("find", "item sequence &rest options", (call, item, sequence, options) => {
  const list = literalValue(sequence);
  if (!(list instanceof Cons && isProperList(list))) return undefined;
  if (options.length > 0 && literalTest(call, item, options) === undefined) return undefined;
  return lisp`(car (member ${item} ${sequence} ${options}))`;
});
