// As in Emacs's batch mode there is one frame, on a terminal that shows nothing.

import { car, cdr, list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, makeString } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asCharacter } from "../support/arguments.ts";
import { wrongType } from "../support/errors.ts";
import { OpaqueObject } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asWindow, columns, rows } from "./window.ts";

export const frames = new Section();

class Frame extends OpaqueObject {
  readonly parameters = new Map<Value, Value>();

  get typeName(): string {
    return "frame";
  }

  describe(): string {
    return "frame F1";
  }
}

const display = imageState(() => {
  const frame = new Frame();
  const parameters = {
    name: makeString("F1"),
    width: columns,
    height: rows + 1,
    "background-mode": el("dark"),
    "display-type": el("mono"),
    minibuffer: T,
  };
  for (const [name, value] of Object.entries(parameters)) frame.parameters.set(el(name), value);
  return { frame, terminal: new Map<Value, Value>() };
});

function asFrame(image: Image, value: Value): Frame {
  if (value === NIL || value instanceof Frame) return display(image).frame;
  throw wrongType("framep", value);
}

/** Defines functions whose answer does not depend on their arguments, since there is only one of what they could name. */
function defineAnswers(names: string, answer: (image: Image) => Value | boolean): void {
  for (const name of names.split(" ")) frames.defineFunction(name, "&rest arguments", (image) => answer(image));
}

frames.defineFunction("terminal-live-p", "object", (_, object) => object === NIL || object instanceof Frame);
defineAnswers("frame-terminal", (image) => display(image).frame);
defineAnswers("terminal-list", (image) => list(display(image).frame));
for (const name of ["framep", "frame-live-p"])
  frames.defineFunction(name, "object", (_, object) => object instanceof Frame);
defineAnswers(
  "selected-frame window-frame next-frame previous-frame select-frame tty-top-frame window-configuration-frame last-nonminibuffer-frame",
  (image) => display(image).frame,
);
defineAnswers("frame-list visible-frame-list", (image) => list(display(image).frame));
defineAnswers("set-window-start set-window-hscroll", () => false);
defineAnswers("frame-visible-p", () => true);
defineAnswers("run-window-scroll-functions face-font frame-focus tty-type", () => false);
defineAnswers("window-system frame-parent frame-ancestor-p minibuffer-selected-window current-message", () => false);
defineAnswers(
  "tty-display-color-p display-supports-face-attributes-p input-pending-p current-idle-time daemonp",
  () => false,
);
// There is nothing to draw, and no process can have been started.
defineAnswers(
  "redisplay redraw-display redraw-frame force-mode-line-update force-window-update recenter ding discard-input clear-face-cache",
  () => false,
);
defineAnswers("bury-buffer-internal set-buffer-redisplay raise-frame make-frame-visible", () => false);
defineAnswers("processp process-list get-process get-buffer-process", () => false);

const parameterTables: Readonly<Record<string, (image: Image, owner: Value) => Map<Value, Value>>> = {
  frame: (image, frame) => asFrame(image, frame).parameters,
  window: (image, window) => asWindow(image, window).parameters,
  terminal: (image) => display(image).terminal,
};
for (const [kind, tableOf] of Object.entries(parameterTables)) {
  frames.defineFunction(
    `${kind}-parameter`,
    "owner parameter",
    (image, owner, name) => tableOf(image, owner).get(name) ?? NIL,
  );
  frames.defineFunction(`${kind}-parameters`, "&optional owner", (image, owner) =>
    listOf([...tableOf(image, owner)].map((entry) => new Cons(...entry))),
  );
  frames.defineFunction(`set-${kind}-parameter`, "owner parameter value", (image, owner, name, value) => {
    tableOf(image, owner).set(name, value);
    return value;
  });
}
frames.defineFunction("modify-frame-parameters", "frame alist", (image, frame, alist) => {
  for (const pair of listItems(alist)) asFrame(image, frame).parameters.set(car(pair), cdr(pair));
  return NIL;
});

/** The terminal takes UTF-8. */
frames.defineFunction(
  "char-displayable-p",
  "character",
  (_, character) => asCharacter(character) < 128 || el("unicode"),
);

frames.defineFunction("run-window-configuration-change-hook", "&optional frame", (image) =>
  image.call(el("run-hooks"), el("window-configuration-change-hook")),
);
