// Fast paths for floats. Where the type of a result is known, it is not boxed. Where the operands are only likely to be
// floats, each operation tests and boxes, and V8 removes the boxes that go straight from one operation into the next.
import {
  anyType,
  doubleType,
  fixnumType,
  floatType,
  integerType,
  isSubtype,
  join,
  kinds,
  meet,
  noType,
  overlap,
  singleType,
  type Type,
  typeOfKinds,
} from "../../../types/lattice.ts";
import type { SiteProfile } from "../../profile.ts";
import { all, type Guard } from "../guards.ts";
import type { Input } from "../input.ts";
import { type Case, type Lowering, type Primitive, type Site, tagged } from "../operator.ts";
import { convert } from "../representations.ts";

/** The numbers that JavaScript computes with itself, and those that the rules of contagion are known for. */
const machineNumbers = join(fixnumType, floatType);
export const plainReals: Type = join(integerType, floatType);

export function isFloatFormat({ kinds: known }: Type): boolean {
  return known === kinds.single || known === kinds.double;
}

/** One way for an operand to be a JavaScript number. */
export interface Reading {
  readonly format: Type;
  readonly guard: Guard;
  readonly value: string;
}

function readingAs(operand: Input, format: Type): Reading {
  if (format === fixnumType) return { format, guard: operand.isFixnum, value: operand.tagged };
  return {
    format,
    guard: operand.is(format),
    value: operand.isSurely(format) ? operand.float : `${operand.tagged}.value`,
  };
}

/** An operand of which nothing is known is taken for a fixnum, or for what its partner surely is. */
function readingsOf(operand: Input, partner?: Input): Reading[] {
  const guessed = partner !== undefined && isFloatFormat(partner.type) ? join(fixnumType, partner.type) : fixnumType;
  const likely = operand.likely.kinds === 0 ? meet(guessed, operand.type) : operand.likely;
  return [fixnumType, doubleType, singleType]
    .filter((each) => overlap(likely, each))
    .map((each) => readingAs(operand, each));
}

export function floatReadingsOf(operand: Input): Reading[] {
  return readingsOf(operand).filter(({ format }: Reading) => format !== fixnumType);
}

export function readingPairs(a: Input, b: Input): (readonly [Reading, Reading])[] {
  return readingsOf(a, b).flatMap((left: Reading) => readingsOf(b, a).map((right: Reading) => [left, right] as const));
}

/** The floats that an operation on plain reals can give (CLHS 12.1.4.1, 12.1.4.4). */
export function contagion(a: Type, b: Type): Type {
  const lesser = kinds.integer | kinds.single;
  const singles = (a.kinds & lesser) !== 0 && (b.kinds & lesser) !== 0 ? kinds.single : 0;
  return typeOfKinds((a.kinds | b.kinds) & (kinds.double | singles));
}

/** A result that is not finite may be an error, which is for the library function to say. */
function floatCase(site: Site, format: Type, guard: Guard, code: string): Case {
  const staysFinite = `(x = ${format.kinds === kinds.single ? `Math.fround(${code})` : code}) - x === 0`;
  return [all(guard, staysFinite), convert("float", format, isFloatFormat(site.type) ? "float" : "tagged", "x")];
}

/** The cases must come from `floatCase` wherever the result may be a float. */
export function numeric(site: Site, cases: readonly Case[]): Lowering {
  return isFloatFormat(site.type) ? { representation: "float", cases } : tagged(...cases);
}

/** A case for each likely way in which one operand, or both, is a float. */
export function floatOperations(site: Site, operator: string, a: Input, b: Input): Case[] {
  return readingPairs(a, b).flatMap(([left, right]): Case[] => {
    const format = contagion(left.format, right.format);
    const converted = ({ value, format: own }: Reading): string =>
      format.kinds === kinds.single && own === fixnumType ? `Math.fround(${value})` : value;
    const code = `${converted(left)} ${operator} ${converted(right)}`;
    return format.kinds === 0 ? [] : [floatCase(site, format, all(left.guard, right.guard), code)];
  });
}

/** The cases of a function that takes a float to a float of its format. */
export function floatResults(site: Site, a: Input, compute: (value: string) => string): Case[] {
  return floatReadingsOf(a).map(({ format, guard, value }: Reading) => floatCase(site, format, guard, compute(value)));
}

/** Where a site has met floats and otherwise only fixnums, guards let its result stay unboxed. */
export function guessFloats({ operands }: SiteProfile): Type[] {
  const seen = operands.reduce(join, noType);
  if (!overlap(seen, floatType) || !isSubtype(seen, machineNumbers)) return [];
  return operands.map((type: Type) => (overlap(type, fixnumType) ? join(type, fixnumType) : type));
}

/** Outside its real domain a function is complex, so then the type of its result is not known. */
export function floatFunction(name: string, domain: "all" | "positive"): Primitive {
  return {
    arity: [1],
    guess: guessFloats,
    type: (a) => (domain === "all" && isFloatFormat(a) ? a : anyType),
    lower: (site, a) =>
      numeric(
        site,
        floatResults(site, a, (value) => `Math.${name}(${value})`),
      ),
  };
}

export const toFloat: Primitive = {
  arity: [1, 2],
  guess: ({ operands }) =>
    operands.map((type: Type) => (isSubtype(type, fixnumType) ? fixnumType : isFloatFormat(type) ? type : undefined)),
  type(a, prototype) {
    if (prototype !== undefined) return meet(prototype, floatType).kinds === 0 ? floatType : meet(prototype, floatType);
    return isFloatFormat(a) ? a : isSubtype(a, integerType) ? singleType : floatType;
  },
  lower(site, a, prototype) {
    if (!isFloatFormat(site.type) || prototype?.isSurely(site.type) === false) return undefined;
    return numeric(
      site,
      readingsOf(a).map(({ guard, value }: Reading) => floatCase(site, site.type, guard, value)),
    );
  },
};
