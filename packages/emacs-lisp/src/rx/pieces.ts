// Pieces of a regular expression, which know when they need brackets to be part of a larger one.

import type { Value } from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import { stringOfCarrier } from "../support/annotations.ts";
import { elisp } from "../support/symbols.ts";

export interface Piece {
  /** Text, and forms that give text at run time. */
  readonly parts: readonly (string | Value)[];
  readonly kind: "atom" | "sequence" | "alternatives";
  /** `^` is special only at the start of a branch, and `$` only at its end. */
  readonly mustStart?: boolean;
  readonly mustEnd?: boolean;
}

export function atom(...parts: (string | Value)[]): Piece {
  return { parts, kind: "atom" };
}

export const nothing: Piece = { parts: [], kind: "sequence" };
export const unmatchable: Piece = { parts: ["\\`a\\`"], kind: "sequence" };

export function quoted(text: string): Piece {
  if (text === "") return nothing;
  return { parts: [text.replace(/[[*.\\?+^$]/g, "\\$&")], kind: [...text].length === 1 ? "atom" : "sequence" };
}

/** A regular expression that the program wrote. */
export function verbatim(text: string): Piece {
  const isAtom =
    /^(?:[^\\^$[*+?]|\\[^(){}|sScC_]|\\[sScC_].|\[\^?\]?(?:\[:[a-z]+:\]|[^\]])*\]|\\\((?:[^\\]|\\[^()])*\\\))$/su.test(
      text,
    );
  return { parts: [text], kind: isAtom ? "atom" : "alternatives" };
}

export function asAtom(piece: Piece): Piece {
  return piece.kind === "atom" ? piece : atom("\\(?:", ...piece.parts, "\\)");
}

export function concatenation(pieces: readonly Piece[]): Piece {
  return pieces.reduce((first: Piece, second: Piece): Piece => {
    if (first.parts.length === 0) return second;
    if (second.parts.length === 0) return first;
    const left = first.kind === "alternatives" || first.mustEnd ? asAtom(first) : first;
    const right = second.kind === "alternatives" || second.mustStart ? asAtom(second) : second;
    return {
      parts: [...left.parts, ...right.parts],
      kind: "sequence",
      mustStart: !!left.mustStart,
      mustEnd: !!right.mustEnd,
    };
  }, nothing);
}

export function alternation(pieces: readonly Piece[]): Piece {
  if (pieces.length <= 1) return pieces[0] ?? unmatchable;
  return {
    parts: pieces.flatMap(({ parts }: Piece, index: number) => (index === 0 ? parts : ["\\|", ...parts])),
    kind: "alternatives",
  };
}

export function repetition(piece: Piece, suffix: string): Piece {
  return piece.parts.length === 0 ? nothing : { parts: [...asAtom(piece).parts, suffix], kind: "sequence" };
}

/** A string, or the form that makes one. */
export function formOfPiece({ parts }: Piece): Value {
  const merged: (string | Value)[] = [];
  for (const part of parts) {
    const last = merged.at(-1);
    if (typeof part === "string" && typeof last === "string") merged[merged.length - 1] = last + part;
    else merged.push(part);
  }
  const forms = merged.map((part: string | Value) => (typeof part === "string" ? stringOfCarrier(part) : part));
  return forms.length <= 1 ? (forms[0] ?? makeString("")) : elisp`(concat ${forms})`;
}
