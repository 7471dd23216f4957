// Comparisons of numbers, and the tests of what kind a number is.
import { isNumber } from "@situ-lisp/reader";
import {
  doubleType,
  fixnumType,
  floatType,
  integerType,
  isSubtype,
  kinds,
  meet,
  nullType,
  singleType,
  symbolType,
  type Type,
  trueType,
  typeOfKinds,
  typeOfValue,
} from "../../../types/lattice.ts";
import { all } from "../guards.ts";
import type { Input } from "../input.ts";
import {
  type Case,
  givesBoolean,
  type Lowering,
  type Primitive,
  type PrimitiveTable,
  type Site,
  test,
} from "../operator.ts";
import { guessNumbers } from "./arithmetic.ts";
import { plainReals, readingPairs } from "./floats.ts";
import { isOfType } from "./machine.ts";
import { compareWords, prefersHalves, sawBignums } from "./words.ts";

type Relation = "===" | "!==" | "<" | ">" | "<=" | ">=";

/** For each relation, whether it holds when the first operand is below, equal to and above the second. */
const outcomes: Readonly<Record<Relation, readonly boolean[]>> = {
  "===": [false, true, false],
  "!==": [true, false, true],
  "<": [true, false, false],
  ">": [false, false, true],
  "<=": [true, true, false],
  ">=": [false, true, true],
};

function comparisonType(relation: Relation, a: Type, b: Type): Type {
  if (!isSubtype(a, integerType) || !isSubtype(b, integerType)) return symbolType;
  const possible = [a.low < b.high, a.low <= b.high && b.low <= a.high, a.high > b.low];
  const answers = outcomes[relation].filter((_, index: number) => possible[index]);
  return !answers.includes(false) ? trueType : answers.includes(true) ? symbolType : nullType;
}

/** Comparing a float with a fixnum is exact in JavaScript, as Lisp requires. */
function compare({ profile }: Site, relation: Relation, a: Input, b: Input): Lowering {
  const words = prefersHalves(profile, [a.type, b.type]) ? compareWords(relation, a, b) : undefined;
  if (words !== undefined) return test([true, words]);
  // A bignum is never equal to a fixnum, and JavaScript orders the two rightly.
  const areIntegers = sawBignums(profile) && all(a.is(integerType), b.is(integerType));
  const cases = readingPairs(a, b).map(
    ([left, right]): Case => [all(left.guard, right.guard), `${left.value} ${relation} ${right.value}`],
  );
  return test([areIntegers, `${a.tagged} ${relation} ${b.tagged}`], ...cases);
}

function comparison(relation: Relation): Primitive {
  return {
    arity: [2],
    guess: guessNumbers,
    type: (a, b) => comparisonType(relation, a, b),
    lower: (site, a, b) => compare(site, relation, a, b),
  };
}

function sign(relation: Relation): Primitive {
  return {
    arity: [1],
    guess: guessNumbers,
    type: (a) => comparisonType(relation, a, typeOfValue(0)),
    lower: (site, a) => compare(site, relation, a, a.literal(0)),
  };
}

function parity(odd: boolean): Primitive {
  return {
    arity: [1],
    type: givesBoolean,
    lower: (_, a) =>
      test(
        a.isSurely(integerType)
          ? [true, `(${a.low} & 1) === ${Number(odd)}`]
          : [a.isFixnum, `(${a.tagged} & 1) === ${Number(odd)}`],
      ),
  };
}

export function typePredicate(type: Type): Primitive {
  // `typeof` is quick whatever it meets.
  return { ...isOfType(type, false), arity: [1], observes: (type.kinds & ~(kinds.integer | kinds.function)) !== 0 };
}

export const comparisonPrimitives: PrimitiveTable = {
  "=": comparison("==="),
  "/=": comparison("!=="),
  "<": comparison("<"),
  ">": comparison(">"),
  "<=": comparison("<="),
  ">=": comparison(">="),
  zerop: sign("==="),
  plusp: sign(">"),
  minusp: sign("<"),
  oddp: parity(true),
  evenp: parity(false),
  integerp: typePredicate(integerType),
  floatp: typePredicate(floatType),
  "%fixnump": typePredicate(fixnumType),
  "%double-float-p": typePredicate(doubleType),
  "%single-float-p": typePredicate(singleType),
  numberp: {
    arity: [1],
    observes: true,
    type: (a) => (isSubtype(a, plainReals) ? trueType : symbolType),
    lower: ({ refer }, a) =>
      test(
        [a.isFixnum, "true"],
        [a.hasFewClasses && a.is(meet(a.likely, typeOfKinds(~plainReals.kinds))), "false"],
        [true, `${refer(isNumber)}(${a.tagged})`],
      ),
  },
};
