// Quotients and remainders. The quotient of two fixnums never rounds across an integer, so dividing as floats and then
// rounding is exact.
import { largestWordDivisor } from "../../../numbers/words.ts";
import {
  anyType,
  fixnumType,
  integersIn,
  integerType,
  isSubtype,
  signed32,
  type Type,
  unsigned64,
} from "../../../types/lattice.ts";
import { greater, lesser, negation, plus } from "../../../types/ranges.ts";
import { all, type Guard } from "../guards.ts";
import type { Input } from "../input.ts";
import { type Case, type Primitive, type PrimitiveTable, tagged } from "../operator.ts";
import { guessNumbers, mayBeFixnum } from "./arithmetic.ts";
import { floatReadingsOf, guessFloats, type Reading } from "./floats.ts";
import { guessWords, maskRule, sawBignums, sawWideIntegers } from "./words.ts";

const smallNaturals = integersIn({ low: 0, high: signed32.high });

function isNatural(operand: Input): Guard {
  return operand.isBetween(0, fixnumType.high);
}

function isPositive(operand: Input): Guard {
  return operand.isBetween(1, fixnumType.high);
}

function areNaturalDivision(a: Type, b: Type): boolean {
  return isSubtype(a, integerType) && isSubtype(b, integerType) && b.low >= 0;
}

function remainder(signOfDivisor: boolean): Primitive {
  return {
    arity: [2],
    guess: (profile) => (sawWideIntegers(profile) ? guessWords(profile) : []),
    words: maskRule(signOfDivisor),
    type(a, b) {
      if (!areNaturalDivision(a, b)) return anyType;
      const naturals = { low: 0, high: greater(0, plus(b.high, -1)) };
      return integersIn(signOfDivisor || a.low >= 0 ? naturals : { low: negation(naturals).low, high: naturals.high });
    },
    lower({ profile }, a, b) {
      if (sawBignums(profile) && a.isSurely(unsigned64))
        return tagged([b.isBetween(1, largestWordDivisor), `words.wordRemainder(${a.low}, ${a.high}, ${b.tagged})`]);
      const plain = `${a.tagged} % ${b.tagged}`;
      const natural = sawWideIntegers(profile) ? `words.remainder(${a.tagged}, ${b.tagged})` : plain;
      const negative = signOfDivisor ? `((t = ${plain}) < 0 ? t + ${b.tagged} : 0)` : `${plain} + 0`;
      const mayBeNegative = a.type.low < 0 && (profile?.operands[0]?.low ?? -1) < 0;
      return tagged(
        [all(isNatural(a), isPositive(b)), natural],
        [all(mayBeNegative, a.isFixnum, isPositive(b)), negative],
      );
    },
  };
}

/** The cases of a rounding of one operand. `round` gives the case for a float. */
function roundings(a: Input, round: (value: string) => Case): Case[] {
  const floats = floatReadingsOf(a).map(({ guard, value }: Reading): Case => {
    const [fits, code] = round(value);
    return [all(guard, fits), code];
  });
  return [[mayBeFixnum(a), a.tagged], ...floats];
}

/** `rest` gives the second value. */
function quotient(rounding: "floor" | "trunc" | "ceil", rest?: Primitive): Primitive {
  const row: Primitive = {
    arity: [1, 2],
    multipleValues: true,
    guess: guessNumbers,
    type: (a, b) =>
      b !== undefined && areNaturalDivision(a, b)
        ? integersIn({ low: lesser(a.low, 0), high: greater(a.high, 0) })
        : integerType,
    lower(_, a, b) {
      // V8 divides these as integers, and by a constant with a shift or a product.
      if (b !== undefined && rounding !== "ceil" && a.hasBeen(smallNaturals))
        return tagged([all(a.is(smallNaturals), isPositive(b)), `(${a.tagged} / ${b.tagged}) | 0`]);
      if (b !== undefined)
        return tagged([all(a.isFixnum, isPositive(b)), `Math.${rounding}(${a.tagged} / ${b.tagged}) + 0`]);
      return tagged(
        ...roundings(a, (value) => [`Math.abs(${value}) < ${fixnumType.high}`, `Math.${rounding}(${value}) + 0`]),
      );
    },
    allValues(emit, operands, profile) {
      // On any other numbers the library would be called twice.
      const areFixnums = profile?.operands.every((seen: Type) => isSubtype(seen, fixnumType)) ?? true;
      return rest !== undefined && operands.length === 2 && areFixnums
        ? [emit(row, operands), emit(secondValue(rest), operands)]
        : undefined;
    },
  };
  return row;
}

/** An operator whose library function gives its result as the second value. */
function secondValue(row: Primitive): Primitive {
  return {
    ...row,
    lower: (site, ...operands) => ({
      ...tagged(),
      ...row.lower(site, ...operands),
      otherwise: `(${site.general()}, values[1])`,
    }),
  };
}

const mod = remainder(true);
const rem = remainder(false);

export const divisionPrimitives: PrimitiveTable = {
  mod,
  rem,
  floor: quotient("floor", mod),
  truncate: quotient("trunc", rem),
  ceiling: quotient("ceil"),
  round: {
    arity: [1],
    multipleValues: true,
    guess: guessFloats,
    type: () => integerType,
    // JavaScript takes a tie upwards, and Lisp to the even neighbour.
    lower: (_, a) =>
      tagged(
        ...roundings(a, (value) => [
          `Math.abs(x = Math.round(${value})) < ${fixnumType.high}`,
          `(x - ${value} === 0.5 && x % 2 !== 0 ? x - 1 : x + 0)`,
        ]),
      ),
  },
};
