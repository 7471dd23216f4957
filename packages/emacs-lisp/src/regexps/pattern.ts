// A regular expression as a tree: what the parser makes and the matcher is compiled from.

export type Anchor =
  | "line-start"
  | "line-end"
  | "text-start"
  | "text-end"
  | "point"
  | "word-boundary"
  | "not-word-boundary"
  | "word-start"
  | "word-end"
  | "symbol-start"
  | "symbol-end";

/** What stands between square brackets. */
export interface CharacterSet {
  readonly kind: "set";
  readonly negated: boolean;
  readonly ranges: readonly (readonly [lowest: number, highest: number])[];
  /** Such as "alpha", for `[:alpha:]`. */
  readonly classes: readonly string[];
}

/** A pattern that matches exactly one character. */
export type SingleCharacter =
  | { readonly kind: "character"; readonly code: number }
  | { readonly kind: "any" }
  | { readonly kind: "syntax" | "category"; readonly designator: string; readonly negated: boolean }
  | CharacterSet;

export interface Repetition {
  readonly kind: "repetition";
  readonly body: Pattern;
  readonly fewest: number;
  readonly most: number;
  readonly greedy: boolean;
}

export type Pattern =
  | SingleCharacter
  | Repetition
  | { readonly kind: "anchor"; readonly anchor: Anchor }
  | { readonly kind: "sequence" | "alternatives"; readonly parts: readonly Pattern[] }
  | { readonly kind: "group"; readonly number: number; readonly body: Pattern }
  | { readonly kind: "back-reference"; readonly number: number };

export interface ParsedRegexp {
  readonly pattern: Pattern;
  readonly highestGroup: number;
}
