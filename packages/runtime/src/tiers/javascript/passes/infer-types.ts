// Finds a type for each variable. The parameters of labels start with no type and grow as jumps bring them values, and
// code is looked at only once something has been found to reach it. The whole is gone over again while a loop grows.
import {
  anyType,
  integerType,
  isSubtype,
  join,
  kinds,
  meet,
  noType,
  type Type,
  widen,
} from "../../../types/lattice.ts";
import { isBounded } from "../../../types/ranges.ts";
import type { Label, Operand, Routine, Statement, StatementOf, TypedRoutine } from "../ir.ts";
import { typeOfOperand } from "../traverse.ts";

/** Whether a value of a type can have this truth. */
export function mayBe(sense: boolean, type: Type): boolean {
  return (type.kinds & (sense ? ~kinds.null : kinds.null)) !== 0;
}

function guardedType({ type, yields }: StatementOf<"guard">, known: Type): Type {
  return yields && isSubtype(known, integerType) && isBounded(known) ? known : meet(known, type);
}

class Inference {
  readonly types: Type[];
  hasLoopGrown = false;
  private readonly reached = new Set<Label>();
  private readonly loops = new Set<Label>();

  constructor({ variableCount, parameters }: Routine) {
    this.types = new Array<Type>(variableCount).fill(noType);
    for (const { id } of parameters) this.types[id] = anyType;
  }

  visit(body: readonly Statement[]): void {
    for (const statement of body) if (!this.passes(statement)) return;
  }

  private typeOf(operand: Operand): Type {
    return typeOfOperand(this.types, operand);
  }

  private arrive(label: Label, operands: readonly Operand[], isRepeat: boolean): void {
    this.reached.add(label);
    const brought = operands.map((operand: Operand) => this.typeOf(operand));
    for (const [index, { id }] of label.parameters.entries()) {
      const grown = (isRepeat ? widen : join)(this.types[id], brought[index]);
      this.hasLoopGrown ||= isRepeat && grown !== this.types[id];
      this.types[id] = grown;
    }
  }

  /** Whether control can go on after the statement. */
  private passes(statement: Statement): boolean {
    switch (statement.kind) {
      case "operation":
        this.types[statement.result.id] = statement.operator.type(
          ...statement.operands.map((each) => this.typeOf(each)),
        );
        return this.types[statement.result.id].kinds !== 0;
      case "guard":
        this.types[statement.result.id] = guardedType(statement, this.typeOf(statement.operand));
        this.visit(statement.otherwise);
        return this.types[statement.result.id].kinds !== 0;
      case "if":
        if (mayBe(statement.sense, this.typeOf(statement.test))) this.visit(statement.body);
        return mayBe(!statement.sense, this.typeOf(statement.test));
      case "block":
        this.visit(statement.body);
        return this.reached.has(statement.label);
      case "loop":
        this.loops.add(statement.label);
        this.arrive(statement.label, statement.operands, false);
        this.visit(statement.body);
        return false;
      case "jump":
        this.arrive(statement.label, statement.operands, this.loops.has(statement.label));
        return false;
      case "try":
        for (const body of [statement.body, statement.handler, statement.cleanup]) this.visit(body);
        return false;
    }
  }
}

export function inferTypes(routine: Routine): TypedRoutine {
  const inference = new Inference(routine);
  do {
    inference.hasLoopGrown = false;
    inference.visit(routine.body);
  } while (inference.hasLoopGrown);
  return { ...routine, types: inference.types };
}
