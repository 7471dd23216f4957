// Overlays: ranges of a buffer with properties of their own, which are no part of its text.
import { list, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asPosition, Marker, type TextBuffer } from "../buffers/buffer.ts";
import { asBuffer } from "../buffers/buffers.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { error, signal, wrongType } from "../support/errors.ts";
import { OpaqueObject } from "../support/objects.ts";
import { type Properties, propertyIn, withProperty } from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { lookUpProperty } from "./access.ts";

export const overlays = new Section();

const overlaysByBuffer = new WeakMap<TextBuffer, Set<Overlay>>();

export class Overlay extends OpaqueObject {
  properties: Properties = [];
  private readonly front: Marker;
  private readonly rear: Marker;

  constructor(frontAdvances: boolean, rearAdvances: boolean) {
    super();
    [this.front, this.rear] = [new Marker(undefined, 1, frontAdvances), new Marker(undefined, 1, rearAdvances)];
  }

  get typeName(): string {
    return "overlay";
  }

  /** Nothing once it has been deleted, or has evaporated. */
  get buffer(): TextBuffer | undefined {
    const evaporates = (propertyIn(this.properties, el("evaporate")) ?? NIL) !== NIL;
    if (evaporates && this.front.buffer !== undefined && this.start === this.end) this.moveTo(undefined, 1, 1);
    return this.front.buffer;
  }

  get start(): number {
    return Math.min(this.front.position, this.rear.position);
  }

  get end(): number {
    return this.rear.position;
  }

  moveTo(buffer: TextBuffer | undefined, a: number, b: number): void {
    if (this.front.buffer !== undefined) overlaysByBuffer.get(this.front.buffer)?.delete(this);
    this.front.moveTo(buffer, Math.min(a, b));
    this.rear.moveTo(buffer, Math.max(a, b));
    if (buffer !== undefined)
      overlaysByBuffer.set(buffer, (overlaysByBuffer.get(buffer) ?? new Set<Overlay>()).add(this));
  }

  /** Whether text that is inserted at a position would be inside. */
  takesInsertionAt(position: number): boolean {
    return (
      (this.start < position || (this.start === position && !this.front.advances)) &&
      (position < this.end || (position === this.end && this.rear.advances))
    );
  }

  describe(): string {
    return this.buffer === undefined
      ? "overlay in no buffer"
      : `overlay from ${this.start} to ${this.end} in ${this.buffer.name}`;
  }

  override equals(other: Value, same: (a: Value, b: Value) => boolean): boolean {
    return (
      other instanceof Overlay &&
      this.front.equals(other.front) &&
      this.rear.equals(other.rear) &&
      same(listOf(this.properties), listOf(other.properties))
    );
  }
}

/** The newest first. */
export function hasOverlays(buffer: TextBuffer): boolean {
  return (overlaysByBuffer.get(buffer)?.size ?? 0) > 0;
}

export function overlaysOf(buffer: TextBuffer): Overlay[] {
  return [...(overlaysByBuffer.get(buffer) ?? [])].filter((overlay: Overlay) => overlay.buffer !== undefined).reverse();
}

/** Where two have one priority, the inner comes first. */
export function byPriority(image: Image, found: readonly Overlay[]): Overlay[] {
  const priority = ({ properties }: Overlay): number => {
    const given = lookUpProperty(image, properties, el("priority"));
    const primary = given instanceof Cons ? given.car : given;
    return typeof primary === "number" ? primary : 0;
  };
  return found.toSorted((a: Overlay, b: Overlay) => priority(b) - priority(a) || b.start - a.start || a.end - b.end);
}

export function overlaysAt(buffer: TextBuffer, position: number): Overlay[] {
  return overlaysOf(buffer).filter(({ start, end }: Overlay) => start <= position && position < end);
}

/** The nearest start or end of an overlay beyond a position, or else that end of the buffer. */
export function overlayBoundary(buffer: TextBuffer, position: number, direction: number): number {
  return overlaysOf(buffer)
    .flatMap(({ start, end }: Overlay) => [start, end])
    .filter((boundary: number) => (boundary - position) * direction > 0)
    .reduce(
      (a: number, b: number) => (direction > 0 ? Math.min(a, b) : Math.max(a, b)),
      direction > 0 ? buffer.end : buffer.start,
    );
}

function asOverlay(value: Value): Overlay {
  if (value instanceof Overlay) return value;
  throw wrongType("overlayp", value);
}

function place(overlay: Overlay, buffer: TextBuffer, start: Value, end: Value): Overlay {
  if (buffer.name === undefined) throw error`Attempt to put an overlay in a dead buffer`;
  const stray = [start, end].find((bound: Value) => bound instanceof Marker && bound.buffer !== buffer);
  if (stray !== undefined) throw signal("error", "Marker points into wrong buffer", stray);
  overlay.moveTo(buffer, asPosition(start), asPosition(end));
  return overlay;
}

overlays.defineFunction("overlayp", "object", (_, object) => object instanceof Overlay);
overlays.defineFunction(
  "make-overlay",
  "start end &optional buffer front-advance rear-advance",
  (image, start, end, buffer, front, rear) =>
    place(new Overlay(front !== NIL, rear !== NIL), asBuffer(image, buffer), start, end),
);
overlays.defineFunction("move-overlay", "overlay start end &optional buffer", (image, overlay, start, end, buffer) =>
  place(asOverlay(overlay), asBuffer(image, buffer === NIL ? (asOverlay(overlay).buffer ?? NIL) : buffer), start, end),
);
overlays.defineFunction("delete-overlay", "overlay", (_, overlay) => {
  asOverlay(overlay).moveTo(undefined, 1, 1);
  return NIL;
});
overlays.defineFunction("delete-all-overlays", "&optional buffer", (image, buffer) => {
  for (const overlay of overlaysOf(asBuffer(image, buffer))) overlay.moveTo(undefined, 1, 1);
  return NIL;
});
for (const field of ["start", "end", "buffer"] as const)
  overlays.defineFunction(
    `overlay-${field}`,
    "overlay",
    (_, overlay) => (asOverlay(overlay).buffer && asOverlay(overlay)[field]) ?? NIL,
  );
overlays.defineFunction("overlay-properties", "overlay", (_, overlay) => listOf(asOverlay(overlay).properties));
overlays.defineFunction("overlay-get", "overlay property", (image, overlay, name) =>
  lookUpProperty(image, asOverlay(overlay).properties, name),
);
overlays.defineFunction("overlay-put", "overlay property value", (_, overlay, name, value) => {
  asOverlay(overlay).properties = withProperty(asOverlay(overlay).properties, name, value);
  return value;
});
overlays.defineFunction("overlays-at", "position &optional sorted", (image, position, sorted) => {
  const found = overlaysAt(currentBuffer(image), asPosition(position));
  return listOf(sorted === NIL ? found : byPriority(image, found));
});
overlays.defineFunction("overlays-in", "start end", (image, first, last) => {
  const [buffer, from, to] = [currentBuffer(image), asPosition(first), asPosition(last)];
  const isInside = ({ start, end }: Overlay): boolean =>
    (from < end && start < to) || (start === end && (start === from || (start === to && to === buffer.end)));
  return listOf(overlaysOf(buffer).filter(isInside));
});
overlays.defineFunction("overlay-lists", "", (image) => list(listOf(overlaysOf(currentBuffer(image)))));
// It only tells Emacs where searches for overlays should be quickest.
overlays.defineFunction("overlay-recenter", "position", () => NIL);
for (const [way, direction] of Object.entries({ next: 1, previous: -1 }))
  overlays.defineFunction(`${way}-overlay-change`, "position", (image, position) =>
    overlayBoundary(currentBuffer(image), asPosition(position), direction),
  );
