// Listings of the IR, with whatever the passes so far have found.
import { showForm } from "@situ-lisp/reader/internal";
import { showType } from "../../types/lattice.ts";
import type { Label, Operand, Operation, Routine, Statement, Variable } from "./ir.ts";
import type { AllocatedRoutine } from "./passes/allocate-variables.ts";
import { allStatements, operandsOf } from "./traverse.ts";

type Shown = Routine & Partial<AllocatedRoutine>;

function showOperand(operand: Operand): string {
  if (operand.kind === "variable") return `v${operand.id}`;
  return operand.value === undefined ? "empty" : `'${showForm(operand.value, 12).replace(/\n/g, "\\n")}`;
}

function showOperands(operands: readonly Operand[]): string {
  return `(${operands.map(showOperand).join(" ")})`;
}

/** Such as `v3: 0..255 as int32 in 2`. */
function showDefinition({ types, widths, representations, locations }: Shown, { id }: Variable): string {
  const type = types === undefined ? "any" : showType(types[id]);
  const width = widths?.get(id);
  const representation = representations?.[id] ?? (width === undefined ? "tagged" : `${width} bits`);
  const location = locations?.[id];
  return `v${id}${type === "any" ? "" : `: ${type}`}${representation === "tagged" ? "" : ` as ${representation}`}${location ? ` in ${location.join(" ")}` : ""}`;
}

function showOperation(
  routine: Shown,
  used: ReadonlySet<Operand>,
  { result, operator, operands, library }: Operation,
): string {
  const name = library === undefined ? (operator.name ?? "list") : showForm(library.name).toLowerCase();
  return `${used.has(result) ? `${showDefinition(routine, result)} = ` : ""}${name} ${showOperands(operands)}`;
}

export function showRoutine(routine: Shown): string {
  const used = new Set(allStatements(routine.body).flatMap(operandsOf));
  const definitions = (variables: readonly Variable[]): string =>
    variables.map((each) => showDefinition(routine, each)).join(", ");
  const heading = ({ id, parameters }: Label): string =>
    `L${id}${parameters.length > 0 ? ` [${definitions(parameters)}]` : ""}`;
  const nested = (title: string, body: readonly Statement[]): string[] => [
    title,
    ...body.flatMap(show).map((line) => `  ${line}`),
  ];
  const show = (statement: Statement): string[] => {
    switch (statement.kind) {
      case "operation":
        return [showOperation(routine, used, statement)];
      case "guard":
        return nested(
          `${showDefinition(routine, statement.result)} = guard ${showOperand(statement.operand)} is ${showType(statement.type)}, else`,
          statement.otherwise,
        );
      case "block":
        return nested(`block ${heading(statement.label)}`, statement.body);
      case "loop":
        return nested(`loop ${heading(statement.label)} from ${showOperands(statement.operands)}`, statement.body);
      case "jump":
        return [`jump L${statement.label.id} ${showOperands(statement.operands)}`];
      case "if":
        return nested(`${statement.sense ? "if" : "unless"} ${showOperand(statement.test)}`, statement.body);
      case "try":
        return [
          ...nested("try", statement.body),
          ...(statement.point === undefined ? [] : nested(`catch ${showOperand(statement.point)}`, statement.handler)),
          ...nested("finally", statement.cleanup),
        ];
    }
  };
  return `${nested(`routine [${definitions(routine.parameters)}]`, routine.body).join("\n")}\n`;
}
