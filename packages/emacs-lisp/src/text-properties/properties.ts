// Reading and changing text properties.

import { car, isKeyword, isList, list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asPosition, type TextBuffer } from "../buffers/buffer.ts";
import { recordForUndo } from "../buffers/current-buffer.ts";
import { ownProperties, substringOf } from "../support/annotations.ts";
import { asString } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import {
  type Properties,
  propertyEntries,
  propertyIn,
  type Run,
  sameProperties,
  withoutProperty,
  withProperties,
  withProperty,
} from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { asRange, lookUpProperty, propertiesAt, propertyText } from "./access.ts";

export const textProperties = new Section();

textProperties.defineFunction("propertize", "string &rest properties", (_, string, properties) => {
  if (properties.length % 2 !== 0) throw signal("wrong-number-of-arguments", el("propertize"), properties.length + 1);
  const copy = substringOf(asString(string));
  const added = propertyEntries(properties).reverse().flat();
  ownProperties(copy).change(0, copy.length, (own) => withProperties(own, added));
  return copy;
});

textProperties.defineFunction("text-properties-at", "position &optional object", (image, position, object) => {
  const text = propertyText(image, object);
  return listOf(propertiesAt(text, asRange(text, position)[0]));
});
textProperties.defineFunction(
  "get-text-property",
  "position property &optional object",
  (image, position, name, object) => {
    const text = propertyText(image, object);
    return lookUpProperty(image, propertiesAt(text, asRange(text, position)[0]), name);
  },
);
textProperties.defineFunction("object-intervals", "object", (image, object) => {
  const { properties, buffer, end } = propertyText(image, object);
  const runs = properties.isEmpty ? [] : properties.pieces(0, buffer?.text.length ?? end);
  return listOf(runs.map(({ from, to, properties: each }: Run) => list(from, to, listOf(each))));
});

/** Says whether anything changed. In a buffer that is a modification, which can be undone. */
function changeProperties(
  image: Image,
  start: Value,
  end: Value,
  object: Value,
  change: (properties: Properties) => Properties,
): boolean {
  const text = propertyText(image, object, true);
  const [from, to] = asRange(text, start, end);
  const { properties, origin, buffer } = text;
  const pieces = properties.pieces(from - origin, to - origin);
  if (pieces.every((piece: Run) => sameProperties(piece.properties, change(piece.properties)))) return false;
  buffer?.listener.beforeChange(buffer, from, to);
  properties.change(from - origin, to - origin, change);
  if (buffer === undefined) return true;
  if (buffer.locals.get(el("buffer-undo-list")) !== T) for (const piece of pieces) recordOldValues(buffer, piece);
  buffer.modified = true;
  buffer.tick++;
  buffer.listener.afterChange(buffer, from, to, to - from);
  return true;
}

function recordOldValues(buffer: TextBuffer, { from, to, properties: old }: Run): void {
  const now = buffer.properties.at(from);
  for (const [name] of propertyEntries(withProperties(old, now))) {
    const value = propertyIn(old, name);
    if (value !== propertyIn(now, name))
      recordForUndo(buffer, elisp`(nil ${name} ${value ?? NIL} ${from + 1} . ${to + 1})`);
  }
}

function asProperties(plist: Value): Properties {
  const items = isList(plist) ? listItems(plist) : [plist, NIL];
  if (items.length % 2 !== 0) throw error`Odd length text property list`;
  return items;
}

textProperties.defineFunction(
  "put-text-property",
  "start end property value &optional object",
  (image, start, end, name, value, object) => {
    changeProperties(image, start, end, object, (own) => withProperty(own, name, value));
    return NIL;
  },
);

const changes: Readonly<Record<string, (argument: Value) => (own: Properties) => Properties>> = {
  "add-text-properties": (plist) => (own) => withProperties(own, asProperties(plist)),
  "remove-text-properties": (plist) => (own) =>
    listItems(plist)
      .filter((_, index: number) => index % 2 === 0)
      .reduce(withoutProperty, own),
  "remove-list-of-text-properties": (names) => (own) => listItems(names).reduce(withoutProperty, own),
};
for (const [name, changeFor] of Object.entries(changes)) {
  textProperties.defineFunction(name, "start end properties &optional object", (image, start, end, argument, object) =>
    changeProperties(image, start, end, object, changeFor(argument)),
  );
}
textProperties.defineFunction(
  "set-text-properties",
  "start end properties &optional object",
  (image, start, end, plist, object) => {
    const properties = asProperties(plist);
    return changeProperties(image, start, end, object, () => properties) || plist !== NIL;
  },
);
textProperties.defineFunction(
  "add-face-text-property",
  "start end face &optional append object",
  (image, start, end, face, append, object) => {
    changeProperties(image, start, end, object, (own): Properties => {
      const old = propertyIn(own, el("face"));
      if (old === undefined || old === face) return withProperty(own, el("face"), face);
      // A list that starts with a keyword is one face, and no list of faces.
      const others = isList(old) && !isKeyword(car(old)) ? listItems(old) : [old];
      return withProperty(own, el("face"), listOf(append === NIL ? [face, ...others] : [...others, face]));
    });
    return NIL;
  },
);

function compose(image: Image, object: Value, start: Value, end: Value, components: Value, modifier: Value): void {
  const composition = new Cons(new Cons(Math.abs(asPosition(end) - asPosition(start)), components), modifier);
  changeProperties(image, start, end, object, (own) => withProperty(own, el("composition"), composition));
}

textProperties.defineFunction(
  "compose-region-internal",
  "start end &optional components modifier",
  (image, start, end, components, modifier) => {
    compose(image, NIL, start, end, components, modifier);
    return NIL;
  },
);
textProperties.defineFunction(
  "compose-string-internal",
  "string start end &optional components modifier",
  (image, string, start, end, components, modifier) => {
    compose(image, asString(string), start, end, components, modifier);
    return string;
  },
);
