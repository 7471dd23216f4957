// Motion over balanced expressions and comments, and the things at point. Only reading forward can tell a comment or a
// string for sure, so motion backward reads from the start of the buffer.

import { NIL, type Value } from "@situ-lisp/reader";
import { Cons, SimpleString, unsupportedError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFixnum } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asCount, asPosition } from "./buffer.ts";
import { buffersOf, currentBuffer } from "./current-buffer.ts";
import { skipWhile } from "./motion.ts";
import { syntaxClass } from "./syntax-table.ts";
import { SyntaxView } from "./syntax-view.ts";

export const expressions = new Section();

expressions.defineError("scan-error", "Scan error");

interface Token {
  readonly from: number;
  readonly to: number;
  readonly kind: "open" | "close" | "atom" | "comment";
  /** Set for a string or a comment that does not end by the limit. */
  readonly isCut?: boolean;
}

function tokenAt(view: SyntaxView, from: number, limit: number, seesComments: boolean): Token | undefined {
  const starter = seesComments ? view.commentStartAt(from, limit) : undefined;
  const terminator = view.terminatorAt(from);
  if (starter !== undefined || terminator !== undefined) {
    const end = starter ? view.skipComment(from, limit, starter) : view.endOfString(from + 1, limit, terminator ?? 0);
    return { from, to: end ?? limit, kind: starter ? "comment" : "atom", isCut: end === undefined };
  }
  if (view.startsSymbolAt(from)) return { from, to: view.endOfSymbol(from, limit), kind: "atom" };
  const kind = view.classAt(from);
  return kind === "(" || kind === ")" ? { from, to: from + 1, kind: kind === "(" ? "open" : "close" } : undefined;
}

function* tokensAfter(view: SyntaxView, start: number, limit: number, seesComments: boolean): Generator<Token> {
  for (let from = start; from < limit; ) {
    const token = tokenAt(view, from, limit, seesComments);
    if (token !== undefined) yield token;
    from = token?.to ?? from + 1;
  }
}

/** The nearest first. From inside a string or a comment, its text is read as if it were code. */
function tokensBefore(view: SyntaxView, position: number, seesComments: boolean): Token[] {
  const all: Token[] = [];
  for (let start: number | undefined = view.buffer.start; start !== undefined; ) {
    const from: number = start;
    start = undefined;
    for (const token of tokensAfter(view, from, position, seesComments)) {
      if (token.isCut) start = token.from + 1;
      if (!(token.isCut && token.kind === "comment")) all.push(token.isCut ? { ...token, to: token.from + 1 } : token);
    }
  }
  return all.reverse();
}

/** As `scan-lists`, or as `scan-sexps` if atoms count. */
function scan(image: Image, position: number, count: number, initialDepth: number, countsAtoms: boolean): Value {
  const view = new SyntaxView(image);
  const [start, edge] = [view.buffer.clamp(position), count > 0 ? view.buffer.end : view.buffer.start];
  if (count === 0) return start;
  // A program starts in a buffer of Emacs Lisp, but in no mode that would have set the variable.
  const seesComments =
    image.value(el("parse-sexp-ignore-comments")) !== NIL || view.buffer.syntax === buffersOf(image).lispSyntax;
  let [depth, left, opened] = [initialDepth, Math.abs(count), start];
  for (const { from, to, kind, isCut } of count > 0
    ? tokensAfter(view, start, edge, seesComments)
    : tokensBefore(view, start, seesComments)) {
    if (kind === "comment") continue;
    if (depth === 0) opened = count > 0 ? from : to - 1;
    if (isCut) throw signal("scan-error", "Unbalanced parentheses", opened, edge);
    if (kind !== "atom") depth += (kind === "open" ? 1 : -1) * Math.sign(count);
    if (depth < Math.min(0, initialDepth))
      throw signal("scan-error", "Containing expression ends prematurely", from, count > 0 ? to : from);
    if (depth === 0 && (countsAtoms || kind !== "atom") && --left === 0) return count > 0 ? to : from;
  }
  if (depth !== 0) throw signal("scan-error", "Unbalanced parentheses", opened, edge);
  return NIL;
}

/** Passes whitespace, and says whether it then passed a whole comment. */
function passComment(view: SyntaxView, direction: number): boolean {
  const { buffer } = view;
  const isBlank = (position: number): boolean =>
    view.classAt(position) === " " || (view.classAt(position) === ">" && buffer.at(position) === 10);
  if (direction > 0) {
    while (buffer.point < buffer.end && isBlank(buffer.point) && !view.commentStartAt(buffer.point, buffer.end))
      buffer.point++;
    const starter = view.commentStartAt(buffer.point, buffer.end);
    const end = starter && view.skipComment(buffer.point, buffer.end, starter);
    if (starter !== undefined) buffer.point = end ?? buffer.end;
    return end !== undefined;
  }
  let nearest: Token | undefined;
  for (; buffer.point > buffer.start; buffer.point--) {
    if (view.commentEndAt(buffer.point - 1, buffer.point) ?? view.commentEndAt(buffer.point - 2, buffer.point))
      nearest ??= tokensBefore(view, buffer.point, true).at(0);
    if (nearest?.kind === "comment" && nearest.to === buffer.point) {
      buffer.point = nearest.from;
      return true;
    }
    if (!isBlank(buffer.point - 1) || view.isQuoted(buffer.point - 1)) break;
  }
  return false;
}

expressions.defineFunction("forward-comment", "count", (image, count) => {
  const view = new SyntaxView(image);
  for (let left = Math.abs(asFixnum(count)); left > 0; left--)
    if (!passComment(view, Math.sign(asFixnum(count)))) return false;
  return true;
});
expressions.defineFunction("backward-prefix-chars", "", (image) => {
  const view = new SyntaxView(image);
  while (view.isPrefixAt(view.buffer.point - 1) && !view.isQuoted(view.buffer.point - 1)) view.buffer.point--;
  return NIL;
});
expressions.defineFunction("scan-sexps", "from count", (image, from, count) =>
  scan(image, asPosition(from), asFixnum(count), 0, true),
);

expressions.defineFunction("scan-lists", "from count depth", (image, from, count, depth) =>
  scan(image, asPosition(from), asFixnum(count), asFixnum(depth), false),
);

for (const [way, direction] of Object.entries({ forward: 1, backward: -1 })) {
  for (const unit of ["sexp", "list"]) {
    expressions.defineFunction(`${way}-${unit}`, "&optional count interactive", (image, given) => {
      const [buffer, count] = [currentBuffer(image), direction * asCount(given)];
      const found = scan(image, buffer.point, count, 0, unit === "sexp");
      buffer.point = found === NIL ? (count > 0 ? buffer.end : buffer.start) : asPosition(found);
      if (count < 0 && unit === "sexp") image.call(el("backward-prefix-chars"));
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
    throw unsupportedError`Situ knows a word, a symbol or a line at point, but no ${thing}`;
  const belongs = (code: number): boolean =>
    (thing === el("word") ? "w" : "w_").includes(syntaxClass(buffer.syntax, code));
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

expressions.markStandIns("forward-sexp", "backward-sexp", "bounds-of-thing-at-point", "thing-at-point");
