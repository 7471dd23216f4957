// The sizes of the one frame and its window. On a terminal a pixel is a character, and there are no decorations.
import { list, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, DoubleFloat, makeString } from "@situ-lisp/reader/internal";
import { asNatural } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asWindow, columns, rows } from "./frames.ts";

export const geometry = new Section();

/** Each key lists the functions that give one answer, whatever their arguments. */
const answers: Readonly<Record<string, () => Value>> = {
  "window-total-width window-pixel-width frame-text-cols frame-total-cols frame-text-width frame-native-width": () =>
    columns,
  // The frame's last line is the echo area, and the window's its mode line.
  "frame-text-lines frame-total-lines frame-text-height frame-native-height": () => rows + 1,
  "window-total-height window-pixel-height": () => rows,
  "window-body-height window-text-height": () => rows - 1,
  "frame-char-width frame-char-height line-pixel-height window-mode-line-height window-use-time": () => 1,
  "window-left-column window-top-line window-pixel-left window-pixel-top window-hscroll window-vscroll set-window-vscroll":
    () => 0,
  "window-header-line-height window-tab-line-height line-number-display-width tool-bar-pixel-width": () => 0,
  "window-bottom-divider-width window-right-divider-width window-scroll-bar-width window-scroll-bar-height": () => 0,
  "frame-bottom-divider-width frame-right-divider-width frame-scroll-bar-width frame-scroll-bar-height": () => 0,
  "frame-fringe-width frame-internal-border-width frame-child-frame-border-width tty-display-color-cells": () => 0,
  "window-normal-size frame-scale-factor": () => new DoubleFloat(1),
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

for (const name of ["window-body-width", "window-text-width"]) {
  geometry.defineFunction(name, "&optional window pixelwise", (image, window) => {
    const [left, right] = asWindow(image, window).margins;
    return columns - left - right;
  });
}

geometry.defineFunction("window-margins", "&optional window", (image, window) => {
  const [left, right] = asWindow(image, window).margins;
  return new Cons(left || NIL, right || NIL);
});

const narrowestText = 2;

geometry.defineFunction("set-window-margins", "window left &optional right", (image, given, ...widths) => {
  const window = asWindow(image, given);
  const [left, right] = widths.map((width: Value) => (width === NIL ? 0 : asNatural(width)));
  const changes =
    left + right <= columns - narrowestText && (left !== window.margins[0] || right !== window.margins[1]);
  if (changes) window.margins = [left, right];
  return changes;
});
