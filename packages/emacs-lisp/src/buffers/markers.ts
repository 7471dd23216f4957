import { isInteger, NIL, type Value } from "@situ-lisp/reader";
import { isEmacsNumber } from "../support/arguments.ts";
import { error, signal, wrongType } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asPosition, Marker, type TextBuffer } from "./buffer.ts";
import { asBuffer } from "./buffers.ts";
import { currentBuffer } from "./current-buffer.ts";

export const markers = new Section();

function asMarker(value: Value): Marker {
  if (value instanceof Marker) return value;
  throw wrongType("markerp", value);
}

function isNowhere(position: Value): boolean {
  return position === NIL || (position instanceof Marker && position.buffer === undefined);
}

markers.defineFunction("markerp", "object", (_, object) => object instanceof Marker);
markers.defineFunction("integer-or-marker-p", "object", (_, object) => isInteger(object) || object instanceof Marker);
markers.defineFunction(
  "number-or-marker-p",
  "object",
  (_, object) => isEmacsNumber(object) || object instanceof Marker,
);
markers.defineFunction("make-marker", "", () => new Marker());

for (const [name, field] of [
  ["point", "point"],
  ["point-min", "start"],
  ["point-max", "end"],
] as const) {
  markers.defineFunction(name, "", (image) => currentBuffer(image)[field]);
  markers.defineFunction(
    `${name}-marker`,
    "",
    (image) => new Marker(currentBuffer(image), currentBuffer(image)[field]),
  );
}

markers.defineFunction("copy-marker", "&optional position advances", (image, position, advances) => {
  if (isNowhere(position)) return new Marker(undefined, 1, advances !== NIL);
  return new Marker(
    position instanceof Marker ? position.buffer : currentBuffer(image),
    asPosition(position),
    advances !== NIL,
  );
});

markers.defineFunction("set-marker", "marker position &optional buffer", (image, marker, position, buffer) => {
  if (isNowhere(position)) asMarker(marker).moveTo(undefined, 1);
  else asMarker(marker).moveTo(asBuffer(image, buffer), asPosition(position));
  return marker;
});
markers.defineAlias("move-marker", "set-marker");

markers.defineFunction("marker-position", "marker", (_, marker) => !isNowhere(asMarker(marker)) && asPosition(marker));
markers.defineFunction("marker-buffer", "marker", (_, marker) => asMarker(marker).buffer ?? NIL);
markers.defineFunction("marker-insertion-type", "marker", (_, marker) => asMarker(marker).advances);

markers.defineFunction("set-marker-insertion-type", "marker advances", (_, marker, advances) => {
  asMarker(marker).advances = advances !== NIL;
  return advances;
});

const marks = new WeakMap<TextBuffer, Marker>();

function markOf(buffer: TextBuffer): Marker {
  const mark = marks.get(buffer) ?? new Marker();
  marks.set(buffer, mark);
  return mark;
}

markers.defineFunction("mark-marker", "", (image) => markOf(currentBuffer(image)));
for (const [name, choose] of Object.entries({ "region-beginning": Math.min, "region-end": Math.max })) {
  markers.defineFunction(name, "", (image) => {
    const buffer = currentBuffer(image);
    const isSet = (variable: string): boolean => image.value(el(variable)) !== NIL;
    if (isSet("transient-mark-mode") && !isSet("mark-even-if-inactive") && !isSet("mark-active"))
      throw signal("mark-inactive");
    if (isNowhere(markOf(buffer))) throw error`The mark is not set now, so there is no region`;
    return choose(buffer.point, buffer.clamp(markOf(buffer).position));
  });
}
