// As in Emacs's batch mode there is one frame, on a terminal that shows nothing, with one window and no minibuffer in use.

import { car, cdr, list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, makeString } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asPosition, TextBuffer } from "../buffers/buffer.ts";
import { liveBuffer } from "../buffers/buffers.ts";
import { buffersOf, currentBuffer } from "../buffers/current-buffer.ts";
import { asCharacter, asRecord } from "../support/arguments.ts";
import { wrongType } from "../support/errors.ts";
import { LispRecord, OpaqueObject } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const frames = new Section();

export const [columns, rows] = [80, 24];

abstract class DisplayObject extends OpaqueObject {
  readonly parameters = new Map<Value, Value>();
}

class Frame extends DisplayObject {
  get typeName(): string {
    return "frame";
  }

  describe(): string {
    return "frame F1";
  }
}

export class Window extends DisplayObject {
  dedication: Value = NIL;
  displayTable: Value = NIL;
  /** In columns, left and right. */
  margins: readonly [number, number] = [0, 0];

  constructor(public buffer: TextBuffer) {
    super();
  }

  get typeName(): string {
    return "window";
  }

  describe(): string {
    return `window 1 on ${this.buffer.name}`;
  }
}

const display = imageState((image: Image) => {
  const [frame, window] = [new Frame(), new Window(currentBuffer(image))];
  const parameters = {
    name: makeString("F1"),
    width: columns,
    height: rows + 1,
    "background-mode": el("dark"),
    "display-type": el("mono"),
    minibuffer: T,
  };
  for (const [name, value] of Object.entries(parameters)) frame.parameters.set(el(name), value);
  window.buffer = buffersOf(image).byName.get("*scratch*") ?? window.buffer;
  return { frame, window, terminal: new Map<Value, Value>() };
});

function asFrame(image: Image, value: Value): Frame {
  if (value === NIL || value instanceof Frame) return display(image).frame;
  throw wrongType("framep", value);
}

export function asWindow(image: Image, value: Value): Window {
  if (value !== NIL && !(value instanceof Window)) throw wrongType("window-live-p", value);
  const { window } = display(image);
  if (window.buffer.name === undefined) window.buffer = liveBuffer(image, image.call(el("other-buffer")));
  return window;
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
for (const name of ["windowp", "window-live-p", "window-valid-p"])
  frames.defineFunction(name, "object", (_, object) => object instanceof Window);
defineAnswers(
  "selected-frame window-frame next-frame previous-frame select-frame last-nonminibuffer-frame",
  (image) => display(image).frame,
);
defineAnswers("frame-list visible-frame-list", (image) => list(display(image).frame));
defineAnswers(
  "selected-window frame-selected-window frame-root-window frame-first-window next-window previous-window",
  (image) => asWindow(image, NIL),
);
defineAnswers("window-list window-list-1", (image) => list(asWindow(image, NIL)));
defineAnswers("minibuffer-depth recursion-depth", () => 0);
defineAnswers("window-prev-buffers window-next-buffers set-window-prev-buffers set-window-next-buffers", () => false);
defineAnswers("window-left-child window-top-child window-next-sibling window-prev-sibling", () => false);
// The window shows the whole of its buffer, so it cannot be scrolled.
defineAnswers("set-window-start set-window-hscroll", () => false);
defineAnswers("frame-visible-p", () => true);
defineAnswers("run-window-scroll-functions window-bump-use-time frame-focus tty-type", () => false);
defineAnswers("window-system window-parent window-minibuffer-p frame-parent minibuffer-window", () => false);
defineAnswers(
  "minibufferp active-minibuffer-window minibuffer-selected-window minibuffer-prompt current-message",
  () => false,
);
defineAnswers(
  "tty-display-color-p display-supports-face-attributes-p input-pending-p current-idle-time daemonp",
  () => false,
);
// There is nothing to draw, and no process can have been started.
defineAnswers(
  "redisplay redraw-display redraw-frame force-mode-line-update force-window-update recenter ding discard-input clear-face-cache",
  () => false,
);
defineAnswers("bury-buffer-internal set-buffer-redisplay", () => false);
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

frames.defineFunction("window-buffer", "&optional window", (image, window) => asWindow(image, window).buffer);
frames.defineFunction("set-window-buffer", "window buffer-or-name &optional keep-margins", (image, window, buffer) => {
  asWindow(image, window).buffer = liveBuffer(image, buffer);
  return NIL;
});
frames.defineFunction("get-buffer-window", "&optional buffer-or-name all-frames", (image, designator) => {
  const window = asWindow(image, NIL);
  return (
    window.buffer === (designator === NIL ? currentBuffer(image) : image.call(el("get-buffer"), designator)) && window
  );
});
frames.defineFunction("select-window", "window &optional no-record", (image, window) => {
  buffersOf(image).current = asWindow(image, window).buffer;
  return window;
});
for (const field of ["point", "start", "end"] as const)
  frames.defineFunction(
    `window-${field}`,
    "&optional window update",
    (image, window) => asWindow(image, window).buffer[field],
  );
frames.defineFunction("set-window-point", "window position", (image, window, position) => {
  const { buffer } = asWindow(image, window);
  buffer.point = buffer.clamp(asPosition(position));
  return position;
});
frames.defineFunction(
  "current-window-configuration",
  "&optional frame",
  (image) => new LispRecord([el("window-configuration"), asWindow(image, NIL).buffer, currentBuffer(image)]),
);
frames.defineFunction(
  "window-configuration-p",
  "object",
  (_, object) => object instanceof LispRecord && object.items[0] === el("window-configuration"),
);
frames.defineFunction(
  "set-window-configuration",
  "configuration &optional keep-frame keep-minibuffer",
  (image, configuration) => {
    const [, shown, current] = asRecord(configuration).items;
    if (shown instanceof TextBuffer) asWindow(image, NIL).buffer = shown;
    if (current instanceof TextBuffer && current.name !== undefined) buffersOf(image).current = current;
    return true;
  },
);

/** The terminal takes UTF-8. */
frames.defineFunction(
  "char-displayable-p",
  "character",
  (_, character) => asCharacter(character) < 128 || el("unicode"),
);

frames.defineFunction(
  "window-display-table",
  "&optional window",
  (image, window) => asWindow(image, window).displayTable,
);
frames.defineFunction("set-window-display-table", "window table", (image, window, table) => {
  asWindow(image, window).displayTable = table;
  return table;
});
frames.defineFunction("run-window-configuration-change-hook", "&optional frame", (image) =>
  image.call(el("run-hooks"), el("window-configuration-change-hook")),
);
frames.defineFunction("window-configuration-frame", "configuration", (image) => display(image).frame);

frames.defineAlias("compare-window-configurations", "equal");
frames.defineFunction("window-dedicated-p", "&optional window", (image, window) => asWindow(image, window).dedication);
frames.defineFunction("set-window-dedicated-p", "window flag", (image, window, flag) => {
  asWindow(image, window).dedication = flag;
  return flag;
});
