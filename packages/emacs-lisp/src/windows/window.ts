// The windows of the one frame, as data: a tree whose leaves show buffers, and the minibuffer's window beside it.
//
// Emacs's own window.el decides how to split, delete and resize. It writes the sizes that it wants into `requested`,
// for every window concerned, and then asks for the change; so this file only keeps the tree and installs those sizes.
// A window's position is not stored, but follows from the sizes of those before it.
import { NIL, type Value } from "@situ-lisp/reader";
import { DoubleFloat, makeString } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { Marker, type TextBuffer } from "../buffers/buffer.ts";
import { liveBuffer } from "../buffers/buffers.ts";
import { buffersOf, currentBuffer } from "../buffers/current-buffer.ts";
import { wrongType } from "../support/errors.ts";
import { OpaqueObject } from "../support/objects.ts";
import { el } from "../support/symbols.ts";

/** Of the frame, without the line of the minibuffer. */
export const [columns, rows] = [80, 24];

export type Axis = "height" | "width";
export type Extent = Readonly<Record<Axis, number>>;

export function axisOf(horizontal: Value): Axis {
  return horizontal === NIL ? "height" : "width";
}

/** All that a window configuration saves of a window. It is replaced and never changed, so saving it is free. */
export interface WindowState {
  /** Nothing for a window that holds others, or has been deleted. */
  readonly buffer: TextBuffer | undefined;
  /** Stale while the window is selected, since it then has its buffer's point. */
  readonly point: Marker;
  readonly parent: Window | undefined;
  readonly children: readonly Window[];
  /** Along which the children follow one another. */
  readonly axis: Axis;
  readonly size: Extent;
  /** As fractions of the parent's size. */
  readonly share: Extent;
  /** In columns, left and right. */
  readonly margins: readonly [number, number];
  readonly dedication: Value;
  readonly combinationLimit: Value;
  readonly displayTable: Value;
}

export class Window extends OpaqueObject {
  state: WindowState = {
    buffer: undefined,
    point: new Marker(),
    parent: undefined,
    children: [],
    axis: "height",
    size: { height: rows, width: columns },
    share: { height: 1, width: 1 },
    margins: [0, 0],
    dedication: NIL,
    combinationLimit: NIL,
    displayTable: NIL,
  };
  readonly parameters = new Map<Value, Value>();
  readonly requested: Record<"pixel" | "total" | "normal", Value> = { pixel: 0, total: 0, normal: NIL };
  readonly history: Record<"prev" | "next", Value> = { prev: NIL, next: NIL };
  useTime = 0;

  constructor(private readonly number: number) {
    super();
  }

  get typeName(): string {
    return "window";
  }

  get isLive(): boolean {
    return this.state.buffer !== undefined;
  }

  get isValid(): boolean {
    return this.isLive || this.state.children.length > 0;
  }

  describe(): string {
    return `window ${this.number}${this.isLive ? ` on ${this.state.buffer?.name}` : ""}`;
  }

  change(changes: Partial<WindowState>): void {
    this.state = { ...this.state, ...changes };
  }

  show(buffer: TextBuffer): void {
    this.change({ buffer, point: new Marker(buffer, buffer.point) });
  }

  adopt(children: readonly Window[]): void {
    this.change({ children });
    for (const child of children) child.change({ parent: this });
  }

  /** Itself and all that it holds, from top to bottom and left to right. */
  subtree(): Window[] {
    return [this, ...this.state.children.flatMap((child: Window) => child.subtree())];
  }

  discard(): void {
    this.change({ buffer: undefined, parent: undefined, children: [] });
  }

  /** Its top line, or its left column. */
  offset(axis: Axis): number {
    const { parent } = this.state;
    if (parent === undefined) return 0;
    const { children, axis: along } = parent.state;
    const earlier = along === axis ? children.slice(0, children.indexOf(this)) : [];
    return earlier.reduce((sum: number, { state }: Window) => sum + state.size[axis], parent.offset(axis));
  }

  /** Whether the requested sizes of its subtree fit together. */
  hasSoundRequests(axis: Axis): boolean {
    const { children, axis: along } = this.state;
    const own = Number(this.requested.pixel);
    if (children.length === 0) return own >= (axis === "width" ? 2 : 1);
    const sizes = children.map(({ requested }: Window) => Number(requested.pixel));
    const fits = along === axis ? sizes.reduce((a, b) => a + b) === own : sizes.every((size) => size === own);
    return fits && children.every((child: Window) => child.hasSoundRequests(axis));
  }

  grantRequests(axis: Axis): void {
    for (const window of this.subtree()) {
      const { requested, state } = window;
      const { normal } = requested;
      const share =
        normal instanceof DoubleFloat ? normal.value : typeof normal === "number" ? normal : state.share[axis];
      window.change({
        size: { ...state.size, [axis]: Number(requested.pixel) },
        share: { ...state.share, [axis]: share },
      });
    }
  }

  /** Its children keep their proportions. */
  stretch(size: Extent): void {
    const { children, axis, size: before } = this.state;
    this.change({ size });
    let left = size[axis];
    for (const child of children) {
      const part = child === children.at(-1) ? left : Math.round((child.state.size[axis] * size[axis]) / before[axis]);
      child.stretch({ ...size, [axis]: part });
      left -= part;
    }
  }
}

export class Layout {
  private made = 0;
  private clock = 0;
  root: Window = this.newWindow();
  selected: Window = this.root;
  private minibufferWindow: Window | undefined = undefined;
  /** The buffers of the prompts that are waiting for an answer, innermost last. */
  readonly prompts: TextBuffer[] = [];

  constructor(private readonly image: Image) {
    this.root.show(buffersOf(image).byName.get("*scratch*") ?? currentBuffer(image));
    this.touch(this.root);
  }

  /** Made on first use, so that other programs have no buffer for it. */
  get minibuffer(): Window {
    if (this.minibufferWindow === undefined) {
      this.minibufferWindow = this.newWindow();
      this.minibufferWindow.change({ size: { height: 1, width: columns } });
      this.minibufferWindow.show(this.minibufferAt(0));
    }
    return this.minibufferWindow;
  }

  isMinibuffer(window: Window): boolean {
    return window === this.minibufferWindow;
  }

  minibufferAt(depth: number): TextBuffer {
    return liveBuffer(this.image, this.image.call(el("get-buffer-create"), makeString(` *Minibuf-${depth}*`)));
  }

  newWindow(): Window {
    return new Window(++this.made);
  }

  leaves(): Window[] {
    return this.root.subtree().filter(({ isLive }: Window) => isLive);
  }

  /** A window learns that its buffer has been killed only when it is asked for it. */
  bufferOf(window: Window): TextBuffer {
    const { buffer } = window.state;
    if (buffer?.name !== undefined) return buffer;
    const other = liveBuffer(this.image, this.image.call(el("other-buffer")));
    window.show(other);
    window.change({ dedication: NIL });
    return other;
  }

  pointOf(window: Window): number {
    const buffer = this.bufferOf(window);
    return window === this.selected ? buffer.point : buffer.clamp(window.state.point.position);
  }

  touch(window: Window): void {
    window.useTime = ++this.clock;
  }

  /** It leaves the current buffer alone. */
  select(window: Window): void {
    if (window === this.selected) return;
    if (this.selected.isLive) this.selected.show(this.bufferOf(this.selected));
    this.bufferOf(window).point = this.pointOf(window);
    this.selected = window;
  }

  /** Gives `heir` the place and the size of `old` in the tree. */
  replace(old: Window, heir: Window): void {
    const { parent, size, share } = old.state;
    heir.change({ parent, share });
    heir.stretch(size);
    if (parent === undefined) this.root = heir;
    else parent.adopt(parent.state.children.map((child: Window) => (child === old ? heir : child)));
  }
}

export const layoutOf = imageState((image: Image) => new Layout(image));

/** Nil stands for the selected window, here and below. */
export function asWindow(image: Image, value: Value): Window {
  if (value === NIL) return layoutOf(image).selected;
  if (value instanceof Window) return value;
  throw wrongType("windowp", value);
}

export function asValidWindow(image: Image, value: Value): Window {
  if (value === NIL || (value instanceof Window && value.isValid)) return asWindow(image, value);
  throw wrongType("window-valid-p", value);
}

export function asLiveWindow(image: Image, value: Value): Window {
  if (value === NIL || (value instanceof Window && value.isLive)) return asWindow(image, value);
  throw wrongType("window-live-p", value);
}
