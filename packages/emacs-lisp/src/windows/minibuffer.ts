// Prompts. As in Emacs's batch mode, one reads a line of the standard input, unless a keyboard macro has keys left:
// then those edit the answer in a minibuffer.
import { listItems, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, makeString, type SimpleString } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { asBuffer } from "../buffers/buffers.ts";
import { currentBuffer, inBuffer } from "../buffers/current-buffer.ts";
import { evaluateWith } from "../evaluation/functions.ts";
import { hasWaitingEvents, runWaitingCommands } from "../keymaps/keyboard-macros.ts";
import { writeText } from "../printer/output.ts";
import { asFixnum, asString, asText } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { emacsFunction, Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { layoutOf } from "./window.ts";

export const minibuffer = new Section();

const pendingInput = imageState(() => ({ text: "" }));

/** The prompt goes to the standard output. */
function readLine(image: Image, prompt: Value): string {
  const pending = pendingInput(image);
  writeText(image, asText(prompt), T);
  while (!pending.text.includes("\n")) {
    const more = image.host.readInput();
    if (more === undefined && pending.text === "") throw signal("end-of-file", "Error reading from stdin");
    pending.text += more ?? "\n";
  }
  const [line] = pending.text.split("\n", 1);
  pending.text = pending.text.slice(line.length + 1);
  return line;
}

minibuffer.defineVariable("minibuffer-local-map", () => {
  const [enter, lineFeed, bell] = [13, 10, 7];
  return elisp`(keymap (${enter} . exit-minibuffer) (${lineFeed} . exit-minibuffer) (${bell} . abort-minibuffers))`;
});

function isMacroRunning(image: Image): boolean {
  return image.value(el("executing-kbd-macro")) !== NIL && hasWaitingEvents(image);
}

/** The prompt is a field of its own, which cannot be changed and does not spread to what is typed after it. */
function setUp(image: Image, prompt: Value, initial: Value, keymap: Value): void {
  const call = (name: string, ...args: Value[]): Value => image.call(el(name), ...args);
  image.bind(el("inhibit-read-only"), T, () => {
    call("erase-buffer");
    call(
      "insert",
      call("propertize", prompt, ...listItems(elisp`(field t front-sticky t rear-nonsticky t read-only t)`)),
    );
  });
  call("kill-all-local-variables");
  const [start, text] = [currentBuffer(image).point, initial instanceof Cons ? initial.car : initial];
  if (text !== NIL) call("insert", text);
  if (initial instanceof Cons) call("goto-char", start + Math.max(0, asFixnum(initial.cdr) - 1));
  call("use-local-map", keymap === NIL ? image.value(el("minibuffer-local-map")) : keymap);
  call("run-hooks", el("minibuffer-setup-hook"));
}

/** Runs commands until one throws to `exit`, or the keys run out. A throw of t is a quit. */
function edit(image: Image): void {
  const commands = emacsFunction(image, el("recursive-edit"), "", () => {
    runWaitingCommands(image);
    return NIL;
  });
  const editing = elisp`(let (this-command real-this-command last-command real-last-command prefix-arg current-prefix-arg)
                          (unwind-protect (catch 'exit (funcall '${commands})) (run-hooks 'minibuffer-exit-hook)))`;
  const thrown = evaluateWith(image, editing, T);
  if (thrown === T) throw signal("quit");
  if (typeof thrown === "function") thrown();
}

function readByKeys(image: Image, prompt: Value, initial: Value, keymap: Value): SimpleString {
  const layout = layoutOf(image);
  if (layout.prompts.length > 0 && image.value(el("enable-recursive-minibuffers")) === NIL)
    throw error`Command attempted to use minibuffer while in minibuffer`;
  const configuration = image.call(el("current-window-configuration"));
  const buffer = layout.minibufferAt(layout.prompts.length + 1);
  layout.prompts.push(buffer);
  try {
    layout.minibuffer.show(buffer);
    image.call(el("select-window"), layout.minibuffer, T);
    setUp(image, prompt, initial, keymap);
    edit(image);
    image.call(el("set-buffer"), buffer);
    return asString(image.call(el("minibuffer-contents-no-properties")));
  } finally {
    layout.prompts.pop();
    layout.minibuffer.show(layout.prompts.at(-1) ?? layout.minibufferAt(0));
    image.call(el("set-window-configuration"), configuration);
  }
}

function remember(image: Image, history: Value, answer: SimpleString): void {
  const name = history === NIL ? el("minibuffer-history") : history instanceof Cons ? history.car : history;
  if (name === T || answer.length === 0 || image.value(el("history-add-new-input")) === NIL) return;
  if (image.call(el("boundp"), name) === NIL) image.call(el("set"), name, NIL);
  image.call(el("add-to-history"), name, answer);
}

interface Question {
  readonly prompt: Value;
  readonly initial: Value;
  readonly keymap: Value;
  readonly history: Value;
  readonly defaults: Value;
}

function ask(image: Image, { prompt, initial, keymap, history, defaults }: Question): SimpleString {
  if (image.value(el("inhibit-interaction")) !== NIL) throw signal("inhibited-interaction");
  if (!isMacroRunning(image)) return makeString(readLine(image, prompt));
  const answer = image.bind(el("minibuffer-default"), defaults, () => readByKeys(image, prompt, initial, keymap));
  remember(image, history, answer);
  return answer;
}

function answerOr(answer: SimpleString, defaults: Value): Value {
  return answer.length === 0 && defaults !== NIL ? (defaults instanceof Cons ? defaults.car : defaults) : answer;
}

const plainQuestion = { initial: NIL, keymap: NIL, history: NIL, defaults: NIL };

minibuffer.defineFunction(
  "read-from-minibuffer",
  "prompt &optional initial keymap read history default inherit",
  (image, prompt, initial, keymap, reads, history, defaults) => {
    const answer = ask(image, { prompt, initial, keymap, history, defaults });
    return reads === NIL ? answer : image.call(el("read"), answerOr(answer, defaults));
  },
);
minibuffer.defineFunction(
  "read-string",
  "prompt &optional initial history default inherit",
  (image, prompt, initial, history, defaults) =>
    answerOr(ask(image, { prompt, initial, keymap: NIL, history, defaults }), defaults),
);
minibuffer.defineFunction(
  "completing-read",
  "prompt collection &optional predicate require-match initial history default inherit",
  (image, ...args) => {
    const reader = image.cell(el("completing-read-function")).value ?? el("completing-read-default");
    return reader === el("completing-read-default") && !isMacroRunning(image)
      ? answerOr(ask(image, { ...plainQuestion, prompt: args[0] }), args[6])
      : image.toFunction(reader)(...args);
  },
);
minibuffer.defineFunction("yes-or-no-p", "prompt", (image, given) => {
  for (;;) {
    const prompt = makeString(`${asText(given)}(yes or no) `);
    const answer = asText(ask(image, { ...plainQuestion, prompt, history: T }));
    if (answer === "yes" || answer === "no") return answer === "yes";
  }
});

minibuffer.defineFunction("minibuffer-depth", "", (image) => layoutOf(image).prompts.length);
minibuffer.defineAlias("recursion-depth", "minibuffer-depth");
minibuffer.defineFunction("active-minibuffer-window", "", (image) => {
  const layout = layoutOf(image);
  return layout.prompts.length > 0 && layout.minibuffer;
});
minibuffer.defineFunction("minibufferp", "&optional buffer-or-name live", (image, designator, mustBeLive) => {
  const buffer = asBuffer(image, designator === NIL ? NIL : image.call(el("get-buffer"), designator));
  return mustBeLive === NIL ? /^ \*Minibuf-\d+\*$/.test(buffer.name ?? "") : layoutOf(image).prompts.includes(buffer);
});
for (const name of ["innermost-minibuffer-p", "minibuffer-innermost-command-loop-p"])
  minibuffer.defineFunction(
    name,
    "&optional buffer",
    (image, buffer) => layoutOf(image).prompts.at(-1) === asBuffer(image, buffer),
  );

function promptEnd(image: Image): Value {
  const buffer = currentBuffer(image);
  const hasPrompt =
    layoutOf(image).prompts.includes(buffer) && image.call(el("get-char-property"), buffer.start, el("field")) !== NIL;
  return hasPrompt ? image.call(el("field-end"), buffer.start) : buffer.start;
}

minibuffer.defineFunction("minibuffer-prompt-end", "", promptEnd);
minibuffer.defineFunction("minibuffer-prompt", "", (image) => {
  const buffer = layoutOf(image).prompts.at(-1);
  return (
    buffer !== undefined &&
    inBuffer(image, buffer, () => image.call(el("buffer-substring-no-properties"), 1, promptEnd(image)))
  );
});
for (const suffix of ["", "-no-properties"])
  minibuffer.defineFunction(`minibuffer-contents${suffix}`, "", (image) =>
    image.call(el(`buffer-substring${suffix}`), promptEnd(image), currentBuffer(image).end),
  );
for (const [name, value] of [
  ["exit-recursive-edit", NIL],
  ["abort-recursive-edit", T],
  ["abort-minibuffers", T],
] as const)
  minibuffer.defineFunction(name, "", (image) => {
    if (layoutOf(image).prompts.length === 0) throw signal("user-error", "No recursive edit is in progress");
    return image.call(el("throw"), el("exit"), value);
  });
