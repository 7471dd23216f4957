// Finds the operations on integers that can be done in 32 or 64 bits.
//
// One whose type fits in a word can. So can one of which only the low bits are ever used, such as a product that is then
// masked, however large it is. One walk backwards finds how many bits of each variable are demanded. The bits above those
// may then be anything.
//
// Where a guess fails, the interpreter needs exact values. That must not cost the fast path its narrow operations, so
// those that it would are done again there, in full. The same goes for a closure that only the interpreter would call.
import { integerType, isSubtype, type Type } from "../../../types/lattice.ts";
import type { Operand, Operation, Statement, TypedRoutine, Variable } from "../ir.ts";
import { isClosureOperator } from "../operators/calls.ts";
import { fitsIn64, prefersHalves, sawWideIntegers } from "../operators/words.ts";
import { fitsIn32 } from "../representations.ts";
import { allStatements, mapBodies, operandsOf, typeOfOperand } from "../traverse.ts";

export interface NarrowedRoutine extends TypedRoutine {
  /** For each operation that is done in a word, by the variable of its result: how many bits of that must be right. */
  readonly widths: ReadonlyMap<number, number>;
}

interface Narrowing {
  readonly width: number;
  readonly needs: readonly number[];
}

function narrowing(
  types: readonly Type[],
  { operator, operands, result, profile }: Operation,
  demanded: number,
): Narrowing | undefined {
  const rule = operator.words;
  if (rule === undefined) return undefined;
  const operandTypes = operands.map((operand: Operand) => typeOfOperand(types, operand));
  const type = types[result.id];
  const bits = Math.min(demanded, fitsIn32(type) ? 32 : fitsIn64(type) ? 64 : Infinity);
  const isWorthwhile =
    bits <= 32 || (bits <= 64 && (rule.isBitwise ? sawWideIntegers(profile) : prefersHalves(profile, operandTypes)));
  if (!isWorthwhile || !operandTypes.every((each: Type) => isSubtype(each, integerType))) return undefined;
  const needs = rule.needs(bits, ...operandTypes);
  return needs && { width: bits, needs };
}

class Demands {
  readonly widths = new Map<number, number>();
  /** The operations to do again wherever the interpreter needs their results. */
  readonly repeated = new Map<number, Operation>();
  private readonly bits: number[];
  private readonly forInterpreter = new Set<number>();

  constructor(private readonly routine: TypedRoutine) {
    this.bits = new Array<number>(routine.variableCount).fill(0);
    for (const statement of allStatements(routine.body).reverse()) {
      if (statement.kind !== "operation") this.demand(operandsOf(statement), undefined);
      else if (statement.operator.effect === "resume") this.demandLater(statement.operands);
      else this.visit(statement);
    }
  }

  private demand(operands: readonly Operand[], needs: readonly number[] | undefined): void {
    for (const [index, operand] of operands.entries())
      if (operand.kind === "variable")
        this.bits[operand.id] = Math.max(this.bits[operand.id], needs?.[index] ?? Infinity);
  }

  private demandLater(operands: readonly Operand[]): void {
    for (const operand of operands) if (operand.kind === "variable") this.forInterpreter.add(operand.id);
  }

  private visit(operation: Operation): void {
    const { types } = this.routine;
    const { id } = operation.result;
    let narrowed = narrowing(types, operation, this.bits[id]);
    if (this.forInterpreter.has(id)) {
      const isUnusedClosure = isClosureOperator(operation.operator) && this.bits[id] === 0;
      if (isUnusedClosure || (narrowed !== undefined && !fitsIn64(types[id]))) {
        this.repeated.set(id, operation);
        this.demandLater(operation.operands);
      } else narrowed = narrowing(types, operation, Infinity);
    }
    if (narrowed !== undefined) this.widths.set(id, narrowed.width);
    this.demand(operation.operands, narrowed?.needs);
  }
}

export function narrowWords(routine: TypedRoutine): NarrowedRoutine {
  const { widths, repeated } = new Demands(routine);
  const types = [...routine.types];
  const withRepeats = (resume: Operation): Statement[] => {
    const added = new Map<number, Operation>();
    const exact = (operand: Operand): Operand => {
      const original = operand.kind === "variable" ? repeated.get(operand.id) : undefined;
      if (original === undefined) return operand;
      const { id } = original.result;
      const repeat = added.get(id) ?? { ...original, operands: original.operands.map(exact), result: fresh(types[id]) };
      added.set(id, repeat);
      return repeat.result;
    };
    const operands = resume.operands.map(exact);
    return [...added.values(), { ...resume, operands }];
  };
  const fresh = (type: Type): Variable => ({ kind: "variable", id: types.push(type) - 1 });
  const rewrite = (body: readonly Statement[]): Statement[] =>
    body.flatMap((statement: Statement) =>
      statement.kind === "operation" && statement.operator.effect === "resume"
        ? withRepeats(statement)
        : [mapBodies(statement, rewrite)],
    );
  const body = repeated.size === 0 ? routine.body : rewrite(routine.body);
  return { ...routine, body, types, variableCount: types.length, widths };
}
