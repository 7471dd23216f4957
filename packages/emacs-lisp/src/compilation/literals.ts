// The literals that a compiled file holds as forms that make them. Each is made empty and then filled, as its
// contents may refer to it.

import { listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, GeneralVector, SimpleString, simpleError, stringCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asCharacterRange, asCharTable } from "../characters/char-tables.ts";
import { sourceOfFunction } from "../evaluation/function-sources.ts";
import { macroexpandAll } from "../evaluation/macroexpand-all.ts";
import { printValue } from "../printer/printer.ts";
import { elementsOf } from "../sequences/elements.ts";
import { annotate, annotationOf, isMultibyte, substringOf } from "../support/annotations.ts";
import { asHashTable, asRecord, asString } from "../support/arguments.ts";
import { type CharacterRange, CharTable } from "../support/char-table.ts";
import { EmacsHashTable, LispRecord } from "../support/objects.ts";
import { propertyEntries, type Run } from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el, elisp, internName } from "../support/symbols.ts";

export const literals = new Section();

/** A compiled file's own strings hold only Unicode's characters. */
function isUnicode(string: SimpleString): boolean {
  return !stringCodes(string).some((code: number) => code > 0x10ffff);
}

export function isAnnotated(object: Value): boolean {
  return object instanceof SimpleString && (annotationOf(object) !== undefined || !isUnicode(object));
}

function stringForms(string: SimpleString): Value[] {
  const plain = isUnicode(string)
    ? new SimpleString(stringCodes(string).slice())
    : elisp`(concat ${new GeneralVector(elementsOf(string))})`;
  const runs = annotationOf(string)?.properties.runs ?? [];
  const settings = runs.map(
    ({ from, to, properties }: Run) => elisp`(set-text-properties ${from} ${to} '(${properties}) ${string})`,
  );
  return [elisp`(%annotated-string ${plain} ${isMultibyte(string)})`, elisp`(progn ${settings})`];
}

export function loadForms(image: Image, object: Value): readonly Value[] {
  if (object instanceof SimpleString) return stringForms(object);
  if (object instanceof CharTable && object.rule === undefined) {
    const contents = object.entries().flatMap(({ from, to, value }: CharacterRange) => [new Cons(from, to), value]);
    return [
      elisp`(%empty-char-table '${object.subtype})`,
      elisp`(%fill-char-table ${object} '(${contents}) '(${object.extras}) '${object.defaultValue})`,
    ];
  }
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

literals.defineFunction("%annotated-string", "string multibyte", (_, string, multibyte) =>
  annotate(substringOf(asString(string)), undefined, multibyte !== NIL),
);
literals.defineFunction("%empty-char-table", "subtype", (_, subtype) => new CharTable(subtype));
literals.defineFunction(
  "%fill-char-table",
  "table contents extras default",
  (_, given, contents, extras, defaultValue) => {
    const table = asCharTable(given);
    for (const [range, value] of propertyEntries(listItems(contents))) table.set(...asCharacterRange(range), value);
    table.extras.push(...listItems(extras));
    table.defaultValue = defaultValue;
    return NIL;
  },
);
