import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, evaluateSyntax, formReader, globalEnvironment } from "@situ-lisp/common-lisp/internal";
import { listItems, Source } from "@situ-lisp/reader";
import { expect, test } from "vitest";

const textOf = (range) => range.source.text.slice(range.start, range.end);

test("ranges pass through a reader macro written in Lisp", () => {
  const image = createImage(new MemoryHost());
  const definition = "(set-macro-character #\\! (lambda (stream char) (list char (read stream t nil t))))";
  const next = formReader(image, new Source("test", `${definition} (f !(g 1))`));
  evaluateSyntax(image, next(), globalEnvironment(image), undefined);
  const { form, ranges } = next();
  const made = listItems(form)[1];
  expect([made, listItems(made)[1]].map((list) => textOf(ranges.lists.get(list)))).toEqual(["!(g 1)", "(g 1)"]);
});
