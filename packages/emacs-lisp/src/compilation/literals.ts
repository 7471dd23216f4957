// The literals that a compiled file holds as forms that make them. Each is made empty and then filled, as its
// contents may refer to it.

import { listItems, listOf, NIL, simpleError, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { sourceOfFunction } from "../evaluation/function-sources.ts";
import { macroexpandAll } from "../evaluation/macroexpand-all.ts";
import { printValue } from "../printer/printer.ts";
import { asHashTable, asRecord } from "../support/arguments.ts";
import { EmacsHashTable, LispRecord } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName } from "../support/symbols.ts";

export const literals = new Section();

export function loadForms(image: Image, object: Value): readonly Value[] {
  const source = typeof object === "function" ? sourceOfFunction(image, object) : undefined;
  if (source !== undefined)
    return [elisp`(let (${source.bindings()}) ${macroexpandAll(elisp`#'${source.lambda}`, source.environment)})`];
  if (object instanceof LispRecord)
    return [elisp`(%empty-record)`, elisp`(%fill-record ${object} '${listOf(object.items)})`];
  if (object instanceof EmacsHashTable) {
    return [
      elisp`(make-hash-table :test '${internName(object.test.name)} :size ${object.size} :weakness '${object.weakness})`,
      elisp`(%fill-table ${object} '${listOf(object.contents())})`,
    ];
  }
  image.observer?.notice({
    type: "unwritable-literal",
    literal: object,
    literalType: image.call(el("type-of"), object),
  });
  const fault = simpleError`The literal ${printValue(object)} cannot be written to a compiled file.`;
  fault.hint = "Put a form that gives the object in its place.";
  throw fault;
}

literals.defineFunction("%empty-record", "", () => new LispRecord([]));

literals.defineFunction("%fill-record", "record items", (_, record, items) => {
  for (const item of listItems(items)) asRecord(record).items.push(item);
  return NIL;
});

literals.defineFunction("%fill-table", "table contents", (_, table, contents) => {
  const items = listItems(contents);
  for (let index = 0; index < items.length; index += 2) asHashTable(table).set(items[index], items[index + 1]);
  return NIL;
});
