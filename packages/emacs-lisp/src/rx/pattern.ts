// The tree between the `rx` notation and a regular expression. `parse.ts` builds it, with every definition expanded,
// and `print.ts` spells it. What depends on the meaning of a part, such as `not`, asks the tree and not the notation.
import { type CharacterSet, complement, union } from "./character-sets.ts";
import type { Piece } from "./pieces.ts";

export type Pattern =
  | { readonly kind: "text"; readonly codes: readonly number[] }
  | { readonly kind: "set"; readonly set: CharacterSet; readonly classes: readonly string[]; readonly negated: boolean }
  /** A backslash, a letter whose capital means the opposite, and perhaps a code: `\b`, `\s-`, `\cg`. */
  | { readonly kind: "escape"; readonly letter: string; readonly code: string; readonly negated: boolean }
  /** Already spelled, and not looked into. */
  | { readonly kind: "piece"; readonly piece: Piece }
  | { readonly kind: "sequence" | "choice"; readonly parts: readonly Pattern[] }
  | { readonly kind: "repetition"; readonly suffix: string; readonly body: Pattern }
  | { readonly kind: "group"; readonly number: number | undefined; readonly body: Pattern };

export function setPattern(set: CharacterSet, classes: readonly string[] = []): Pattern {
  return { kind: "set", set, classes, negated: false };
}

/** What `inspect` finds in every alternative, however the choices nest. Nothing, if it finds nothing in one. */
function inEveryAlternative<Item>(pattern: Pattern, inspect: (leaf: Pattern) => Item | undefined): Item[] | undefined {
  const leaves = (each: Pattern): Pattern[] => (each.kind === "choice" ? each.parts.flatMap(leaves) : [each]);
  const found = leaves(pattern).map(inspect);
  return found.every((item) => item !== undefined) ? found : undefined;
}

/** The strings that a pattern matches, if it only chooses among strings. */
export function stringsOf(pattern: Pattern): (readonly number[])[] | undefined {
  return inEveryAlternative(pattern, (leaf: Pattern) => (leaf.kind === "text" ? leaf.codes : undefined));
}

/** The characters that a pattern matches, if it always matches one, and no syntax or case table has a say. */
export function charactersOf(pattern: Pattern): CharacterSet | undefined {
  const sets = inEveryAlternative(pattern, (leaf: Pattern): CharacterSet | undefined => {
    if (leaf.kind === "text" && leaf.codes.length === 1) return [[leaf.codes[0], leaf.codes[0]]];
    if (leaf.kind !== "set" || leaf.classes.length > 0) return undefined;
    return leaf.negated ? complement(leaf.set) : leaf.set;
  });
  return sets && union(sets.flat());
}

/** Nothing, if a regular expression has no way to say it. */
export function opposite(pattern: Pattern): Pattern | undefined {
  if (pattern.kind === "set" || pattern.kind === "escape") return { ...pattern, negated: !pattern.negated };
  const set = charactersOf(pattern);
  return set && opposite(setPattern(set));
}
