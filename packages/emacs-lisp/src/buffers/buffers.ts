// Making, choosing and killing buffers, and the forms that put things back as they were.

import { gensym, listOf, makeString, NIL, Source, textOfCodes, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { evaluateSource, hasLexicalCookie } from "../loading/source-forms.ts";
import { asText } from "../support/arguments.ts";
import { argsOutOfRange, error, wrongType } from "../support/errors.ts";
import { emacsFunction, Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { asPosition, asRegion, buffersOf, currentBuffer, Marker, TextBuffer } from "./buffer.ts";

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

function createBuffer(image: Image, name: string): TextBuffer {
  if (name === "") throw error`Empty string for buffer name is not allowed`;
  const { byName, standardSyntax } = buffersOf(image);
  const buffer = new TextBuffer(name, standardSyntax);
  byName.set(name, buffer);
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
  (image, designator) => findBuffer(image, designator) ?? createBuffer(image, asText(designator)),
);
buffers.defineFunction("generate-new-buffer-name", "name", (image, name) =>
  makeString(unusedName(image, asText(name))),
);
buffers.defineFunction("generate-new-buffer", "name &optional inhibit-hooks", (image, name) =>
  createBuffer(image, unusedName(image, asText(name))),
);

buffers.defineFunction("buffer-name", "&optional buffer", (image, buffer) => {
  const { name } = asBuffer(image, buffer);
  return name !== undefined && makeString(name);
});

buffers.defineFunction("set-buffer", "buffer-or-name", (image, designator) => {
  buffersOf(image).current = liveBuffer(image, designator);
  return currentBuffer(image);
});

buffers.defineFunction("kill-buffer", "&optional buffer-or-name", (image, designator) => {
  const state = buffersOf(image);
  const buffer =
    designator instanceof TextBuffer ? designator : designator === NIL ? state.current : liveBuffer(image, designator);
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

buffers.defineFunction("set-buffer-multibyte", "flag", (_, flag) => {
  if (flag === NIL) throw error`Situ has no unibyte buffers`;
  return flag;
});

function evaluateText(image: Image, buffer: TextBuffer, from: number, to: number, obeysCookie: boolean): Value {
  const source = new Source(buffer.name ?? "", textOfCodes(buffer.slice(from, to)));
  evaluateSource(image, source, obeysCookie ? hasLexicalCookie(source) : image.value(el("lexical-binding")) !== NIL);
  return NIL;
}

buffers.defineFunction("eval-buffer", "&optional buffer-or-name", (image, designator) => {
  const buffer = designator === NIL ? currentBuffer(image) : liveBuffer(image, designator);
  return evaluateText(image, buffer, buffer.start, buffer.end, true);
});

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
    return emacsFunction(image, el(saver), "", () => {
      if (buffer.name !== undefined) restore();
      return NIL;
    });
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
