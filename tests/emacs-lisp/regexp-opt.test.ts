import { createLisp } from "@situ-lisp/api";
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import fc from "fast-check";
import { expect, test } from "vitest";

test("regexp-opt matches the longest of its strings that starts a text, and nothing else", () => {
  const lisp = createLisp({ dialect: emacsLisp });
  const word = fc.string({ unit: fc.constantFrom(..."ab]^-\\.*"), maxLength: 3 });
  const matchedLength = (words: string[], text: string) => {
    const regexp = `(concat "\\\\\`" (regexp-opt '(${words.map((each) => JSON.stringify(each)).join(" ")})))`;
    return lisp.evaluate(`(if (string-match ${regexp} ${JSON.stringify(text)}) (match-end 0) -1)`);
  };
  fc.assert(
    fc.property(fc.array(word, { maxLength: 8 }), word, (words, ending) => {
      for (const text of [ending, (words[0] ?? "") + ending]) {
        const lengths = words.filter((each) => text.startsWith(each)).map((each) => each.length);
        expect(matchedLength(words, text)).toBe(Math.max(-1, ...lengths));
      }
    }),
    { seed: 1, numRuns: 150 },
  );
});
