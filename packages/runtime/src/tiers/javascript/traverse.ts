// Walks over the IR.
import type { Value } from "@situ-lisp/reader";
import { anyType, type Type, typeOfValue } from "../../types/lattice.ts";
import type { Constant, Operand, Statement } from "./ir.ts";

export function constant(value: Value | undefined): Constant {
  return { kind: "constant", value };
}

export function constantOf(operand: Operand): Value | undefined {
  return operand.kind === "constant" ? operand.value : undefined;
}

export function typeOfOperand(types: readonly Type[], operand: Operand): Type {
  if (operand.kind === "variable") return types[operand.id];
  return operand.value === undefined ? anyType : typeOfValue(operand.value);
}

/** Those of the statement itself, and not of the statements in it. */
export function operandsOf(statement: Statement): readonly Operand[] {
  switch (statement.kind) {
    case "guard":
      return [statement.operand];
    case "if":
      return [statement.test];
    case "try":
      return statement.point === undefined ? [] : [statement.point];
    case "block":
      return [];
    default:
      return statement.operands;
  }
}

export function bodiesOf(statement: Statement): (readonly Statement[])[] {
  if (statement.kind === "operation" || statement.kind === "jump") return [];
  if (statement.kind === "guard") return [statement.otherwise];
  return statement.kind === "try" ? [statement.body, statement.handler, statement.cleanup] : [statement.body];
}

export function mapBodies(statement: Statement, change: (body: readonly Statement[]) => Statement[]): Statement {
  if (statement.kind === "operation" || statement.kind === "jump") return statement;
  if (statement.kind === "guard") return { ...statement, otherwise: change(statement.otherwise) };
  const body = change(statement.body);
  if (statement.kind !== "try") return { ...statement, body };
  return { ...statement, body, handler: change(statement.handler), cleanup: change(statement.cleanup) };
}

/** Every statement, in the order of the text: each comes before those in it. */
export function allStatements(body: readonly Statement[], found: Statement[] = []): Statement[] {
  for (const statement of body) {
    found.push(statement);
    for (const inner of bodiesOf(statement)) allStatements(inner, found);
  }
  return found;
}
