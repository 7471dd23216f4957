// JavaScript's bit operators work on the low 32 bits of any fixnum, so they serve wherever the result fits in those.

import { bitwiseAnd, bitwiseOr, bitwiseXor } from "../../../numbers/bits.ts";
import { all, type Case, choose, type Guard, isBetween, isFixnum, type Operand } from "../expressions.ts";
import type { Primitive, PrimitiveTable } from "../primitive.ts";
import { allIntegers, type IntegerType, integerType, isWithin, largestFixnum } from "../static-types.ts";
import { fixnumRange } from "./arithmetic.ts";

const largestSigned = 2 ** 31 - 1;
const largestUnsigned = 2 ** 32 - 1;

function isSigned32(operand: Operand): Guard {
  const { code, type } = operand;
  if (type.kind === "integer" && type.lowest > largestSigned) return false;
  return isWithin(type, -largestSigned - 1, largestSigned) || all(isFixnum(operand), `(${code} | 0) === ${code}`);
}

function isUnsigned32(operand: Operand): Guard {
  return isBetween(operand, 0, largestUnsigned);
}

/** The non-negative integers with no more bits than `highest`. */
function bitsOf(highest: number): IntegerType {
  let limit = 1;
  while (limit <= highest && limit <= largestFixnum) limit *= 2;
  return integerType(0, highest > largestFixnum ? Infinity : limit - 1);
}

function logical(operator: "|" | "^" | "&", wide: typeof bitwiseAnd): Primitive {
  return {
    arity: [2],
    open(call, a, b) {
      const highests = [a, b].flatMap(({ type }) =>
        type.kind === "integer" && type.lowest >= 0 ? [type.highest] : [],
      );
      const masked = operator === "&" && highests.length > 0;
      const type = masked
        ? integerType(0, Math.min(...highests))
        : highests.length === 2
          ? bitsOf(Math.max(...highests))
          : allIntegers;
      const signed = `${a.code} ${operator} ${b.code}`;
      const unsigned = `(${signed}) >>> 0`;
      const cases: Case[] = isWithin(type, 0, largestUnsigned)
        ? [[all(isFixnum(a), isFixnum(b)), type.highest > largestSigned ? unsigned : signed]]
        : [
            [all(isSigned32(a), isSigned32(b)), signed],
            [all(isUnsigned32(a), isUnsigned32(b)), unsigned],
            [all(isFixnum(a), isFixnum(b)), `${call.refer(wide)}(${a.code}, ${b.code})`],
          ];
      return { type, code: choose(cases, call.general) };
    },
  };
}

const shift: Primitive = {
  arity: [2],
  open(call, a, count) {
    const bits = count.constant;
    if (typeof bits !== "number" || Math.abs(bits) > 52) {
      const right: Case = [all(isSigned32(a), isBetween(count, -31, 0)), `${a.code} >> -${count.code}`];
      const fits = `Math.abs(t = ${a.code} * ((1 << ${count.code}) >>> 0)) <= ${largestFixnum}`;
      return {
        type: allIntegers,
        code: choose([right, [all(isFixnum(a), isBetween(count, 0, 31), fits), "t"]], call.general),
      };
    }
    const scaled = ({ lowest, highest }: IntegerType): IntegerType =>
      integerType(Math.floor(lowest * 2 ** bits), Math.floor(highest * 2 ** bits));
    const type = a.type.kind === "integer" ? scaled(a.type) : allIntegers;
    if (bits >= 0) {
      const product = `${a.code} * ${2 ** bits}`;
      const fits = isWithin(scaled(fixnumRange(a)), -largestFixnum, largestFixnum);
      const fast: Case = fits
        ? [isFixnum(a), product]
        : [all(isFixnum(a), `Math.abs(t = ${product}) <= ${largestFixnum}`), "t"];
      return { type, code: choose([fast], call.general) };
    }
    const cases: Case[] = [
      [bits > -32 && isWithin(a.type, 0, largestUnsigned), `${a.code} >>> ${-bits}`],
      [bits > -32 && isSigned32(a), `${a.code} >> ${-bits}`],
      [isFixnum(a), `Math.floor(${a.code} / ${2 ** -bits})`],
    ];
    return { type, code: choose(cases, call.general) };
  },
};

export const bitPrimitives: PrimitiveTable = {
  logand: logical("&", bitwiseAnd),
  logior: logical("|", bitwiseOr),
  logxor: logical("^", bitwiseXor),
  ash: shift,
  lognot: {
    arity: [1],
    open(call, a) {
      const type = a.type.kind === "integer" ? integerType(-1 - a.type.highest, -1 - a.type.lowest) : allIntegers;
      return {
        type,
        code: choose([[isBetween(a, -largestFixnum, largestFixnum - 1), `-1 - ${a.code}`]], call.general),
      };
    },
  },
  logtest: {
    arity: [2],
    open(call, a, b) {
      const [narrow, other] = isWithin(a.type, 0, largestUnsigned) ? [a, b] : [b, a];
      return {
        test: choose(
          [[all(isUnsigned32(narrow), isFixnum(other)), `(${a.code} & ${b.code}) !== 0`]],
          `${call.general} !== NIL`,
        ),
      };
    },
  },
  logbitp: {
    arity: [2],
    open: (call, index, a) => ({
      test: choose(
        [[all(isBetween(index, 0, 31), isFixnum(a)), `(${a.code} >> ${index.code} & 1) === 1`]],
        `${call.general} !== NIL`,
      ),
    }),
  },
};
