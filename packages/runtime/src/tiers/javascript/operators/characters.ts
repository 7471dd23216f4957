import { characterCodeLimit, downcase, upcase } from "@situ-lisp/reader/internal";
import { characterType, integersIn } from "../../../types/lattice.ts";
import { all } from "../guards.ts";
import type { Input } from "../input.ts";
import { givesBoolean, type Primitive, type PrimitiveTable, type Site, test } from "../operator.ts";
import { typePredicate } from "./comparisons.ts";

const codes = integersIn({ low: 0, high: characterCodeLimit - 1 });

/** `fold` gives the code to compare in place of a character's own. */
function comparison(relation: string, fold?: (code: number) => number): Primitive {
  const key = ({ refer }: Site, character: Input): string =>
    fold === undefined ? character.code : `${refer(fold)}(${character.code})`;
  return {
    arity: [2],
    type: givesBoolean,
    lower: (site, a, b) =>
      test([all(a.is(characterType), b.is(characterType)), `${key(site, a)} ${relation} ${key(site, b)}`]),
  };
}

function caseChange(change: (code: number) => number): Primitive {
  return {
    arity: [1],
    type: () => characterType,
    lower: ({ refer }, a) => ({
      representation: "character",
      cases: [[a.is(characterType), `${refer(change)}(${a.code})`]],
    }),
  };
}

export const characterPrimitives: PrimitiveTable = {
  characterp: typePredicate(characterType),
  "char=": comparison("==="),
  "char/=": comparison("!=="),
  "char<": comparison("<"),
  "char>": comparison(">"),
  "char<=": comparison("<="),
  "char>=": comparison(">="),
  "char-equal": comparison("===", downcase),
  "char-upcase": caseChange(upcase),
  "char-downcase": caseChange(downcase),
  "char-code": {
    arity: [1],
    type: () => codes,
    lower: (_, a) => ({ representation: "int32", cases: [[a.is(characterType), a.code]] }),
  },
  "code-char": {
    arity: [1],
    type: () => characterType,
    lower: (_, a) => ({ representation: "character", cases: [[a.is(codes), a.tagged]] }),
  },
};
