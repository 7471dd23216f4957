// Finding where properties change. A "char property" is that of an overlay or, failing that, of the text.
import { listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asPosition, Marker, positionOr, type TextBuffer } from "../buffers/buffer.ts";
import { currentBuffer, stickyProperties } from "../buffers/current-buffer.ts";
import { sameProperties } from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asRange, lookUpProperty, type PropertyText, propertiesAt, propertyText } from "./access.ts";
import { byPriority, type Overlay, overlayBoundary, overlaysAt, overlaysOf } from "./overlays.ts";

export const propertySearches = new Section();

export function charProperty(
  image: Image,
  text: PropertyText,
  position: number,
  name: Value,
): [value: Value, overlay: Value] {
  for (const overlay of text.buffer === undefined ? [] : byPriority(image, overlaysAt(text.buffer, position))) {
    const value = lookUpProperty(image, overlay.properties, name);
    if (value !== NIL) return [value, overlay];
  }
  return [lookUpProperty(image, propertiesAt(text, position), name), NIL];
}

function givenCharProperty(image: Image, position: Value, name: Value, object: Value): [value: Value, overlay: Value] {
  const text = propertyText(image, object);
  return charProperty(image, text, asRange(text, position)[0], name);
}

propertySearches.defineFunction(
  "get-char-property",
  "position property &optional object",
  (image, position, name, object) => givenCharProperty(image, position, name, object)[0],
);
propertySearches.defineFunction(
  "get-char-property-and-overlay",
  "position property &optional object",
  (image, position, name, object) => new Cons(...givenCharProperty(image, position, name, object)),
);

/** What a character would get if it were inserted there. */
export function positionProperty(image: Image, buffer: TextBuffer, position: number, name: Value): Value {
  const around = byPriority(
    image,
    overlaysOf(buffer).filter((overlay: Overlay) => overlay.takesInsertionAt(position)),
  );
  const values = [...around.map(({ properties }: Overlay) => properties), stickyProperties(buffer, position)].map(
    (each) => lookUpProperty(image, each, name),
  );
  return values.find((value: Value) => value !== NIL) ?? NIL;
}

propertySearches.defineFunction(
  "get-pos-property",
  "position property &optional object",
  (image, position, name, object) => {
    const { buffer } = propertyText(image, object);
    return buffer === undefined
      ? givenCharProperty(image, position, name, object)[0]
      : positionProperty(image, buffer, asPosition(position), name);
  },
);
propertySearches.defineFunction("invisible-p", "position-or-value", (image, given) => {
  const value =
    typeof given === "number" || given instanceof Marker
      ? givenCharProperty(image, given, el("invisible"), NIL)[0]
      : given;
  const specification = image.value(el("buffer-invisibility-spec"));
  if (specification === T || value === NIL) return value !== NIL;
  const values = value instanceof Cons ? listItems(value) : [value];
  const entry = listItems(specification).find((each: Value) => values.includes(each instanceof Cons ? each.car : each));
  return entry instanceof Cons && entry.cdr !== NIL ? 2 : entry !== undefined;
});

interface Search {
  readonly text: PropertyText;
  readonly direction: number;
  readonly withOverlays: boolean;
  /** Whether the characters after two positions count as alike. */
  alike(a: number, b: number): boolean;
}

/** The first change strictly between a position and the limit, or the end of the text. */
export function findChange(
  { text, direction, withOverlays, alike }: Search,
  origin: number,
  limit: number,
): number | undefined {
  const [edge, side] = direction > 0 ? [Math.min(limit, text.end), 0] : [Math.max(limit, text.start), -1];
  for (let position = origin; ; ) {
    const index = position - text.origin;
    const inText =
      (direction > 0 ? text.properties.boundaryAfter(index) : text.properties.boundaryBefore(index)) ??
      edge - text.origin;
    const ofOverlay =
      withOverlays && text.buffer !== undefined ? overlayBoundary(text.buffer, position, direction) : edge;
    position = (direction > 0 ? Math.min : Math.max)(inText + text.origin, ofOverlay);
    if ((edge - position) * direction <= 0) return undefined;
    if (!alike(origin + side, position + side)) return position;
  }
}

for (const [way, direction] of Object.entries({ next: 1, previous: -1 })) {
  const search = (
    text: PropertyText,
    position: Value,
    limit: Value,
    withOverlays: boolean,
    alike: Search["alike"],
  ): Value => {
    const bound = limit === NIL || limit === T ? direction * Infinity : asPosition(limit);
    const found = findChange({ text, direction, withOverlays, alike }, asRange(text, position)[0], bound);
    if (found !== undefined || !withOverlays) return found ?? (Number.isFinite(bound) ? bound : NIL);
    return text.buffer === undefined && Number.isFinite(bound)
      ? bound
      : Math.max(text.start, Math.min(text.end, bound));
  };
  propertySearches.defineFunction(
    `${way}-property-change`,
    "position &optional object limit",
    (image, position, object, limit) => {
      const text = propertyText(image, object);
      return search(text, position, limit, false, (a, b) =>
        sameProperties(propertiesAt(text, a), propertiesAt(text, b)),
      );
    },
  );
  propertySearches.defineFunction(
    `${way}-single-property-change`,
    "position property &optional object limit",
    (image, position, name, object, limit) => {
      const text = propertyText(image, object);
      const valueAt = (at: number): Value => lookUpProperty(image, propertiesAt(text, at), name);
      return search(text, position, limit, false, (a, b) => valueAt(a) === valueAt(b));
    },
  );
  propertySearches.defineFunction(
    `${way}-single-char-property-change`,
    "position property &optional object limit",
    (image, position, name, object, limit) => {
      const text = propertyText(image, object);
      return search(
        text,
        position,
        limit,
        true,
        (a, b) => charProperty(image, text, a, name)[0] === charProperty(image, text, b, name)[0],
      );
    },
  );
  propertySearches.defineFunction(
    `${way}-char-property-change`,
    "position &optional limit",
    (image, position, limit) => {
      const boundary = overlayBoundary(currentBuffer(image), asPosition(position), direction);
      const bound = (direction > 0 ? Math.min : Math.max)(boundary, positionOr(limit, boundary));
      return image.call(el(`${way}-property-change`), position, NIL, bound);
    },
  );
}

for (const [operator, wanted] of Object.entries({ "text-property-any": true, "text-property-not-all": false })) {
  propertySearches.defineFunction(
    operator,
    "start end property value &optional object",
    (image, start, end, name, value, object) => {
      const text = propertyText(image, object);
      const [from, to] = asRange(text, start, end);
      for (
        let index: number | undefined = from - text.origin;
        index !== undefined && index + text.origin < to;
        index = text.properties.boundaryAfter(index)
      )
        if ((lookUpProperty(image, text.properties.at(index), name) === value) === wanted) return index + text.origin;
      return NIL;
    },
  );
}

/** For `cl-loop`: the ranges, as conses, over which one property stays the same, or all do. */
propertySearches.defineFunction("%text-intervals", "object property start end", (image, object, name, start, end) => {
  const text = propertyText(image, object);
  const intervals: Value[] = [];
  for (let [from, to] = asRange(text, positionOr(start, text.start), positionOr(end, text.end)); from < to; ) {
    const next =
      name === NIL
        ? image.call(el("next-property-change"), from, object, to)
        : image.call(el("next-single-property-change"), from, name, object, to);
    intervals.push(new Cons(from, next));
    from = asPosition(next);
  }
  return listOf(intervals);
});
