// The text whose properties a function is given: a string, whose positions count from 0, or a buffer.

import { type Cons, cdr, listItems, NIL, type Value } from "@situ-lisp/reader";
import { LispSymbol, SimpleString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asPosition, TextBuffer } from "../buffers/buffer.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { findPair } from "../lists/traversal.ts";
import { annotationOf, ownProperties } from "../support/annotations.ts";
import { argsOutOfRange, wrongType } from "../support/errors.ts";
import { getProperty } from "../support/properties.ts";
import { type Properties, PropertyRuns, propertyIn } from "../support/property-runs.ts";
import { el } from "../support/symbols.ts";
import { layoutOf, Window } from "../windows/window.ts";

export interface PropertyText {
  readonly properties: PropertyRuns;
  /** The position of the first character. */
  readonly origin: number;
  /** The accessible part. */
  readonly start: number;
  readonly end: number;
  readonly buffer: TextBuffer | undefined;
}

const noProperties = new PropertyRuns();

/** Nil stands for the current buffer. Only a text that is asked for `toChange` may be changed. */
export function propertyText(image: Image, object: Value, toChange: boolean = false): PropertyText {
  if (object instanceof SimpleString) {
    const properties = toChange ? ownProperties(object) : (annotationOf(object)?.properties ?? noProperties);
    return { properties, origin: 0, start: 0, end: object.length, buffer: undefined };
  }
  const buffer =
    object === NIL ? currentBuffer(image) : object instanceof Window ? layoutOf(image).bufferOf(object) : object;
  if (!(buffer instanceof TextBuffer)) throw wrongType("buffer-or-string-p", object);
  return { properties: buffer.properties, origin: 1, start: buffer.start, end: buffer.end, buffer };
}

export function asRange(text: PropertyText, start: Value, end: Value = start): [from: number, to: number] {
  const [from, to] = [asPosition(start), asPosition(end)].sort((a: number, b: number) => a - b);
  if (from < text.start || to > text.end) throw argsOutOfRange(start, end);
  return [from, to];
}

/** Those of the character after a position. */
export function propertiesAt({ properties, origin, start, end }: PropertyText, position: number): Properties {
  return position >= start && position < end ? properties.at(position - origin) : [];
}

/** A property that is absent may come from the symbol that is the `category`, or from another name for it. */
export function lookUpProperty(image: Image, properties: Properties, name: Value): Value {
  const own = propertyIn(properties, name);
  if (own !== undefined || properties.length === 0) return own ?? NIL;
  const category = propertyIn(properties, el("category"));
  const inherited =
    category instanceof LispSymbol && name instanceof LispSymbol ? getProperty(image, category, name) : NIL;
  if (inherited !== NIL) return inherited;
  const aliases = cdr(findPair(image.value(el("char-property-alias-alist")), (pair: Cons) => pair.car === name));
  return (
    listItems(aliases)
      .map((alias: Value) => propertyIn(properties, alias) ?? NIL)
      .find((value: Value) => value !== NIL) ?? NIL
  );
}
