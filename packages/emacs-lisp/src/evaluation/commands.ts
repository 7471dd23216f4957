// Commands: functions with an `interactive` form, which says how to get their arguments.

import { car, cdr, type LispFunction, list, listItems, NIL, T, type Value } from "@situ-lisp/reader";
import {
  Cons,
  GeneralVector,
  LispSymbol,
  makeString,
  SimpleString,
  startsWith,
  unsupportedError,
} from "@situ-lisp/reader/internal";
import { captureBacktrace, type Image } from "@situ-lisp/runtime/internal";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { asText } from "../support/arguments.ts";
import { wrongType } from "../support/errors.ts";
import { indirectFunction, isAutoload, isLambdaList } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { evaluateWith } from "./functions.ts";

export const commands = new Section();

/** Of the functions that have no name. That of a named one is a property of the name. */
const interactiveForms = new WeakMap<LispFunction, Value>();

commands.defineFunction("%command", "function form", (image, made, form) => {
  interactiveForms.set(image.toFunction(made), form);
  return made;
});

/** The library's own commands, by how they get their arguments. */
const libraryCommands: Readonly<Record<string, string>> = {
  "": "ignore widen erase-buffer back-to-indentation eval-buffer buffer-enable-undo exit-recursive-edit abort-recursive-edit abort-minibuffers",
  p: "self-insert-command upcase-word downcase-word capitalize-word delete-char delete-backward-char backward-delete-char",
  "^p": "forward-char backward-char forward-word backward-word forward-line beginning-of-line end-of-line forward-list backward-list",
  "*P": "delete-horizontal-space",
  "*p": "newline",
  P: "recenter",
  r: "delete-region narrow-to-region eval-region upcase-region downcase-region capitalize-region upcase-initials-region",
  "sSearch: ": "search-forward search-backward re-search-forward re-search-backward",
  "nGoto char: ": "goto-char",
};

for (const [specification, names] of Object.entries(libraryCommands))
  for (const name of names.split(" "))
    commands.defineProperty(name, "interactive-form", () => list(el("interactive"), makeString(specification)));

function interactiveForm(image: Image, designator: Value): Value {
  const definition = indirectFunction(image, designator);
  if (isAutoload(definition)) image.call(el("autoload-do-load"), definition, designator);
  const named =
    designator instanceof LispSymbol && definition !== NIL
      ? image.call(el("function-get"), designator, el("interactive-form"))
      : NIL;
  if (named !== NIL) return named;
  if (typeof definition === "function") return interactiveForms.get(definition) ?? NIL;
  return (
    (isLambdaList(definition)
      ? listItems(definition).find((form: Value) => startsWith(form, el("interactive")))
      : NIL) ?? NIL
  );
}

commands.defineFunction("interactive-form", "command", (image, designator) => {
  const form = interactiveForm(image, designator);
  return form === NIL ? NIL : list(el("interactive"), car(cdr(form)));
});
commands.defineFunction("command-modes", "command", (image, designator) =>
  cdr(cdr(interactiveForm(image, designator))),
);
commands.defineFunction(
  "commandp",
  "function &optional for-call-interactively",
  (image, designator, mustBeFunction) => {
    const definition = indirectFunction(image, designator);
    if (definition instanceof SimpleString || definition instanceof GeneralVector) return mustBeFunction === NIL;
    if (isAutoload(definition)) return (listItems(definition)[3] ?? NIL) !== NIL;
    return interactiveForm(image, designator) !== NIL;
  },
);

function prefixValue(raw: Value): Value {
  if (raw === el("-")) return -1;
  const number = raw instanceof Cons ? raw.car : raw;
  return typeof number === "number" ? number : 1;
}

commands.defineFunction("prefix-numeric-value", "raw", (_, raw) => prefixValue(raw));

/** By the letter that starts a line of the specification. The rest of the line is a prompt. */
const argumentSources: Readonly<Record<string, ((image: Image, prompt: Value) => Value[]) | undefined>> = {
  i: () => [NIL],
  p: (image) => [prefixValue(image.value(el("current-prefix-arg")))],
  P: (image) => [image.value(el("current-prefix-arg"))],
  d: (image) => [currentBuffer(image).point],
  m: (image) => [image.call(el("marker-position"), image.call(el("mark-marker")))],
  r: (image) => [image.call(el("region-beginning")), image.call(el("region-end"))],
  s: (image, prompt) => [image.call(el("read-string"), prompt)],
  M: (image, prompt) => [image.call(el("read-string"), prompt)],
  n: (image, prompt) => [image.call(el("string-to-number"), image.call(el("read-string"), prompt))],
};

const CALLED = el("%called-interactively");

function callWith(image: Image, command: Value, args: readonly Value[]): Value {
  const definition = indirectFunction(image, command);
  const name = typeof definition === "function" ? (definition.description?.name ?? NIL) : NIL;
  return image.bind(CALLED, name, () => image.toFunction(command)(...args));
}

commands.defineVariable("%called-interactively", () => NIL);
commands.defineFunction("funcall-interactively", "function &rest arguments", callWith);
/** In batch mode no call counts as `interactive`. */
commands.defineFunction(
  "called-interactively-p",
  "&optional kind",
  (image, kind) =>
    kind !== el("interactive") &&
    image.value(CALLED) !== NIL &&
    captureBacktrace(image).find(({ name }) => name !== undefined)?.name === image.value(CALLED),
);
commands.defineFunction("call-interactively", "command &optional record keys", (image, command) => {
  const form = interactiveForm(image, command);
  if (form === NIL) throw wrongType("commandp", command);
  const specification = car(cdr(form));
  if (!(specification instanceof SimpleString))
    return callWith(image, command, listItems(evaluateWith(image, specification, T)));
  if (/^[@^]*\*/.test(asText(specification))) image.call(el("barf-if-buffer-read-only"));
  const lines = asText(specification)
    .replace(/^[*@^]+/, "")
    .split("\n")
    .filter(Boolean);
  const args = lines.flatMap((line: string): Value[] => {
    const source = argumentSources[line[0]];
    if (source === undefined) throw unsupportedError`Situ cannot ask for the arguments of ${command}`;
    return source(image, makeString(line.slice(1)));
  });
  return callWith(image, command, args);
});
