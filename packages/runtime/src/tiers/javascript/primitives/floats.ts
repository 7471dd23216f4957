// Fast paths for floats. Where the types are known, nothing is boxed. Where they are only likely, each operation tests
// and boxes, and V8 removes the boxes that go straight from one operation into the next.
import { all, boxed, type Case, choose, type Expression, type Guard, isFixnum, type Operand } from "../expressions.ts";
import type { Primitive, PrimitiveCall } from "../primitive.ts";
import { anyType, doubleType, isUnboxed, type StaticType, singleType } from "../static-types.ts";

/** The float type that an operation on these operands surely has. */
function contagion(...operands: Operand[]): StaticType | undefined {
  if (!operands.every(({ type }) => isUnboxed(type) || type.kind === "integer")) return undefined;
  return [doubleType, singleType].find(({ kind }) => operands.some(({ type }) => type.kind === kind));
}

export function isNumeric(operand: Operand): Guard {
  return isUnboxed(operand.type) || isFixnum(operand);
}

/** A result that is not finite is an error, which the library function signals. */
export function floatResult(call: PrimitiveCall, type: StaticType, guard: Guard, code: string): Expression {
  return { type, code: choose([[all(guard, isFiniteResult(type, code)), "x"]], `${call.general}.value`) };
}

export function floatOperation(call: PrimitiveCall, operator: string, a: Operand, b: Operand): Expression | undefined {
  const type = contagion(a, b);
  const converted = (operand: Operand): string =>
    type === singleType && !isUnboxed(operand.type) ? `Math.fround(${operand.code})` : operand.code;
  return (
    type && floatResult(call, type, all(isNumeric(a), isNumeric(b)), `${converted(a)} ${operator} ${converted(b)}`)
  );
}

/** Leaves the result, rounded to its format, in `x`. */
function isFiniteResult(type: StaticType, code: string): Guard {
  return `(x = ${type.kind === "single-float" ? `Math.fround(${code})` : code}) - x === 0`;
}

/** An operand as a float of this type: when it is one, and its value then. */
function asFloat({ type, code }: Operand, wanted: StaticType): Case {
  if (type.kind !== "any") return [type.kind === wanted.kind, code];
  return [`${code} instanceof ${wanted === doubleType ? "DoubleFloat" : "SingleFloat"}`, `${code}.value`];
}

/** An operand that contagion converts to this type. */
function asLesser(operand: Operand, wanted: StaticType): Case {
  return [wanted === doubleType && operand.type.kind === "single-float" ? true : isFixnum(operand), operand.code];
}

/** An operand that is known to be a float makes its like the likeliest partner. */
function likelyTypes(call: PrimitiveCall, ...operands: Operand[]): StaticType[] {
  return [doubleType, singleType].filter(
    (type: StaticType) =>
      call.likelyFloats.includes(type) || operands.some((operand) => operand.type.kind === type.kind),
  );
}

/** A case for each likely way for an operation to be one on floats. `convert` is applied to the lesser operand. */
function floatPairs(
  call: PrimitiveCall,
  [a, b]: readonly Operand[],
  convert: (type: StaticType, code: string) => string,
  operation: (type: StaticType, left: string, right: string) => Case,
): Case[] {
  return likelyTypes(call, a, b).flatMap((type: StaticType): Case[] => {
    const lesser = (operand: Operand): Case => {
      const [guard, code] = asLesser(operand, type);
      return [guard, convert(type, code)];
    };
    const [first, second] = [asFloat(a, type), asFloat(b, type)];
    return [
      [first, second],
      [first, lesser(b)],
      [lesser(a), second],
    ].map(([left, right]: Case[]): Case => {
      const [guard, code] = operation(type, left[1], right[1]);
      return [all(left[0], right[0], guard), code];
    });
  });
}

export function likelyOperations(call: PrimitiveCall, operator: string, a: Operand, b: Operand): Case[] {
  return floatPairs(
    call,
    [a, b],
    (type, code) => (type === singleType ? `Math.fround(${code})` : code),
    (type, left, right) => [isFiniteResult(type, `${left} ${operator} ${right}`), boxed({ type, code: "x" })],
  );
}

/** Comparing a float with a fixnum is exact in JavaScript, as Lisp requires. */
export function likelyComparisons(call: PrimitiveCall, operator: string, a: Operand, b: Operand): Case[] {
  return floatPairs(
    call,
    [a, b],
    (_, code) => code,
    (_, left, right) => [true, `${left} ${operator} ${right}`],
  );
}

/** A case for each kind of float that an operand is, or is likely to be. */
export function likelyFloats(call: PrimitiveCall, a: Operand, use: (value: string, type: StaticType) => Case): Case[] {
  return likelyTypes(call, a).map((type: StaticType): Case => {
    const [isOfType, value] = asFloat(a, type);
    const [guard, code] = use(value, type);
    return [all(isOfType, guard), code];
  });
}

/** The cases of a function that takes a float to a float of its format, wherever JavaScript's result is finite. */
export function likelyResults(call: PrimitiveCall, a: Operand, compute: (value: string) => string): Case[] {
  return likelyFloats(call, a, (value, type) => [isFiniteResult(type, compute(value)), boxed({ type, code: "x" })]);
}

/** Outside its real domain a function is complex, so then the type of its result is not known. */
export function floatFunction(name: string, domain: "all" | "positive"): Primitive {
  return {
    arity: [1],
    open(call, a) {
      if (domain === "all" && isUnboxed(a.type)) return floatResult(call, a.type, true, `Math.${name}(${a.code})`);
      return {
        type: anyType,
        code: choose(
          likelyResults(call, a, (value) => `Math.${name}(${value})`),
          call.general,
        ),
      };
    },
  };
}
