// Makes use of the types. A result that can have only one value becomes a constant, a test whose answer is known goes
// with the code that it rules out, and a guard goes if it is sure to hold or else becomes a test. Blocks that are then
// left only at their end go too, and so does an assumption that has been tested since the last call.
import { NIL, T } from "@situ-lisp/reader";
import { isSubtype, kinds, symbolType, type Type } from "../../../types/lattice.ts";
import type { Label, Operand, Operation, Statement, StatementOf, TypedRoutine, Variable } from "../ir.ts";
import type { Operator } from "../operator.ts";
import { isOfType, refine } from "../operators/machine.ts";
import { allStatements, constant, typeOfOperand } from "../traverse.ts";
import { mayBe } from "./infer-types.ts";

function onlyValue(type: Type): Operand | undefined {
  if (type.kinds === kinds.null) return constant(NIL);
  return type.kinds === kinds.integer && type.low === type.high ? constant(type.low) : undefined;
}

function makesCalls(body: readonly Statement[]): boolean {
  return allStatements(body).some((each: Statement) => each.kind === "operation" && each.operator.effect === "call");
}

class Optimiser {
  readonly types: Type[];
  private readonly replacements = new Map<number, Operand>();
  /** For each label, what was assumed at each jump to it. */
  private readonly arrivals = new Map<Label, ReadonlySet<unknown>[]>();
  private assumed: ReadonlySet<unknown> = new Set();

  constructor(routine: TypedRoutine) {
    this.types = [...routine.types];
  }

  rewrite(body: readonly Statement[]): Statement[] {
    const rewritten: Statement[] = [];
    this.append(body, rewritten);
    return rewritten;
  }

  /** Says whether control can go on after the statements. */
  private append(body: readonly Statement[], to: Statement[]): boolean {
    return body.every((statement: Statement) => this.appendOne(statement, to));
  }

  /** For a way that control may take and that does not come back. */
  private aside(body: readonly Statement[]): Statement[] {
    const { assumed } = this;
    const rewritten = this.rewrite(body);
    this.assumed = assumed;
    return rewritten;
  }

  private replace = (operand: Operand): Operand =>
    (operand.kind === "variable" && this.replacements.get(operand.id)) || operand;

  private appendOne(statement: Statement, to: Statement[]): boolean {
    switch (statement.kind) {
      case "operation":
        return this.appendOperation(statement, to);
      case "guard":
        return this.appendGuard(statement, to);
      case "if": {
        const test = this.replace(statement.test);
        const type = typeOfOperand(this.types, test);
        if (!mayBe(!statement.sense, type)) return this.append(statement.body, to);
        if (mayBe(statement.sense, type)) to.push({ ...statement, test, body: this.aside(statement.body) });
        return true;
      }
      case "block":
        return this.appendBlock(statement, to);
      case "loop":
        if (makesCalls(statement.body)) this.assumed = new Set();
        to.push({ ...statement, operands: statement.operands.map(this.replace), body: this.rewrite(statement.body) });
        return false;
      case "jump":
        this.arrivals.set(statement.label, [...(this.arrivals.get(statement.label) ?? []), this.assumed]);
        to.push({ ...statement, operands: statement.operands.map(this.replace) });
        return false;
      case "try": {
        const body = this.rewrite(statement.body);
        this.assumed = new Set();
        to.push({ ...statement, body, handler: this.aside(statement.handler), cleanup: this.aside(statement.cleanup) });
        // A cleanup runs between any jump out of the body and its label.
        if (makesCalls(statement.cleanup))
          for (const [label, arrivals] of this.arrivals)
            this.arrivals.set(
              label,
              arrivals.map(() => new Set()),
            );
        return false;
      }
    }
  }

  private appendOperation(operation: Operation, to: Statement[]): boolean {
    const { result, operator } = operation;
    if (operator.assumes !== undefined && this.assumed.has(operator.assumes)) {
      this.replacements.set(result.id, constant(T));
      return true;
    }
    if (operator.assumes !== undefined) this.assumed = new Set([...this.assumed, operator.assumes]);
    if (operator.effect === "call") this.assumed = new Set();
    to.push({ ...operation, operands: operation.operands.map(this.replace) });
    const only = onlyValue(this.types[result.id]);
    if (only !== undefined) this.replacements.set(result.id, only);
    return this.types[result.id].kinds !== 0;
  }

  private appendGuard({ result, operand: written, otherwise }: StatementOf<"guard">, to: Statement[]): boolean {
    const operand = this.replace(written);
    const type = this.types[result.id];
    if (type.kinds === 0) return this.append(otherwise, to);
    if (isSubtype(typeOfOperand(this.types, operand), type)) {
      this.replacements.set(result.id, operand);
      return true;
    }
    const test: Variable = { kind: "variable", id: this.types.push(symbolType) - 1 };
    const apply = (operator: Operator, target: Variable): Operation => ({
      kind: "operation",
      result: target,
      operator,
      operands: [operand],
      point: undefined,
    });
    to.push(
      apply(isOfType(type, true), test),
      { kind: "if", test, sense: false, body: this.aside(otherwise) },
      apply(refine, result),
    );
    return true;
  }

  private appendBlock({ label, body }: StatementOf<"block">, to: Statement[]): boolean {
    const start = to.length;
    this.append(body, to);
    const [first, ...others] = this.arrivals.get(label) ?? [];
    this.arrivals.delete(label);
    if (first === undefined) return false;
    this.assumed = new Set([...first].filter((each: unknown) => others.every((assumed) => assumed.has(each))));
    const last = to[to.length - 1];
    if (others.length > 0 || last.kind !== "jump" || last.label !== label)
      to.push({ kind: "block", label, body: to.splice(start) });
    else {
      to.pop();
      for (const [index, { id }] of label.parameters.entries()) this.replacements.set(id, last.operands[index]);
    }
    return true;
  }
}

export function optimise(routine: TypedRoutine): TypedRoutine {
  const optimiser = new Optimiser(routine);
  const body = optimiser.rewrite(routine.body);
  return { ...routine, body, types: optimiser.types, variableCount: optimiser.types.length };
}
