// Integers as bits. Where the operands are known to be integers, the word rules take over. The paths here are for where
// they are not: JavaScript's bit operators work on the low 32 bits of any fixnum, so they serve if the result fits in those.
import { bitwiseAnd, bitwiseOr, bitwiseXor } from "../../../numbers/bits.ts";
import {
  fixnumType,
  integersIn,
  integerType,
  isSubtype,
  meet,
  overlap,
  signed32,
  type Type,
  typeOfValue,
  unsigned32,
} from "../../../types/lattice.ts";
import { bitwise, difference, lesser, type Range, shifted } from "../../../types/ranges.ts";
import type { SiteProfile } from "../../profile.ts";
import { all, type Guard } from "../guards.ts";
import type { Input } from "../input.ts";
import { type Case, givesBoolean, type Primitive, type PrimitiveTable, type Site, tagged, test } from "../operator.ts";
import { fixnumCase, sawSmallResults } from "./arithmetic.ts";
import { fitsIn64, guessWords, logicalRule, sawWideIntegers, shifting, withOperands } from "./words.ts";

function guessBits(profile: SiteProfile): (Type | undefined)[] {
  return sawWideIntegers(profile) ? guessWords(profile) : [];
}

/** The range of an operand, given that the operation does not signal an error. Emacs takes a marker for an integer. */
function integersOf(type: Type): Range {
  return isSubtype(type, integerType) ? type : integerType;
}

function isSigned32(operand: Input): Guard {
  if (operand.isSurely(signed32) || !overlap(operand.type, signed32)) return operand.is(signed32);
  return all(operand.isFixnum, `(${operand.tagged} | 0) === ${operand.tagged}`);
}

function logicalType(operator: "&" | "|" | "^", a: Range, b: Range): Type {
  const masks = operator === "&" ? [a, b].filter(({ low }: Range) => low >= 0) : [];
  return integersIn(
    masks.length === 0 ? bitwise(a, b) : { low: 0, high: masks.map(({ high }) => high).reduce(lesser) },
  );
}

function logical(operator: "&" | "|" | "^", wide: typeof bitwiseAnd): Primitive {
  return {
    arity: [2],
    guess: guessBits,
    words: logicalRule(operator),
    type: (a, b) => logicalType(operator, integersOf(a), integersOf(b)),
    lower({ type, profile, refer }, a, b) {
      const code = `${a.tagged} ${operator} ${b.tagged}`;
      const areFixnums = all(a.isFixnum, b.isFixnum);
      if (isSubtype(type, unsigned32))
        return tagged([areFixnums, isSubtype(type, signed32) ? code : `(${code}) >>> 0`]);
      if (sawWideIntegers(profile)) return tagged([areFixnums, `${refer(wide)}(${a.tagged}, ${b.tagged})`]);
      return tagged([all(isSigned32(a), isSigned32(b)), code]);
    },
  };
}

function shiftByConstant(site: Site, a: Input, bits: number): Case[] {
  if (!overlap(a.type, fixnumType)) return [];
  if (bits >= 0)
    return [
      fixnumCase(site, a.isFixnum, `${a.tagged} * ${2 ** bits}`, shifted(meet(a.type, fixnumType), typeOfValue(bits))),
    ];
  return [
    [bits > -32 && isSigned32(a), `${a.tagged} >> ${-bits}`],
    [a.isFixnum, `Math.floor(${a.tagged} / ${2 ** -bits})`],
  ];
}

const shift: Primitive = {
  arity: [2],
  guess: guessBits,
  words: shifting,
  type: (a, count) => integersIn(shifted(integersOf(a), integersOf(count))),
  lower(site, a, count) {
    if (typeof count.constant === "number" && Math.abs(count.constant) <= 52)
      return tagged(...shiftByConstant(site, a, count.constant));
    const isLeft = all(a.isFixnum, count.isBetween(0, 31));
    return tagged(
      [all(isSigned32(a), count.isBetween(-31, 0)), `${a.tagged} >> (0 - ${count.tagged})`],
      sawSmallResults(site)
        ? [all(isLeft, `(t = ${a.tagged} << ${count.tagged}) >> ${count.tagged} === ${a.tagged}`), "t"]
        : fixnumCase(site, isLeft, `${a.tagged} * ((1 << ${count.tagged}) >>> 0)`, integerType),
    );
  },
};

export const bitPrimitives: PrimitiveTable = {
  logand: logical("&", bitwiseAnd),
  logior: logical("|", bitwiseOr),
  logxor: logical("^", bitwiseXor),
  ash: shift,
  lognot: {
    arity: [1],
    guess: guessBits,
    words: { ...withOperands(logicalRule("^"), (a) => [a, a.literal(-1)]), needs: (bits) => [bits] },
    type: (a) => integersIn(difference(typeOfValue(-1), integersOf(a))),
    lower: (_, a) => tagged([a.isFixnum, `-1 - ${a.tagged}`]),
  },
  logtest: {
    arity: [2],
    guess: guessBits,
    type: givesBoolean,
    lower(_, a, b) {
      const [narrow, other] = a.isSurely(unsigned32) ? [a, b] : [b, a];
      if (narrow.isSurely(unsigned32) && other.isSurely(integerType))
        return test([true, `(${a.low} & ${b.low}) !== 0`]);
      if (fitsIn64(a.type) && fitsIn64(b.type))
        return test([true, `((${a.low} & ${b.low}) | (${a.high} & ${b.high})) !== 0`]);
      return test([all(narrow.is(unsigned32), other.isFixnum), `(${a.tagged} & ${b.tagged}) !== 0`]);
    },
  },
  logbitp: {
    arity: [2],
    guess: guessBits,
    type: givesBoolean,
    lower(_, index, a) {
      const bitOf = (half: string): string => `(${half} >> ${index.tagged} & 1) === 1`;
      if (!a.isSurely(integerType)) return test([all(index.isBetween(0, 31), a.isFixnum), bitOf(a.tagged)]);
      return test([index.isBetween(0, 31), bitOf(a.low)], [index.isBetween(32, 63), bitOf(a.high)]);
    },
  },
};
