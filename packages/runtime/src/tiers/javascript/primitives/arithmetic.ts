import { all, type Case, choose, type Expression, isBetween, isFixnum, type Operand } from "../expressions.ts";
import { type Primitive, type PrimitiveCall, type PrimitiveTable, predicate } from "../primitive.ts";
import {
  allIntegers,
  anyType,
  type IntegerType,
  integerType,
  isUnboxed,
  isWithin,
  largestFixnum,
  singleType,
} from "../static-types.ts";
import {
  floatFunction,
  floatOperation,
  floatResult,
  isNumeric,
  likelyComparisons,
  likelyFloats,
  likelyOperations,
  likelyResults,
} from "./floats.ts";

const fixnums = integerType(-largestFixnum, largestFixnum);

function literal(value: number): Operand {
  return { code: `${value}`, object: `${value}`, type: integerType(value, value), constant: value };
}

/** The range of an operand, given that it is a fixnum. */
export function fixnumRange({ type }: Operand): IntegerType {
  if (type.kind !== "integer") return fixnums;
  return integerType(Math.max(type.lowest, -largestFixnum), Math.min(type.highest, largestFixnum));
}

type RangeRule = (a: IntegerType, b: IntegerType) => IntegerType;

const ranges: Readonly<Record<"+" | "-" | "*", RangeRule>> = {
  "+": (a, b) => integerType(a.lowest + b.lowest, a.highest + b.highest),
  "-": (a, b) => integerType(a.lowest - b.highest, a.highest - b.lowest),
  "*": (a, b) => {
    const corners = [a.lowest * b.lowest, a.lowest * b.highest, a.highest * b.lowest, a.highest * b.highest];
    return integerType(Math.min(...corners), Math.max(...corners));
  },
};

function operate(call: PrimitiveCall, operator: "+" | "-" | "*", a: Operand, b: Operand): Expression {
  const float = floatOperation(call, operator, a, b);
  if (float !== undefined) return float;
  const { lowest, highest } = ranges[operator](fixnumRange(a), fixnumRange(b));
  // Adding zero removes the negative zero that a product can be.
  const mayBeNegativeZero = operator === "*" && Math.min(fixnumRange(a).lowest, fixnumRange(b).lowest) < 0;
  const exact = `${a.code} ${operator} ${b.code}${mayBeNegativeZero ? " + 0" : ""}`;
  const bounds = [
    ...(lowest === -Infinity ? [`>= -${largestFixnum}`] : []),
    ...(highest === Infinity ? [`<= ${largestFixnum}`] : []),
  ];
  const fits = bounds.map((bound: string, index: number) => `${index === 0 ? `(t = ${exact})` : "t"} ${bound}`);
  const fixnumCase: Case = [all(isFixnum(a), isFixnum(b), ...fits), fits.length > 0 ? "t" : exact];
  const type = a.type.kind === "integer" && b.type.kind === "integer" ? ranges[operator](a.type, b.type) : anyType;
  return { type, code: choose([fixnumCase, ...likelyOperations(call, operator, a, b)], call.general) };
}

function negate(call: PrimitiveCall, a: Operand): Expression {
  if (isUnboxed(a.type)) return { type: a.type, code: `-${a.code}` };
  const type = a.type.kind === "integer" ? integerType(-a.type.highest, -a.type.lowest) : anyType;
  return {
    type,
    code: choose([[isFixnum(a), `0 - ${a.code}`], ...likelyResults(call, a, (value) => `-${value}`)], call.general),
  };
}

function compare(call: PrimitiveCall, operator: string, a: Operand, b: Operand): { test: string } {
  const cases: Case[] = [
    [all(isNumeric(a), isNumeric(b)), `${a.code} ${operator} ${b.code}`],
    ...likelyComparisons(call, operator, a, b),
  ];
  return { test: choose(cases, `${call.general} !== NIL`) };
}

const comparison = (operator: string): Primitive => ({
  arity: [2],
  open: (call, a, b) => compare(call, operator, a, b),
});
const sign = (operator: string): Primitive => ({
  arity: [1],
  open: (call, a) => compare(call, operator, a, literal(0)),
});

function extreme(operator: "<" | ">"): Primitive {
  const pick = operator === "<" ? Math.min : Math.max;
  return {
    arity: [2],
    open(call, a, b) {
      const code = `${b.code} ${operator} ${a.code} ? ${b.code} : ${a.code}`;
      if (isUnboxed(a.type) && a.type.kind === b.type.kind) return { type: a.type, code };
      const [first, second] = [a.type, b.type];
      const known = first.kind === "integer" && second.kind === "integer";
      const type = known
        ? integerType(pick(first.lowest, second.lowest), pick(first.highest, second.highest))
        : anyType;
      return { type, code: choose([[all(isFixnum(a), isFixnum(b)), `(${code})`]], call.general) };
    },
  };
}

/** The quotient of two fixnums never rounds across an integer, so dividing as floats and then rounding is exact. */
function quotient(rounding: "floor" | "trunc" | "ceil"): Primitive {
  const code = (a: Operand, b: Operand): string => `Math.${rounding}(${a.code} / ${b.code}) + 0`;
  return {
    arity: [1, 2],
    multipleValues: true,
    open(call, a, b) {
      if (b === undefined) {
        const whole = (value: string): Case => [
          `Math.abs(${value}) < ${largestFixnum}`,
          `Math.${rounding}(${value}) + 0`,
        ];
        return {
          type: allIntegers,
          code: choose([[isFixnum(a), a.code], ...likelyFloats(call, a, whole)], call.general),
        };
      }
      const shrinks = a.type.kind === "integer" && isWithin(b.type, 0, Infinity);
      const type =
        shrinks && a.type.kind === "integer"
          ? integerType(Math.min(a.type.lowest, 0), Math.max(a.type.highest, 0))
          : allIntegers;
      return { type, code: choose([[all(isFixnum(a), isBetween(b, 1, largestFixnum)), code(a, b)]], call.general) };
    },
    openValues(call, a, b) {
      if (b === undefined || rounding === "ceil") return call.general;
      const both = `(image.valueCount = 2, values[1] = ${a.code} % ${b.code}, ${code(a, b)})`;
      return choose([[all(isBetween(a, 0, largestFixnum), isBetween(b, 1, largestFixnum)), both]], call.general);
    },
  };
}

function remainder(signOfDivisor: boolean): Primitive {
  return {
    arity: [2],
    open(call, a, b) {
      const positive = isBetween(b, 1, largestFixnum);
      const negative = signOfDivisor
        ? `((t = ${a.code} % ${b.code}) < 0 ? t + ${b.code} : 0)`
        : `${a.code} % ${b.code} + 0`;
      const cases: Case[] = [
        [all(isBetween(a, 0, largestFixnum), positive), `${a.code} % ${b.code}`],
        [all(isFixnum(a), positive), negative],
      ];
      const known =
        a.type.kind === "integer" && b.type.kind === "integer" && b.type.lowest >= 0 ? b.type.highest - 1 : undefined;
      const type =
        known === undefined ? anyType : integerType(signOfDivisor || isWithin(a.type, 0, Infinity) ? 0 : -known, known);
      return { type, code: choose(cases, call.general) };
    },
  };
}

const multiplyAddModulo: Primitive = {
  arity: [4],
  open(call, a, b, c, modulus) {
    const { constant } = modulus;
    const areIntegers = [a, b, c, modulus].every(({ type }: Operand) => type.kind === "integer");
    const type = areIntegers && typeof constant === "number" && constant > 0 ? integerType(0, constant - 1) : anyType;
    // A modulus that divides 2^32 needs only the low bits.
    if (typeof constant === "number" && constant > 0 && 2 ** 32 % constant === 0) {
      const low = `((Math.imul(${a.code}, ${b.code}) + (${c.code} | 0)) & ${constant - 1}) >>> 0`;
      return { type, code: choose([[all(isFixnum(a), isFixnum(b), isFixnum(c)), low]], call.general) };
    }
    const naturals = [a, b, c].map((operand: Operand) => isBetween(operand, 0, largestFixnum));
    const fits = `(t = ${a.code} * ${b.code} + ${c.code}) <= ${largestFixnum}`;
    return {
      type,
      code: choose(
        [[all(...naturals, isBetween(modulus, 1, largestFixnum), fits), `t % ${modulus.code}`]],
        call.general,
      ),
    };
  },
};

function parity(odd: boolean): Primitive {
  return {
    arity: [1],
    open: (call, a) => ({
      test: choose([[isFixnum(a), `(${a.code} & 1) === ${Number(odd)}`]], `${call.general} !== NIL`),
    }),
  };
}

export const arithmeticPrimitives: PrimitiveTable = {
  "+": { arity: [2], open: (call, a, b) => operate(call, "+", a, b) },
  "-": { arity: [1, 2], open: (call, a, b) => (b === undefined ? negate(call, a) : operate(call, "-", a, b)) },
  "*": { arity: [2], open: (call, a, b) => operate(call, "*", a, b) },
  "/": {
    arity: [2],
    open: (call, a, b) =>
      floatOperation(call, "/", a, b) ?? {
        type: anyType,
        code: choose(likelyOperations(call, "/", a, b), call.general),
      },
  },
  "1+": { arity: [1], open: (call, a) => operate(call, "+", a, literal(1)) },
  "1-": { arity: [1], open: (call, a) => operate(call, "-", a, literal(1)) },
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
  min: extreme("<"),
  max: extreme(">"),
  floor: quotient("floor"),
  truncate: quotient("trunc"),
  ceiling: quotient("ceil"),
  round: {
    arity: [1],
    multipleValues: true,
    open(call, a) {
      // JavaScript takes a tie upwards, and Lisp to the even neighbour.
      const nearest = (value: string): Case => [
        `Math.abs(x = Math.round(${value})) < ${largestFixnum}`,
        `(x - ${value} === 0.5 && x % 2 !== 0 ? x - 1 : x + 0)`,
      ];
      return {
        type: allIntegers,
        code: choose([[isFixnum(a), a.code], ...likelyFloats(call, a, nearest)], call.general),
      };
    },
  },
  mod: remainder(true),
  rem: remainder(false),
  abs: {
    arity: [1],
    open(call, a) {
      const type =
        a.type.kind === "integer"
          ? integerType(0, Math.max(-a.type.lowest, a.type.highest))
          : isUnboxed(a.type)
            ? a.type
            : anyType;
      return {
        type,
        code: choose(
          [[isNumeric(a), `Math.abs(${a.code})`], ...likelyResults(call, a, (value) => `Math.abs(${value})`)],
          call.general,
        ),
      };
    },
  },
  float: {
    arity: [1, 2],
    open(call, a, prototype) {
      if (prototype !== undefined)
        return isUnboxed(prototype.type) ? floatResult(call, prototype.type, isNumeric(a), a.code) : undefined;
      return isUnboxed(a.type)
        ? a
        : a.type.kind === "integer"
          ? floatResult(call, singleType, isFixnum(a), a.code)
          : undefined;
    },
  },
  "%multiply-add-modulo": multiplyAddModulo,
  sqrt: floatFunction("sqrt", "positive"),
  sin: floatFunction("sin", "all"),
  cos: floatFunction("cos", "all"),
  exp: floatFunction("exp", "all"),
  integerp: predicate(({ object }) => `typeof ${object} === "number" || typeof ${object} === "bigint"`),
  numberp: predicate(({ object }) => `typeof ${object} === "number" || isNumber(${object})`),
  "%fixnump": predicate(({ object }) => `typeof ${object} === "number"`),
  "%double-float-p": predicate(({ object }) => `${object} instanceof DoubleFloat`),
  "%single-float-p": predicate(({ object }) => `${object} instanceof SingleFloat`),
};
