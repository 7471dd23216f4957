// Removes the operations that have no effect, can signal no error and give nothing that is used, and likewise parameters.
import type { Label, Operand, Statement } from "../ir.ts";
import { allStatements, mapBodies, operandsOf } from "../traverse.ts";
import type { RepresentedRoutine } from "./choose-representations.ts";

function findNeeded({ body, computations }: RepresentedRoutine): Set<number> {
  const needed = new Set<number>();
  /** For each variable, the operands that it is computed from. */
  const inputs = new Map<number, Operand[]>();
  const need = (operands: readonly Operand[]): void => {
    for (const operand of operands) if (operand.kind === "variable") needed.add(operand.id);
  };
  for (const statement of allStatements(body)) {
    if (statement.kind === "operation") {
      const { result, operator, operands } = statement;
      inputs.set(result.id, [...operands]);
      if (operator.effect !== undefined || !computations[result.id].isTotal) needed.add(result.id);
    } else if (statement.kind === "jump" || statement.kind === "loop") {
      for (const [index, { id }] of statement.label.parameters.entries())
        inputs.set(id, [...(inputs.get(id) ?? []), statement.operands[index]]);
    } else need(operandsOf(statement));
  }
  // A set's iterator also visits what is added meanwhile.
  for (const id of needed) need(inputs.get(id) ?? []);
  return needed;
}

export function removeDeadCode(routine: RepresentedRoutine): RepresentedRoutine {
  const needed = findNeeded(routine);
  const thin = (label: Label): Label => ({ ...label, parameters: label.parameters.filter(({ id }) => needed.has(id)) });
  const rewrite = (body: readonly Statement[]): Statement[] =>
    body.flatMap((written: Statement): Statement[] => {
      const statement = mapBodies(written, rewrite);
      if (statement.kind === "operation") return needed.has(statement.result.id) ? [statement] : [];
      if (statement.kind === "block") return [{ ...statement, label: thin(statement.label) }];
      if (statement.kind !== "jump" && statement.kind !== "loop") return [statement];
      const operands = statement.operands.filter((_, index: number) =>
        needed.has(statement.label.parameters[index].id),
      );
      return [{ ...statement, label: thin(statement.label), operands }];
    });
  return { ...routine, body: rewrite(routine.body) };
}
