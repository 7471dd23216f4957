// Making, choosing and killing buffers, and the forms that put things back as they were.

import { gensym, listOf, NIL, Source, T, type Value } from "@situ-lisp/reader";
import { Cons, makeString, textOfCodes } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { expandFileName } from "../loading/paths.ts";
import { evaluateSource, hasLexicalCookie } from "../loading/source-forms.ts";
import { asText } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { argsOutOfRange, error, signal, wrongType } from "../support/errors.ts";
import { isFunctionDesignator } from "../support/function-cells.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { asPosition, asRegion, Marker, TextBuffer } from "./buffer.ts";
import { buffersOf, currentBuffer, inBuffer } from "./current-buffer.ts";

export const buffers = new Section();

/** Nil stands for the current buffer. */
export function asBuffer(image: Image, value: Value): TextBuffer {
  if (value === NIL) return currentBuffer(image);
  if (value instanceof TextBuffer) return value;
  throw wrongType("bufferp", value);
}

function findBuffer(image: Image, designator: Value): TextBuffer | undefined {
  return designator instanceof TextBuffer ? designator : buffersOf(image).byName.get(asText(designator));
}

export function liveBuffer(image: Image, designator: Value): TextBuffer {
  const buffer = findBuffer(image, designator);
  if (buffer === undefined) throw error`No buffer named ${asText(designator)}`;
  if (buffer.name === undefined) throw error`Selecting deleted buffer`;
  return buffer;
}

function createBuffer(image: Image, name: string, inhibitHooks: Value = NIL): TextBuffer {
  if (name === "") throw error`Empty string for buffer name is not allowed`;
  const { byName, standardSyntax, listener } = buffersOf(image);
  const buffer = new TextBuffer(name, standardSyntax, listener);
  if (name.startsWith(" ")) buffer.locals.set(el("buffer-undo-list"), T);
  const directory = currentBuffer(image).locals.get(el("default-directory"));
  if (directory !== undefined) buffer.locals.set(el("default-directory"), directory);
  byName.set(name, buffer);
  buffer.runsKillHooks = inhibitHooks === NIL;
  return buffer;
}

function unusedName(image: Image, base: string): string {
  let name = base;
  for (let count = 2; buffersOf(image).byName.has(name); count++) name = `${base}<${count}>`;
  return name;
}

buffers.defineVariable("inhibit-read-only", () => NIL);

buffers.defineFunction("bufferp", "object", (_, object) => object instanceof TextBuffer);
buffers.defineFunction(
  "buffer-live-p",
  "object",
  (_, object) => object instanceof TextBuffer && object.name !== undefined,
);
buffers.defineFunction("current-buffer", "", (image) => currentBuffer(image));
buffers.defineFunction("buffer-list", "&optional frame", (image) => listOf([...buffersOf(image).byName.values()]));
buffers.defineFunction("buffer-file-name", "&optional buffer", (image, buffer) =>
  image.call(el("buffer-local-value"), el("buffer-file-name"), buffer),
);
buffers.defineFunction("get-buffer", "buffer-or-name", (image, designator) => findBuffer(image, designator) ?? NIL);
buffers.defineFunction(
  "get-buffer-create",
  "buffer-or-name &optional inhibit-hooks",
  (image, designator, inhibitHooks) =>
    findBuffer(image, designator) ?? createBuffer(image, asText(designator), inhibitHooks),
);
buffers.defineFunction("generate-new-buffer-name", "name &optional ignore", (image, name) =>
  makeString(unusedName(image, asText(name))),
);
buffers.defineFunction("generate-new-buffer", "name &optional inhibit-hooks", (image, name, inhibitHooks) =>
  createBuffer(image, unusedName(image, asText(name)), inhibitHooks),
);

buffers.defineFunction("buffer-name", "&optional buffer", (image, buffer) => {
  const { name } = asBuffer(image, buffer);
  return name !== undefined && makeString(name);
});

buffers.defineFunction("set-buffer", "buffer-or-name", (image, designator) => {
  buffersOf(image).current = liveBuffer(image, designator);
  return currentBuffer(image);
});

function mayKill(image: Image): boolean {
  if (image.call(el("run-hook-with-args-until-failure"), el("kill-buffer-query-functions")) === NIL) return false;
  image.call(el("run-hooks"), el("kill-buffer-hook"));
  return true;
}

buffers.defineFunction("rename-buffer", "name &optional unique", (image, given, unique) => {
  const { byName, current } = buffersOf(image);
  if (asText(given) === "") throw error`Empty string is invalid as a buffer name`;
  if (unique === NIL && (byName.get(asText(given)) ?? current) !== current)
    throw error`Buffer name ‘${asText(given)}’ is in use`;
  byName.delete(current.name ?? "");
  current.name = unusedName(image, asText(given));
  byName.set(current.name, current);
  return makeString(current.name);
});
buffers.defineFunction("other-buffer", "&optional buffer visible frame", (image, avoided) => {
  const { byName } = buffersOf(image);
  const other = [...byName].find(([name, buffer]) => buffer !== avoided && !name.startsWith(" "))?.[1];
  return other ?? byName.get("*scratch*") ?? createBuffer(image, "*scratch*");
});
buffers.defineFunction("get-file-buffer", "filename", (image, filename) => {
  const path = makeString(expandFileName(image, asText(filename)));
  return (
    [...buffersOf(image).byName.values()].find(({ locals }) =>
      equal(locals.get(el("buffer-file-name")) ?? NIL, path),
    ) ?? NIL
  );
});
// There are no indirect buffers.
buffers.defineFunction("buffer-base-buffer", "&optional buffer", (image, buffer) => asBuffer(image, buffer) && NIL);
buffers.defineFunction("kill-buffer", "&optional buffer-or-name", (image, designator) => {
  const state = buffersOf(image);
  const buffer =
    designator instanceof TextBuffer ? designator : designator === NIL ? state.current : liveBuffer(image, designator);
  if (buffer.name !== undefined && buffer.runsKillHooks && !inBuffer(image, buffer, () => mayKill(image))) return false;
  if (buffer.name === undefined) return false;
  state.byName.delete(buffer.name);
  buffer.name = undefined;
  buffer.locals.clear();
  if (state.current === buffer) state.current = state.byName.get("*scratch*") ?? createBuffer(image, "*scratch*");
  return true;
});

buffers.defineFunction("buffer-modified-p", "&optional buffer", (image, buffer) => asBuffer(image, buffer).modified);

buffers.defineFunction("set-buffer-modified-p", "flag", (image, flag) => {
  currentBuffer(image).modified = flag !== NIL;
  return NIL;
});

buffers.defineAlias("restore-buffer-modified-p", "set-buffer-modified-p");
buffers.defineFunction("buffer-modified-tick", "&optional buffer", (image, buffer) => asBuffer(image, buffer).tick);
buffers.defineFunction(
  "buffer-chars-modified-tick",
  "&optional buffer",
  (image, buffer) => asBuffer(image, buffer).characterTick,
);
buffers.defineFunction("barf-if-buffer-read-only", "&optional position", (image) => {
  if (image.value(el("buffer-read-only")) === NIL || image.value(el("inhibit-read-only")) !== NIL) return NIL;
  throw signal("buffer-read-only", currentBuffer(image));
});
buffers.defineFunction("buffer-enable-undo", "&optional buffer-or-name", (image, designator) => {
  const { locals } = designator === NIL ? currentBuffer(image) : liveBuffer(image, designator);
  if (locals.get(el("buffer-undo-list")) === T) locals.set(el("buffer-undo-list"), NIL);
  return NIL;
});
buffers.defineFunction("undo-boundary", "", (image) => {
  const { locals } = currentBuffer(image);
  const entries = locals.get(el("buffer-undo-list"));
  if (entries instanceof Cons && entries.car !== NIL) locals.set(el("buffer-undo-list"), new Cons(NIL, entries));
  return NIL;
});

function evaluateText(image: Image, buffer: TextBuffer, from: number, to: number, obeysCookie: boolean): Value {
  const source = new Source(buffer.name ?? "", textOfCodes(buffer.slice(from, to)));
  evaluateSource(image, source, obeysCookie ? hasLexicalCookie(source) : image.value(el("lexical-binding")) !== NIL);
  return NIL;
}

buffers.defineFunction(
  "eval-buffer",
  "&optional buffer-or-name print file unibyte allow-print",
  (image, designator) => {
    const buffer = designator === NIL ? currentBuffer(image) : liveBuffer(image, designator);
    return evaluateText(image, buffer, buffer.start, buffer.end, true);
  },
);

buffers.defineFunction("eval-region", "start end", (image, start, end) =>
  evaluateText(image, currentBuffer(image), ...asRegion(currentBuffer(image), start, end), false),
);

buffers.defineFunction("buffer-narrowed-p", "", (image) => currentBuffer(image).isNarrowed);

buffers.defineFunction("narrow-to-region", "start end", (image, start, end) => {
  const buffer = currentBuffer(image);
  const [from, to] = [asPosition(start), asPosition(end)].sort((a, b) => a - b);
  if (from < 1 || to > buffer.text.length + 1) throw argsOutOfRange(start, end);
  buffer.restrict(from, to);
  return NIL;
});

buffers.defineFunction("widen", "", (image) => {
  currentBuffer(image).widen();
  return NIL;
});

/** Defines `save-WHAT`. `save` notes how things stand in the current buffer, and returns what restores that. */
function defineSavingForm(what: string, save: (buffer: TextBuffer, image: Image) => () => void): void {
  const saver = `%save-${what}`;
  buffers.defineFunction(saver, "", (image) => {
    const buffer = currentBuffer(image);
    const restore = save(buffer, image);
    // No program sees this function, so it needs no description and no check of its arguments.
    return (): Value => {
      if (buffer.name !== undefined) restore();
      return NIL;
    };
  });
  buffers.defineSpecialForm(`save-${what}`, "&body forms", (_, forms) => {
    const restore = gensym("restore");
    return elisp`(core:let ((${restore} (${el(saver)}))) (unwind-protect (progn ${forms}) (core:funcall ${restore})))`;
  });
}

defineSavingForm("current-buffer", (buffer, image) => () => {
  buffersOf(image).current = buffer;
});

defineSavingForm("excursion", (buffer, image) => {
  const point = new Marker(buffer, buffer.point);
  return () => {
    buffersOf(image).current = buffer;
    buffer.point = buffer.clamp(point.position);
  };
});

defineSavingForm("restriction", (buffer) => {
  if (!buffer.isNarrowed) return () => buffer.widen();
  const [start, end] = [new Marker(buffer, buffer.start), new Marker(buffer, buffer.end, true)];
  return () => buffer.restrict(start.position, end.position);
});

buffers.defineMacro(
  "with-current-buffer",
  "buffer-or-name &body forms",
  (_, designator, forms) => elisp`(save-current-buffer (set-buffer ${designator}) ${forms})`,
);

function withNewBuffer(name: string, body: (buffer: Value) => Value): Value {
  const buffer = gensym("buffer");
  return elisp`(let ((${buffer} (generate-new-buffer ${name} t))) (unwind-protect ${body(buffer)} (kill-buffer ${buffer})))`;
}

buffers.defineMacro("with-temp-buffer", "&body forms", (_, forms) =>
  withNewBuffer(" *temp*", (buffer) => elisp`(with-current-buffer ${buffer} (progn ${forms}))`),
);

buffers.defineMacro("with-output-to-string", "&body forms", (_, forms) =>
  withNewBuffer(
    " *string-output*",
    (buffer) => elisp`(let ((standard-output ${buffer})) ${forms} (with-current-buffer ${buffer} (buffer-string)))`,
  ),
);

buffers.defineMacro("with-temp-file", "file &body forms", (_, file, forms) => {
  const name = gensym("file");
  const write = (buffer: Value): Value => elisp`(with-current-buffer ${buffer} (write-region nil nil ${name} nil 0))`;
  return elisp`(let ((${name} ${file})) ${withNewBuffer(" *temp file*", (buffer) => elisp`(prog1 (with-current-buffer ${buffer} (progn ${forms})) ${write(buffer)})`)})`;
});

buffers.defineFunction("set-buffer-major-mode", "buffer", (image, buffer) => {
  const mode = image.call(el("default-value"), el("major-mode"));
  if (isFunctionDesignator(image, mode)) inBuffer(image, asBuffer(image, buffer), () => image.toFunction(mode)());
  return NIL;
});
