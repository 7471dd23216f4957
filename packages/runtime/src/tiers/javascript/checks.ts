import type { CheckedType } from "../../bytecode/checked-types.ts";
import { type Guard, isBetween, type Operand } from "./expressions.ts";
import { isSubtype, largestFixnum } from "./static-types.ts";
import type { Unit } from "./unit.ts";

const classNames: Readonly<Partial<Record<CheckedType["kind"], string>>> = {
  "double-float": "DoubleFloat",
  "single-float": "SingleFloat",
  character: "Character",
  cons: "Cons",
  symbol: "LispSymbol",
};

/** That an operand has a declared type. */
export function passesCheck(operand: Operand, type: CheckedType, unit: Unit): Guard {
  const { object } = operand;
  const general = (): string => `hasCheckedType(${object}, ${unit.refer(type)})`;
  if (type.kind === "integer") {
    const [lowest, highest] = [Number(type.lowest), Number(type.highest)];
    const isFixnumInRange = isBetween(operand, lowest, highest);
    if (isFixnumInRange === true || (lowest >= -largestFixnum && highest <= largestFixnum)) return isFixnumInRange;
    return `${isFixnumInRange} || ${general()}`;
  }
  if (isSubtype(operand.type, type)) return true;
  if (type.kind === "function") return `typeof ${object} === "function"`;
  if (type.kind === "list") return `${object}.car !== undefined`;
  if (type.kind === "simple-string") return `${object} instanceof SimpleString`;
  if (type.kind === "array" && type.rank === 1)
    return `${object} instanceof SimpleVector && ${object}.elementType === ${unit.refer(type.elements)}`;
  const className = classNames[type.kind];
  return className === undefined ? general() : `${object} instanceof ${className}`;
}
