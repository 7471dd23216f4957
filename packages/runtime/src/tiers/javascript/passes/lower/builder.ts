// Collects the statements of a routine as they are lowered, and remembers where its variables came from.
import type { CodePoint } from "../../../../image/backtrace.ts";
import { anyType, isSubtype, type Type } from "../../../../types/lattice.ts";
import type { Label, Operand, Operation, Statement, Variable } from "../../ir.ts";
import type { Operator, Premise } from "../../operator.ts";

export class Builder {
  /** False after a jump, until the end of the statements that it is in. Nothing is added meanwhile. */
  reachable = true;
  point: CodePoint | undefined = undefined;
  variableCount = 0;
  slotCount = 0;
  makesCalls = false;
  private labelCount = 0;
  private readonly statements: Statement[] = [];
  private readonly definitions = new Map<Operand, Operation>();
  private readonly guarded = new Map<Operand, { readonly operand: Operand; readonly type: Type }>();
  private readonly facts = new Map<Operand, object>();

  variable(): Variable {
    return { kind: "variable", id: this.variableCount++ };
  }

  label(parameters: readonly Variable[]): Label {
    return { id: this.labelCount++, parameters };
  }

  add(statement: Statement): void {
    if (this.reachable) this.statements.push(statement);
  }

  /** Adds a statement that control does not pass. */
  addLast(statement: Statement): void {
    this.add(statement);
    this.reachable = false;
  }

  emit(
    operator: Operator,
    operands: readonly Operand[] = [],
    primitive?: Pick<Operation, "library" | "profile">,
  ): Variable {
    const result = this.variable();
    const operation: Operation = { kind: "operation", result, operator, operands, point: this.point, ...primitive };
    this.makesCalls ||= operator.effect === "call";
    this.definitions.set(result, operation);
    this.add(operation);
    return result;
  }

  /** Emits an operation that never returns. */
  end(operator: Operator, operands: readonly Operand[] = []): void {
    this.emit(operator, operands);
    this.reachable = false;
  }

  /** The statements that `body` adds, which are not part of the current list. */
  nested(body: () => void): Statement[] {
    const { reachable, point } = this;
    const start = this.statements.length;
    this.reachable = true;
    body();
    this.reachable = reachable;
    this.point = point;
    return this.statements.splice(start);
  }

  /** Makes a block of what `body` adds, if it says that something has jumped to the label. Otherwise none is needed. */
  block(label: Label, body: () => boolean): boolean {
    const start = this.statements.length;
    if (!body()) return false;
    this.statements.push({ kind: "block", label, body: this.statements.splice(start) });
    this.reachable = true;
    return true;
  }

  /** A block that `body` leaves only with a value. Nothing if it never does. */
  valueBlock(body: (leave: (value: Operand) => void) => void): Operand | undefined {
    const label = this.label([this.variable()]);
    let isUsed = false;
    const leave = (value: Operand): void => {
      isUsed ||= this.reachable;
      this.addLast({ kind: "jump", label, operands: [value] });
    };
    const lowerBody = (): boolean => {
      body(leave);
      return isUsed;
    };
    return this.block(label, lowerBody) ? label.parameters[0] : undefined;
  }

  guard(operand: Operand, type: Type, yields: boolean, otherwise: readonly Statement[]): Variable {
    const result = this.variable();
    this.guarded.set(result, { operand, type });
    this.add({ kind: "guard", result, operand, type, yields, otherwise });
    return result;
  }

  /** Whether a guard has shown this already. */
  isGuarded(operand: Operand, type: Type): boolean {
    const guard = this.guarded.get(operand);
    return guard !== undefined && (isSubtype(guard.type, type) || this.isGuarded(guard.operand, type));
  }

  /** The operand under a new name, for where a test has shown a premise to hold. */
  establish(operand: Operand, { fact }: Premise): Variable {
    const result = this.guard(operand, anyType, false, []);
    this.facts.set(result, fact);
    return result;
  }

  isEstablished(operand: Operand, premise: Premise): boolean {
    const [fact, guard] = [this.facts.get(operand), this.guarded.get(operand)];
    if (fact !== undefined && premise.followsFrom(fact)) return true;
    return guard !== undefined && this.isEstablished(guard.operand, premise);
  }

  /** The operand as it was before any guards. */
  original(operand: Operand): Operand {
    const guard = this.guarded.get(operand);
    return guard === undefined ? operand : this.original(guard.operand);
  }

  definitionOf(operand: Operand): Operation | undefined {
    return this.definitions.get(this.original(operand));
  }
}
