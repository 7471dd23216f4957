// The rules for integers in 32 or 64 bits, and the guesses that let them apply. See passes/narrow-words.ts.
import type { Integer } from "@situ-lisp/reader";
import {
  fixnumType,
  integerType,
  isSubtype,
  signed32,
  signed64,
  type Type,
  unsigned32,
  unsigned64,
} from "../../../types/lattice.ts";
import { bitsOf } from "../../../types/ranges.ts";
import type { SiteProfile } from "../../profile.ts";
import type { Input } from "../input.ts";
import type { WordRule } from "../operator.ts";

export function fitsIn64(type: Type): boolean {
  return isSubtype(type, unsigned64) || isSubtype(type, signed64);
}

function sawBeyond(profile: SiteProfile | undefined, { low, high }: Type): boolean {
  return [...(profile?.operands ?? []), profile?.result].some(
    (seen) => seen !== undefined && (seen.low < low || seen.high > high),
  );
}

export function sawBignums(profile: SiteProfile | undefined): boolean {
  return sawBeyond(profile, fixnumType);
}

/** Whether an integer is a word that need not be a fixnum, so that to use it as one number takes a test. */
export function isWideWord(type: Type): boolean {
  return fitsIn64(type) && !isSubtype(type, fixnumType);
}

/** Two halves are slower than one number, for as long as that is exact and at hand. */
export function prefersHalves(profile: SiteProfile | undefined, operands: readonly Type[]): boolean {
  return sawBignums(profile) || (sawWideIntegers(profile) && operands.some(isWideWord));
}

/** Whether a site has met integers that JavaScript's bit operators do not take whole. */
export function sawWideIntegers(profile: SiteProfile | undefined): boolean {
  return sawBeyond(profile, signed32);
}

const guessedRanges: readonly Type[] = [unsigned32, signed32, unsigned64, signed64, integerType];

/** The word that integers have fitted in so far. */
export function guessWord(seen: Type): Type | undefined {
  return guessedRanges.find((range: Type) => isSubtype(seen, range));
}

/** Only for a site that has met nothing but integers. */
export function guessWords({ operands }: SiteProfile): (Type | undefined)[] {
  return operands.every((seen: Type) => isSubtype(seen, integerType)) ? operands.map(guessWord) : [];
}

/** Nothing unless both operands are words of the same signedness. */
export function compareWords(relation: string, a: Input, b: Input): string | undefined {
  const word = [signed64, unsigned64].find((type: Type) => a.isSurely(type) && b.isSurely(type));
  if (word !== undefined && relation === "===") return `(${a.high} === ${b.high} && ${a.low} === ${b.low})`;
  const ordered = (left: string, right: string, signed: boolean): string =>
    signed ? `${left} ${relation} ${right}` : `${left} >>> 0 ${relation} ${right} >>> 0`;
  return (
    word &&
    `(${a.high} === ${b.high} ? ${ordered(a.low, b.low, false)} : ${ordered(a.high, b.high, word === signed64)})`
  );
}

/** For an operation in which no bit of the result depends on higher bits of the operands. */
function sameBits(bits: number, ...operands: Type[]): number[] {
  return operands.map(() => bits);
}

export const addition: WordRule = {
  isBitwise: false,
  needs: sameBits,
  low: (_, a, b) => `(${a.low} + ${b.low}) | 0`,
  high: (_, a, b) => `(${a.high} + ${b.high} + (((${a.low} & ${b.low}) | ((${a.low} | ${b.low}) & ~$low)) >>> 31)) | 0`,
};

export const subtraction: WordRule = {
  isBitwise: false,
  needs: sameBits,
  low: (_, a, b) => `(${a.low} - ${b.low}) | 0`,
  high: (_, a, b) =>
    `(${a.high} - ${b.high} - (((~${a.low} & ${b.low}) | ((~${a.low} | ${b.low}) & $low)) >>> 31)) | 0`,
};

export const multiplication: WordRule = {
  isBitwise: false,
  needs: sameBits,
  low: (_, a, b) => `Math.imul(${a.low}, ${b.low})`,
  high: (_, a, b) =>
    `(Math.imul(${a.low}, ${b.high}) + Math.imul(${a.high}, ${b.low}) + words.multiplyHigh(${a.low}, ${b.low})) | 0`,
};

/** The rule of an operation on one operand, which is one on two with the operands that `arrange` gives. */
export function withOperands(rule: WordRule, arrange: (a: Input, b: Input | undefined) => [Input, Input]): WordRule {
  return {
    ...rule,
    low: (bits, a, b) => rule.low(bits, ...arrange(a, b)),
    high: (bits, a, b) => rule.high(bits, ...arrange(a, b)),
  };
}

function combine(operator: "&" | "|" | "^", a: string, b: string): string {
  const neutral = operator === "&" ? "(-1)" : "0";
  return a === neutral ? b : b === neutral ? a : `${a} ${operator} ${b}`;
}

export function logicalRule(operator: "&" | "|" | "^"): WordRule {
  return {
    isBitwise: true,
    needs(bits, a, b) {
      // Above the bits of a mask nothing of the other operand matters, but the mask's own zeros do.
      const [first, second] = [a, b].map((mask: Type) => (operator === "&" && mask.low >= 0 ? bitsOf(mask) : Infinity));
      return second <= first ? [Math.min(bits, second), bits] : [bits, Math.min(bits, first)];
    },
    low: (_, a, b) => combine(operator, a.low, b.low),
    high: (_, a, b) => combine(operator, a.high, b.high),
  };
}

function isPowerOfTwo(integer: Integer): boolean {
  return integer > 0 && integer < Infinity && (BigInt(integer) & (BigInt(integer) - 1n)) === 0n;
}

/** `mod` by a power of two is a mask, and so is `rem` of a natural number. */
export function maskRule(signOfDivisor: boolean): WordRule {
  const mask = (divisor: Input): Input => divisor.literal(BigInt(divisor.type.low) - 1n);
  return {
    isBitwise: true,
    needs(bits, a, b) {
      const applies = b.low === b.high && isPowerOfTwo(b.low) && (signOfDivisor || a.low >= 0);
      return applies ? [Math.min(bits, bitsOf(b) - 1), 0] : undefined;
    },
    low: (_, a, b) => combine("&", a.low, mask(b).low),
    high: (_, a, b) => combine("&", a.high, mask(b).high),
  };
}

/** The 32 bits of an integer from a position on. Below 0 they are zeros. Only the low `bits` of them need be right. */
function halfAt(a: Input, position: number, bits: number): string {
  const fill = a.type.low >= 0 ? "0" : `(${a.high} >> 31)`;
  const half = (index: number): string => (index < 0 ? "0" : index === 0 ? a.low : index === 1 ? a.high : fill);
  const [index, shift] = [Math.floor(position / 32), position & 31];
  if (shift === 0) return half(index);
  if (shift + bits <= 32 && index >= 0) return `${half(index)} >>> ${shift}`;
  if (index === 0 && a.isSurely(unsigned32)) return `${a.low} >>> ${shift}`;
  if (index === 0 && a.isSurely(signed32)) return `${a.low} >> ${shift}`;
  const lower = half(index) === "0" ? "0" : `(${half(index)} >>> ${shift})`;
  return combine("|", lower, half(index + 1) === "0" ? "0" : `(${half(index + 1)} << ${32 - shift})`);
}

function shiftedHalf(a: Input, count: Input, position: number, bits: number): string {
  const { low, high } = count.type;
  if (low === high) return halfAt(a, position - Number(low), bits - position);
  if (position === 0 && low >= 0 && high < 32) return `${a.low} << ${count.tagged}`;
  if (position === 0 && low > -32 && high <= 0 && a.isSurely(unsigned32))
    return `(${a.low} >>> (0 - ${count.tagged})) | 0`;
  const fill = a.type.low >= 0 ? "0" : `${a.high} >> 31`;
  return `words.halfAt(${a.low}, ${a.high}, ${fill}, ${position} - ${count.tagged})`;
}

export const shifting: WordRule = {
  isBitwise: true,
  needs(bits, a, count) {
    if (!isSubtype(count, signed32) && !isSubtype(count, unsigned32)) return undefined;
    const needed = Math.max(0, bits - Number(count.low));
    return needed <= 64 ? [needed, Infinity] : fitsIn64(a) ? [Infinity, Infinity] : undefined;
  },
  low: (bits, a, count) => shiftedHalf(a, count, 0, bits),
  high: (bits, a, count) => shiftedHalf(a, count, 32, bits),
};
