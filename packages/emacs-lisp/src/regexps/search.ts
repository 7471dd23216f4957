// Searching strings and buffers, and the record of the last match.

import { NIL, type Value } from "@situ-lisp/reader";
import type { Codes } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import type { TextBuffer } from "../buffers/buffer.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { SyntaxView } from "../buffers/syntax-view.ts";
import { carrierText, multibyteCodes } from "../support/annotations.ts";
import { asString } from "../support/arguments.ts";
import { el } from "../support/symbols.ts";
import { type Bounds, findMatch, type Subject, unmatched } from "./matcher.ts";
import { parseRegexp } from "./parse.ts";
import { compileRegexp, type Program } from "./program.ts";

export interface MatchData {
  /** Indices into a string, or positions in `buffer`. */
  readonly bounds: Bounds;
  readonly buffer?: TextBuffer | undefined;
}

export const matchStateOf = imageState((): { last: MatchData } => ({ last: { bounds: [] } }));

const programsOf = imageState(() => ({ folding: new Map<string, Program>(), exact: new Map<string, Program>() }));
const mostCachedPrograms = 256;
const CASE_FOLD_SEARCH = el("case-fold-search");
const LOOKUP_PROPERTIES = el("parse-sexp-lookup-properties");

function programFor(image: Image, regexp: string): Program {
  const foldCase = image.value(CASE_FOLD_SEARCH) !== NIL;
  const programs = foldCase ? programsOf(image).folding : programsOf(image).exact;
  let program = programs.get(regexp);
  if (program === undefined) {
    if (programs.size === mostCachedPrograms) programs.clear();
    program = compileRegexp(parseRegexp(regexp), foldCase);
    programs.set(regexp, program);
  }
  return program;
}

/** The first match from `start` on. It leaves the match data alone. */
export function searchString(image: Image, regexp: string, codes: Codes, start: number): Bounds | undefined {
  const { syntax } = currentBuffer(image);
  const subject: Subject = {
    text: codes,
    start: 0,
    end: codes.length,
    limit: codes.length,
    point: unmatched,
    syntax,
  };
  return findMatch(programFor(image, regexp), subject, start, codes.length);
}

export function shiftBounds(bounds: Bounds, offset: number): Bounds {
  return bounds.map((bound: number) => (bound === unmatched ? bound : bound + offset));
}

/** As in Emacs, a character class heeds the syntax properties that there are, but does not have a mode set more. */
function viewFor(image: Image, regexp: string): SyntaxView | undefined {
  const asksForSyntax = /\\[sSwWbB<>_]/.test(regexp);
  return asksForSyntax || /\[:(space|word):]/.test(regexp) ? new SyntaxView(image, asksForSyntax) : undefined;
}

/** The first match in the current buffer that starts from `first` to `last`, and ends by `limit`. */
export function searchBuffer(
  image: Image,
  regexp: string,
  first: number,
  last: number,
  limit: number,
): Bounds | undefined {
  const view = image.value(LOOKUP_PROPERTIES) === NIL ? undefined : viewFor(image, regexp);
  const { text, start, end, point, syntax } = currentBuffer(image);
  const subject: Subject = {
    text,
    start: start - 1,
    end: end - 1,
    limit: limit - 1,
    point: point - 1,
    syntaxAt: view && ((index: number) => view.tableAt(index + 1)),
    syntax,
  };
  const bounds = findMatch(programFor(image, regexp), subject, first - 1, last - 1);
  return bounds && shiftBounds(bounds, 1);
}

/** Makes a match, if there is one, the last match. */
export function recordMatch(image: Image, bounds: Bounds | undefined, buffer?: TextBuffer): bounds is Bounds {
  if (bounds !== undefined) matchStateOf(image).last = { bounds, buffer };
  return bounds !== undefined;
}

export function quoteRegexp(text: string): string {
  return text.replace(/[[*.\\?+^$]/g, "\\$&");
}

/** The bytes of a unibyte regexp match raw bytes, and not the characters with their codes. */
export function asRegexp(value: Value): string {
  return carrierText(multibyteCodes(asString(value)));
}
