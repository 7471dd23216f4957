// The sizes of the one frame and its windows. On a terminal a pixel is a character, and there are no decorations.
import { list, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, DoubleFloat, makeString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { positionOr } from "../buffers/buffer.ts";
import { columnAfter } from "../strings/width.ts";
import { asNatural } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asLiveWindow, asValidWindow, axisOf, columns, layoutOf, rows, type Window } from "./window.ts";

export const geometry = new Section();

/** Each key lists the functions that give one answer, whatever their arguments. */
const answers: Readonly<Record<string, () => Value>> = {
  "frame-text-cols frame-total-cols frame-text-width frame-native-width": () => columns,
  // The frame's last line is the echo area.
  "frame-text-lines frame-total-lines frame-text-height frame-native-height": () => rows + 1,
  "frame-char-width frame-char-height line-pixel-height": () => 1,
  "window-hscroll window-vscroll set-window-vscroll": () => 0,
  "window-header-line-height window-tab-line-height line-number-display-width tool-bar-pixel-width": () => 0,
  "window-bottom-divider-width window-right-divider-width window-scroll-bar-width window-scroll-bar-height": () => 0,
  "frame-bottom-divider-width frame-right-divider-width frame-scroll-bar-width frame-scroll-bar-height": () => 0,
  "frame-fringe-width frame-internal-border-width frame-child-frame-border-width tty-display-color-cells": () => 0,
  "frame-scale-factor": () => new DoubleFloat(1),
  "frame-position": () => new Cons(0, 0),
  "window-fringes": () => list(0, 0, NIL, NIL),
  "window-scroll-bars": () => list(NIL, 0, T, NIL, 0, T, NIL),
  "set-window-fringes set-window-scroll-bars": () => NIL,
  // Nothing is ever drawn, so no text has a place on the screen.
  "pos-visible-in-window-p posn-at-point window-line-height": () => NIL,
  "format-mode-line": () => makeString(""),
};

for (const [names, answer] of Object.entries(answers))
  for (const name of names.split(" ")) geometry.defineFunction(name, "&rest arguments", answer);

function modeLineHeight(image: Image, window: Window): number {
  return Number(!layoutOf(image).isMinibuffer(window));
}

function bodyWidth(window: Window): number {
  const { size, margins } = window.state;
  // A column divides it from a neighbour to the right.
  const divider = Number(window.offset("width") + size.width < columns);
  return size.width - margins[0] - margins[1] - divider;
}

const measures: Readonly<Record<string, (window: Window, image: Image) => number>> = {
  "window-total-width window-pixel-width": ({ state }) => state.size.width,
  "window-total-height window-pixel-height": ({ state }) => state.size.height,
  "window-left-column window-pixel-left": (window) => window.offset("width"),
  "window-top-line window-pixel-top": (window, image) =>
    layoutOf(image).isMinibuffer(window) ? rows : window.offset("height"),
  "window-body-width window-text-width": bodyWidth,
  "window-body-height window-text-height": (window, image) => window.state.size.height - modeLineHeight(image, window),
  "window-mode-line-height": (window, image) => modeLineHeight(image, window),
};

for (const [names, measure] of Object.entries(measures))
  for (const name of names.split(" "))
    geometry.defineFunction(name, "&optional window unit", (image, window) =>
      measure(asValidWindow(image, window), image),
    );

geometry.defineFunction(
  "window-normal-size",
  "&optional window horizontal",
  (image, window, horizontal) => new DoubleFloat(asValidWindow(image, window).state.share[axisOf(horizontal)]),
);

/** The longest line and the number of lines, none of which is wrapped. */
geometry.defineFunction(
  "window-text-pixel-size",
  "&optional window from to width-limit height-limit with-mode-line",
  (image, given, from, to, widthLimit, heightLimit, withModeLine) => {
    const window = asLiveWindow(image, given);
    const buffer = layoutOf(image).bufferOf(window);
    const [start, end] = [from === T ? NIL : from, to === T ? NIL : to];
    const codes = buffer.slice(
      buffer.clamp(positionOr(start, buffer.start)),
      buffer.clamp(positionOr(end, buffer.end)),
    );
    const widths = [0];
    for (const code of codes) widths.push(code === 10 ? 0 : columnAfter(widths.pop() ?? 0, code));
    if (codes.length === 0 || codes.at(-1) === 10) widths.pop();
    const limited = (size: number, limit: Value): number => (typeof limit === "number" ? Math.min(size, limit) : size);
    return new Cons(
      limited(
        widths.reduce((a: number, b: number) => Math.max(a, b), 0),
        widthLimit === NIL ? bodyWidth(window) : widthLimit,
      ),
      limited(widths.length, heightLimit) + (withModeLine === NIL ? 0 : modeLineHeight(image, window)),
    );
  },
);

geometry.defineFunction("window-margins", "&optional window", (image, window) => {
  const [left, right] = asLiveWindow(image, window).state.margins;
  return new Cons(left || NIL, right || NIL);
});

const narrowestText = 2;

geometry.defineFunction("set-window-margins", "window left &optional right", (image, given, ...widths) => {
  const window = asLiveWindow(image, given);
  const { size, margins } = window.state;
  const [left, right] = widths.map((width: Value) => (width === NIL ? 0 : asNatural(width)));
  const changes = left + right <= size.width - narrowestText && (left !== margins[0] || right !== margins[1]);
  if (changes) window.change({ margins: [left, right] });
  return changes;
});
