// Running commands by their keys. With no keyboard, a keyboard macro is the only source of them.

import { cdr, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, GeneralVector, SimpleString, startsWith, unsupportedError } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asCount } from "../buffers/buffer.ts";
import { asArray } from "../sequences/elements.ts";
import { signal } from "../support/errors.ts";
import { indirectFunction } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { describeKeys, eventsOf, keySequence } from "./events.ts";
import { keymapOf } from "./keymap.ts";

export const keyboardMacros = new Section();

const input = imageState(() => ({ waiting: [] as Value[], commandKeys: [] as Value[] }));

function nextEvent(image: Image): Value | undefined {
  const unread = image.value(el("unread-command-events"));
  if (!(unread instanceof Cons)) return input(image).waiting.shift();
  image.setValue(el("unread-command-events"), unread.cdr);
  return startsWith(unread.car, T) ? cdr(unread.car) : unread.car;
}

/** Takes events until they make a whole key, and gives its binding. Nothing if the events run out. */
function readKey(image: Image): Value | undefined {
  const keys: Value[] = [];
  for (let event = nextEvent(image); event !== undefined; event = nextEvent(image)) {
    keys.push(event);
    const binding = image.call(el("key-binding"), new GeneralVector(keys), T, T);
    if (keymapOf(image, binding) !== undefined) continue;
    input(image).commandKeys = keys;
    image.setValue(el("last-command-event"), event);
    return binding;
  }
  return undefined;
}

/** The command at hand becomes the last one, unless it has only given a prefix argument to the next. */
function endCommand(image: Image): void {
  for (const real of ["", "real-"]) {
    const current = el(`${real}this-command`);
    if (image.value(el("prefix-arg")) === NIL) image.setValue(el(`${real}last-command`), image.value(current));
    image.setValue(current, NIL);
  }
}

function runCommand(image: Image, binding: Value): void {
  const [get, set] = [
    (name: string) => image.value(el(name)),
    (name: string, value: Value) => image.setValue(el(name), value),
  ];
  const remapped = image.call(el("command-remapping"), binding);
  set("this-original-command", binding);
  for (const name of ["this-command", "real-this-command"]) set(name, remapped === NIL ? binding : remapped);
  image.call(el("run-hooks"), el("pre-command-hook"));
  const command = get("this-command");
  if (command === NIL) throw signal("user-error", `${describeKeys(input(image).commandKeys)} is undefined`);
  image.call(el("undo-boundary"));
  set("current-prefix-arg", get("prefix-arg"));
  set("prefix-arg", NIL);
  const definition = indirectFunction(image, command);
  if (definition instanceof SimpleString || definition instanceof GeneralVector) execute(image, definition);
  else image.call(el("call-interactively"), command);
  image.call(el("run-hooks"), el("post-command-hook"));
  endCommand(image);
}

export function hasWaitingEvents(image: Image): boolean {
  return input(image).waiting.length > 0 || image.value(el("unread-command-events")) instanceof Cons;
}

export function runWaitingCommands(image: Image): void {
  endCommand(image);
  for (let binding = readKey(image); binding !== undefined; binding = readKey(image)) runCommand(image, binding);
}

function execute(image: Image, macro: Value): void {
  const state = input(image);
  const outer = state.waiting;
  state.waiting = eventsOf(asArray(macro));
  try {
    image.bind(el("executing-kbd-macro"), macro, () => runWaitingCommands(image));
  } finally {
    state.waiting = outer;
  }
}

keyboardMacros.defineFunction("execute-kbd-macro", "macro &optional count", (image, macro, count) => {
  // A count of 0 means until there is an error.
  for (let left = asCount(count) || Infinity; left > 0; left--) execute(image, indirectFunction(image, macro));
  return NIL;
});
for (const name of ["read-event", "read-char", "read-char-exclusive"]) {
  keyboardMacros.defineFunction(name, "&optional prompt inherit seconds", (image, _prompt, _inherit, seconds) => {
    const event = nextEvent(image);
    if (event === undefined && seconds === NIL) throw unsupportedError`Situ has no keyboard to read an event from`;
    return event ?? NIL;
  });
}
for (const name of [
  "this-command-keys-vector",
  "this-single-command-keys",
  "this-single-command-raw-keys",
  "recent-keys",
])
  keyboardMacros.defineFunction(
    name,
    "&optional commands",
    (image) => new GeneralVector([...input(image).commandKeys]),
  );
keyboardMacros.defineFunction("this-command-keys", "", (image) => keySequence(input(image).commandKeys));
keyboardMacros.defineFunction("set--this-command-keys", "keys", (image, keys) => {
  input(image).commandKeys = eventsOf(keys);
  return NIL;
});
keyboardMacros.defineFunction("clear-this-command-keys", "&optional keep-record", (image) => {
  input(image).commandKeys = [];
  return NIL;
});
