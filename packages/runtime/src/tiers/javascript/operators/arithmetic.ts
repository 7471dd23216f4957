// Sums, products and their kin. A fixnum is a JavaScript number, so a result is exact whenever it is a fixnum too.
import {
  anyType,
  fixnumType,
  floatType,
  integersIn,
  integerType,
  isSubtype,
  join,
  kinds,
  meet,
  noType,
  overlap,
  signed32,
  type Type,
  typeOfKinds,
  typeOfValue,
} from "../../../types/lattice.ts";
import {
  difference,
  greater,
  isWithin,
  lesser,
  negation,
  product,
  type Range,
  shifted,
  sum,
} from "../../../types/ranges.ts";
import type { SiteProfile } from "../../profile.ts";
import { all, type Guard } from "../guards.ts";
import type { Input } from "../input.ts";
import { type Case, type Lowering, type Primitive, type PrimitiveTable, type Site, tagged } from "../operator.ts";
import {
  contagion,
  floatFunction,
  floatOperations,
  floatResults,
  guessFloats,
  isFloatFormat,
  numeric,
  plainReals,
  toFloat,
} from "./floats.ts";
import { addition, guessWords, multiplication, sawBignums, subtraction, withOperands } from "./words.ts";

type Symbolic = "+" | "-" | "*";

const ranges: Readonly<Record<Symbolic, (a: Range, b: Range) => Range>> = { "+": sum, "-": difference, "*": product };
const one = typeOfValue(1);

export function guessNumbers(profile: SiteProfile): (Type | undefined)[] {
  return sawBignums(profile) ? guessWords(profile) : guessFloats(profile);
}

function hasIntegers(type: Type): boolean {
  return (type.kinds & kinds.integer) !== 0;
}

/** `integers` gives the type of the result where both operands are integers. */
function arithmeticType(a: Type, b: Type, integers: () => Type): Type {
  if (!isSubtype(a, plainReals) || !isSubtype(b, plainReals)) return anyType;
  return join(hasIntegers(a) && hasIntegers(b) ? integers() : noType, contagion(a, b));
}

function operationType(operator: Symbolic, a: Type, b: Type): Type {
  return arithmeticType(a, b, () => integersIn(ranges[operator](a, b)));
}

/** Unless a profile says otherwise, an operand that can be a fixnum is likely to be one. */
export function mayBeFixnum(operand: Input): Guard {
  return (operand.likely.kinds === 0 || hasIntegers(operand.likely)) && operand.isFixnum;
}

/** Whether a site has given nothing but 32-bit integers, if anything. */
export function sawSmallResults({ profile }: Site): boolean {
  return profile !== undefined && isWithin(profile.result, signed32);
}

/** The case of a result that is exact unless it leaves the fixnums, which `range` says whether it can. */
export function fixnumCase(site: Site, guard: Guard, code: string, range: Range): Case {
  if (isWithin(range, fixnumType)) return [guard, code];
  // V8 drops this test where it has seen small integers. For a bound it would convert the result to a float.
  if (sawSmallResults(site)) return [all(guard, `((t = ${code}) | 0) === t`), "t"];
  // A result just below the fixnums rounds to the least of them, which is therefore left to the library.
  const bounds = [
    ...(range.low < fixnumType.low ? [`> ${fixnumType.low}`] : []),
    ...(range.high > fixnumType.high ? [`<= ${fixnumType.high}`] : []),
  ];
  return [all(guard, `(t = ${code}) ${bounds.join(" && t ")}`), "t"];
}

function operate(site: Site, operator: Symbolic, a: Input, b: Input): Lowering {
  const guard = all(mayBeFixnum(a), mayBeFixnum(b));
  const floats = floatOperations(site, operator, a, b);
  if (guard === false) return numeric(site, floats);
  const [left, right] = [meet(a.type, fixnumType), meet(b.type, fixnumType)];
  // Adding zero removes the negative zero that a product can be.
  const mayBeNegativeZero = operator === "*" && (left.low < 0 || right.low < 0);
  const code = `${a.tagged} ${operator} ${b.tagged}${mayBeNegativeZero ? " + 0" : ""}`;
  return tagged(fixnumCase(site, guard, code, ranges[operator](left, right)), ...floats);
}

function binary(operator: Symbolic, words: Primitive["words"]): Primitive {
  return {
    arity: [2],
    guess: guessNumbers,
    words,
    type: (a, b) => operationType(operator, a, b),
    lower: (site, a, b) => operate(site, operator, a, b),
  };
}

function step(operator: "+" | "-"): Primitive {
  return {
    arity: [1],
    guess: guessNumbers,
    words: withOperands(operator === "+" ? addition : subtraction, (a) => [a, a.literal(1)]),
    type: (a) => operationType(operator, a, one),
    lower: (site, a) => operate(site, operator, a, a.literal(1)),
  };
}

/** For a function that takes an integer to an integer and a float to a float. */
function unaryType(a: Type, integers: (range: Range) => Range): Type {
  if (!isSubtype(a, plainReals)) return anyType;
  return join(hasIntegers(a) ? integersIn(integers(a)) : noType, meet(a, floatType));
}

/** The opposite of any other fixnum than the least is a fixnum. */
function isNegatable(a: Input): Guard {
  return mayBeFixnum(a) && a.isBetween(-fixnumType.high, fixnumType.high);
}

/** For a function that may negate its operand. */
function unary(site: Site, a: Input, integer: string, float: (value: string) => string): Lowering {
  return numeric(site, [[isNegatable(a), integer], ...floatResults(site, a, float)]);
}

const minus: Primitive = {
  arity: [1, 2],
  guess: guessNumbers,
  words: withOperands(subtraction, (a, b) => (b === undefined ? [a.literal(0), a] : [a, b])),
  type: (a, b) => (b === undefined ? unaryType(a, negation) : operationType("-", a, b)),
  lower: (site, a, b) =>
    b === undefined ? unary(site, a, `0 - ${a.tagged}`, (value) => `-${value}`) : operate(site, "-", a, b),
};

/** Emacs lets a NaN win, so its functions have no fast path for floats. */
export function extreme(operator: "<" | ">", floats: boolean): Primitive {
  const pick = operator === "<" ? lesser : greater;
  const choice = (a: string, b: string): string => `(${b} ${operator} ${a} ? ${b} : ${a})`;
  return {
    arity: [2],
    guess: guessFloats,
    type(a, b) {
      if (a.kinds !== b.kinds) return anyType;
      if (a.kinds === kinds.integer) return integersIn({ low: pick(a.low, b.low), high: pick(a.high, b.high) });
      return isFloatFormat(a) ? a : anyType;
    },
    lower(site, a, b) {
      if (isFloatFormat(site.type)) return numeric(site, [[floats, choice(a.float, b.float)]]);
      return tagged([all(a.isFixnum, b.isFixnum), choice(a.tagged, b.tagged)]);
    },
  };
}

const largestFoldedExponent = 128;

function powerType(base: Type, exponent: Type): Type {
  if (base.kinds !== kinds.integer || exponent.kinds !== kinds.integer || exponent.low < 0) return anyType;
  if (base.low === 2 && base.high === 2) return integersIn(shifted(one, exponent));
  if (exponent.low !== exponent.high || exponent.low > largestFoldedExponent) return integerType;
  return integersIn(Array.from({ length: Number(exponent.low) }, (): Range => base).reduce(product, one));
}

/** Most powers in programs are constants, powers of two or squares. */
const power: Primitive = {
  arity: [2],
  guess: (profile) => guessFloats(profile).slice(0, 1),
  type: (base, exponent) =>
    exponent.low === 2 && exponent.high === 2 && exponent.kinds === kinds.integer && isFloatFormat(base)
      ? base
      : powerType(base, exponent),
  lower(site, base, exponent) {
    const { kinds: known, low, high } = site.type;
    if (known === kinds.integer && low === high) return tagged([true, base.literal(low).tagged]);
    if (exponent.constant === 2) return operate(site, "*", base, base);
    return tagged([base.constant === 2 && exponent.isBetween(0, 30), `1 << ${exponent.tagged}`]);
  },
};

export const arithmeticPrimitives: PrimitiveTable = {
  "+": binary("+", addition),
  "-": minus,
  "*": binary("*", multiplication),
  "/": {
    arity: [2],
    guess: guessFloats,
    type: (a, b) => arithmeticType(a, b, () => typeOfKinds(kinds.integer | kinds.other)),
    lower(site, a, b) {
      const divides =
        !overlap(site.profile?.result ?? anyType, typeOfKinds(kinds.other)) && `${a.tagged} % ${b.tagged} === 0`;
      return numeric(site, [
        [all(isNegatable(a), mayBeFixnum(b), divides), `${a.tagged} / ${b.tagged} + 0`],
        ...floatOperations(site, "/", a, b),
      ]);
    },
  },
  expt: power,
  "1+": step("+"),
  "1-": step("-"),
  min: extreme("<", true),
  max: extreme(">", true),
  abs: {
    arity: [1],
    guess: guessFloats,
    type: (a) => unaryType(a, (range) => ({ low: 0, high: greater(negation(range).high, range.high) })),
    lower: (site, a) => unary(site, a, `Math.abs(${a.tagged})`, (value) => `Math.abs(${value})`),
  },
  float: toFloat,
  sqrt: floatFunction("sqrt", "positive"),
  sin: floatFunction("sin", "all"),
  cos: floatFunction("cos", "all"),
  exp: floatFunction("exp", "all"),
};
