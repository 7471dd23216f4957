// Pieces of JavaScript, with what is known of their values.
import type { Value } from "@situ-lisp/reader/internal";
import { isUnboxed, isWithin, largestFixnum, type StaticType } from "./static-types.ts";

/** If the type is a float type, the code gives a bare number. */
export interface Expression {
  readonly code: string;
  readonly type: StaticType;
}

/** A register or a constant, so its code may be repeated. */
export interface Operand extends Expression {
  /** Code for the Lisp object. */
  readonly object: string;
  readonly constant?: Value;
  readonly register?: number;
}

/** Code that gives a JavaScript boolean. */
export interface Test {
  readonly test: string;
}

/** Code that gives a boolean, or the answer itself where it is known. */
export type Guard = string | boolean;

export function boxed({ code, type }: Expression): string {
  if (!isUnboxed(type)) return code;
  return `new ${type.kind === "double-float" ? "DoubleFloat" : "SingleFloat"}(${code})`;
}

export function numberLiteral(value: number): string {
  return `(${Object.is(value, -0) ? "-0" : value})`;
}

export function all(...guards: Guard[]): Guard {
  if (guards.includes(false)) return false;
  const open = guards.filter((guard: Guard) => guard !== true);
  return open.length === 0 ? true : open.join(" && ");
}

export function isFixnum({ code, type }: Operand): Guard {
  if (isWithin(type, -largestFixnum, largestFixnum)) return true;
  return (type.kind === "any" || type.kind === "integer") && `typeof ${code} === "number"`;
}

/** That an operand is a fixnum in a range. */
export function isBetween(operand: Operand, lowest: number, highest: number): Guard {
  const { code, type } = operand;
  if (type.kind === "integer" && (type.highest < lowest || type.lowest > highest)) return false;
  return all(
    isFixnum(operand),
    lowest <= -largestFixnum || isWithin(type, lowest, Infinity) || `${code} >= ${lowest}`,
    highest >= largestFixnum || isWithin(type, -Infinity, highest) || `${code} <= ${highest}`,
  );
}

export type Case = readonly [guard: Guard, code: string];

/** The code of the first case whose guard holds. */
export function choose(cases: readonly Case[], otherwise: string): string {
  return cases.reduceRight((rest: string, [guard, code]: Case): string => {
    return guard === true ? code : guard === false ? rest : `${guard} ? ${code} : ${rest}`;
  }, otherwise);
}
