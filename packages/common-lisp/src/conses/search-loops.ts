// `member` and `assoc` with a literal test, predicate or key, as loops.

import type { CallSite } from "@situ-lisp/expander/internal";
import { gensym, lisp, symbol, type Value } from "@situ-lisp/reader";
import { type ElementTest, literalOptions, literalTest } from "../support/literal-options.ts";
import { variants } from "../support/matching.ts";
import { Section } from "../support/section.ts";

export const searchLoops = new Section();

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

for (const { suffix } of variants) {
  const lambdaList = "subject list &rest options";
  const testOf = (call: CallSite, subject: Value, operands: readonly Value[]): ElementTest | undefined => {
    const options = literalOptions(operands, ["key", "test"]);
    return options && literalTest(call, suffix, subject, options);
  };

  searchLoops.defineTransform(`member${suffix}`, lambdaList, (call, subject, list, operands) => {
    const matches = testOf(call, subject, operands);
    return matches && searchLoop(list, (tail) => lisp`(if ${matches(lisp`(car ${tail})`)} ${tail} nil)`);
  });

  for (const [name, field] of Object.entries({ assoc: "car", rassoc: "cdr" })) {
    searchLoops.defineTransform(`${name}${suffix}`, lambdaList, (call, subject, alist, operands) => {
      const matches = testOf(call, subject, operands);
      if (matches === undefined) return undefined;
      const pair = gensym("PAIR");
      const found = lisp`(if ${pair} (if ${matches(lisp`(${symbol(field)} ${pair})`)} ${pair} nil) nil)`;
      return searchLoop(alist, (tail) => lisp`(let ((${pair} (car ${tail}))) ${found})`);
    });
  }
}
