// Fields, and the motion that stops at their edges.
import { NIL, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { asCount, asPosition, positionOr } from "../buffers/buffer.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { lineAhead, lineEndAhead } from "../buffers/motion.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { propertyText } from "./access.ts";
import { hasOverlays } from "./overlays.ts";
import { charProperty, findChange, positionProperty } from "./searching.ts";

export const fields = new Section();

/** A field is a run of characters with one `field` property. A position between two belongs to the one that is sticky. */
function fieldBounds(image: Image, given: Value, escapes: boolean = false): [from: number, to: number] {
  const text = propertyText(image, NIL);
  const buffer = currentBuffer(image);
  const position = buffer.clamp(positionOr(given, buffer.point));
  // There is no field before the first, so the start of the text is not between two.
  const fieldAt = (at: number): Value => charProperty(image, text, Math.max(at, text.start), el("field"))[0];
  const own = positionProperty(image, buffer, position, el("field"));
  const edge = (direction: number, neighbour: number, last: number): number => {
    if (!escapes && fieldAt(neighbour) !== own && fieldAt(2 * position - 1 - neighbour) === own) return position;
    return (
      findChange({ text, direction, withOverlays: true, alike: (a, b) => fieldAt(a) === fieldAt(b) }, position, last) ??
      last
    );
  };
  return [edge(-1, position - 1, text.start), edge(1, position, text.end)];
}

fields.defineFunction("field-beginning", "&optional position escape limit", (image, position, escapes, limit) =>
  Math.max(fieldBounds(image, position, escapes !== NIL)[0], positionOr(limit, 1)),
);
fields.defineFunction("field-end", "&optional position escape limit", (image, position, escapes, limit) =>
  Math.min(fieldBounds(image, position, escapes !== NIL)[1], positionOr(limit, Infinity)),
);
for (const [name, onRegion] of Object.entries({
  "field-string": "buffer-substring",
  "field-string-no-properties": "buffer-substring-no-properties",
  "delete-field": "delete-region",
}))
  fields.defineFunction(name, "&optional position", (image, position) =>
    image.call(el(onRegion), ...fieldBounds(image, position)),
  );

function touchesField(image: Image, position: number): boolean {
  const text = propertyText(image, NIL);
  return [position - 1, position].some(
    (at: number) => at >= text.start && at < text.end && charProperty(image, text, at, el("field"))[0] !== NIL,
  );
}

/** The position nearest to `wanted` in the field of `origin`. Motion between two places outside any field is free. */
function constrained(image: Image, wanted: number, origin: number, escapes: boolean, onlyInLine: boolean): number {
  const buffer = currentBuffer(image);
  if (buffer.properties.isEmpty && !hasOverlays(buffer)) return wanted;
  if (image.value(el("inhibit-field-text-motion")) !== NIL) return wanted;
  if (!touchesField(image, wanted) && !touchesField(image, origin)) return wanted;
  const [from, to] = fieldBounds(image, origin, escapes);
  const inside = Math.max(from, Math.min(to, wanted));
  return onlyInLine && buffer.lineStart(inside) !== buffer.lineStart(wanted) ? wanted : inside;
}

fields.defineFunction(
  "constrain-to-field",
  "new-position old-position &optional escape only-in-line capture",
  (image, given, old, escapes, onlyInLine) => {
    const buffer = currentBuffer(image);
    const wanted = positionOr(given, buffer.point);
    const position = constrained(image, wanted, asPosition(old), escapes !== NIL, onlyInLine !== NIL);
    if (given === NIL) buffer.point = position;
    return position;
  },
);

function lineBeginning(image: Image, count: number): number {
  const buffer = currentBuffer(image);
  return constrained(image, lineAhead(buffer, count - 1)[0], buffer.point, count !== 1, true);
}

function lineEnd(image: Image, count: number): number {
  const buffer = currentBuffer(image);
  return constrained(image, lineEndAhead(buffer, count - 1), buffer.point, false, true);
}

for (const [query, command, find] of [
  ["line-beginning-position", "beginning-of-line", lineBeginning],
  ["line-end-position", "end-of-line", lineEnd],
] as const) {
  fields.defineFunction(query, "&optional count", (image, count) => find(image, asCount(count)));
  fields.defineFunction(command, "&optional count", (image, count) => {
    currentBuffer(image).point = find(image, asCount(count));
    return NIL;
  });
}
fields.defineAlias("point-at-bol", "line-beginning-position");
fields.defineAlias("point-at-eol", "line-end-position");
