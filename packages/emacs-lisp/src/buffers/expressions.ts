// Motion over balanced expressions, and the things at point. A comment is what runs from class `<` to class `>`.
import { Cons, NIL, SimpleString, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFixnum } from "../support/arguments.ts";
import { error, signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asCount, asPosition, currentBuffer, type TextBuffer } from "./buffer.ts";
import { skipWhile } from "./motion.ts";

export const expressions = new Section();

expressions.defineError("scan-error", "Scan error");

interface Token {
  readonly from: number;
  readonly to: number;
  /** 1 for an opening bracket, -1 for a closing one, and 0 for a symbol or a string. */
  readonly nesting: number;
}

function classAt(buffer: TextBuffer, position: number): string | undefined {
  const code = buffer.at(position);
  return code === undefined ? undefined : buffer.syntax.classOf(code);
}

/** The first position from `start` on that fails a test. An escaped character always passes. */
function skipEscaped(buffer: TextBuffer, start: number, test: (position: number) => boolean): number {
  let position = start;
  while (position < buffer.end && (classAt(buffer, position) === "\\" || test(position)))
    position += classAt(buffer, position) === "\\" ? 2 : 1;
  return buffer.clamp(position);
}

function* tokens(buffer: TextBuffer, start: number, limit: number): Generator<Token> {
  for (let from = start, to = start + 1; from < limit; from = to++) {
    const kind = classAt(buffer, from);
    if (kind === "(" || kind === ")") yield { from, to, nesting: kind === "(" ? 1 : -1 };
    else if (kind === "<")
      to = skipWhile(buffer, from, buffer.end, (code: number) => buffer.syntax.classOf(code) !== ">");
    else if (kind === '"') {
      to = skipEscaped(buffer, to, (position: number) => buffer.at(position) !== buffer.at(from)) + 1;
      if (to > buffer.end) throw signal("scan-error", "Unbalanced parentheses", from, buffer.end);
      yield { from, to, nesting: 0 };
    } else if (kind === "w" || kind === "_" || kind === "\\") {
      to = skipEscaped(buffer, from, (position: number) => /[w_']/.test(classAt(buffer, position) ?? ""));
      yield { from, to, nesting: 0 };
    }
  }
}

/** As `scan-lists`, or as `scan-sexps` if atoms count. To go backward it reads from the start of the buffer. */
function scan(buffer: TextBuffer, start: number, count: number, initialDepth: number, countsAtoms: boolean): Value {
  if (count === 0) return start;
  const ahead = count > 0 ? tokens(buffer, start, buffer.end) : [...tokens(buffer, buffer.start, start)].reverse();
  let [depth, left, opened] = [initialDepth, Math.abs(count), start];
  for (const { from, to, nesting } of ahead) {
    if (depth === 0) opened = from;
    depth += nesting * Math.sign(count);
    if (depth < Math.min(0, initialDepth))
      throw signal("scan-error", "Containing expression ends prematurely", from, count > 0 ? to : from);
    if (depth === 0 && (countsAtoms || nesting !== 0) && --left === 0) return count > 0 ? to : from;
  }
  if (depth !== 0) throw signal("scan-error", "Unbalanced parentheses", opened, count > 0 ? buffer.end : buffer.start);
  return NIL;
}

expressions.defineFunction("scan-sexps", "from count", (image, from, count) =>
  scan(currentBuffer(image), asPosition(from), asFixnum(count), 0, true),
);

expressions.defineFunction("scan-lists", "from count depth", (image, from, count, depth) =>
  scan(currentBuffer(image), asPosition(from), asFixnum(count), asFixnum(depth), false),
);

for (const [way, direction] of Object.entries({ forward: 1, backward: -1 })) {
  for (const unit of ["sexp", "list"]) {
    expressions.defineFunction(`${way}-${unit}`, "&optional count interactive", (image, given) => {
      const [buffer, count] = [currentBuffer(image), direction * asCount(given)];
      const found = scan(buffer, buffer.point, count, 0, unit === "sexp");
      buffer.point = found === NIL ? (count > 0 ? buffer.end : buffer.start) : asPosition(found);
      while (count < 0 && unit === "sexp" && classAt(buffer, buffer.point - 1) === "'") buffer.point--;
      return unit === "sexp" ? NIL : buffer.point;
    });
  }
}

function boundsOf(image: Image, thing: Value): [from: number, to: number] | undefined {
  const buffer = currentBuffer(image);
  const { point } = buffer;
  if (thing === el("line"))
    return buffer.start === buffer.end
      ? undefined
      : [buffer.lineStart(Math.min(point, buffer.end - 1)), buffer.clamp(buffer.lineEnd(point) + 1)];
  if (thing !== el("word") && thing !== el("symbol"))
    throw error`Situ knows a word, a symbol or a line at point, but no ${thing}`;
  const belongs = (code: number): boolean => (thing === el("word") ? "w" : "w_").includes(buffer.syntax.classOf(code));
  const [from, to] = [skipWhile(buffer, point, buffer.start, belongs), skipWhile(buffer, point, buffer.end, belongs)];
  return from === to ? undefined : [from, to];
}

expressions.defineFunction("bounds-of-thing-at-point", "thing", (image, thing) => {
  const bounds = boundsOf(image, thing);
  return bounds === undefined ? NIL : new Cons(...bounds);
});

expressions.defineFunction("thing-at-point", "thing &optional no-properties", (image, thing) => {
  const bounds = boundsOf(image, thing);
  return bounds === undefined ? NIL : new SimpleString(currentBuffer(image).slice(...bounds));
});
