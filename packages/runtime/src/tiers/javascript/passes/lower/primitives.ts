// Calls of library functions that have a row.
import type { LispFunction, Value } from "@situ-lisp/reader";
import type { Cell } from "../../../../image/image.ts";
import { directCaller } from "../../direct-calls.ts";
import type { Operand, Operation } from "../../ir.ts";
import { type Emit, type Primitive, plain, primitives, wantsProfile } from "../../operator.ts";
import { constantOf } from "../../traverse.ts";
import type { Frame } from "./frame.ts";
import { assumePremise, countingMisses, guessOperands } from "./speculation.ts";

export function rowOf({ linked }: Frame, cell: Cell, count: number): Primitive | undefined {
  const row = linked.image.definitions.get(primitives, cell.name);
  return row?.arity.includes(count) ? row : undefined;
}

function libraryOf(
  frame: Frame,
  cell: Cell,
  operands: readonly Operand[],
  profile: Operation["profile"],
): Operation["library"] {
  const fallback = (): LispFunction => {
    const general =
      directCaller(frame.linked.image, cell, operands.map(constantOf)) ??
      ((...args: Value[]): Value => cell.entry(...args));
    return profile === undefined ? general : countingMisses(frame.translation, profile, general);
  };
  return { name: cell.name, fallback };
}

/** The operands after the row's guards, and what emits its operations. */
function prepare(
  frame: Frame,
  cell: Cell,
  row: Primitive | undefined,
  given: readonly Operand[],
): [readonly Operand[], Emit<Operand>, Operation["profile"]] {
  const profile = wantsProfile(row) ? frame.linked.profile.site(frame.offset) : undefined;
  const operands = row && profile ? guessOperands(frame, row, profile, given) : given;
  const library = libraryOf(frame, cell, operands, row?.guess && profile);
  return [operands, (operator, used) => frame.builder.emit(operator, used, { library, profile }), profile];
}

/** Gives the first value. */
export function lowerPrimitive(
  frame: Frame,
  cell: Cell,
  row: Primitive | undefined,
  given: readonly Operand[],
): Operand {
  const [operands, emit] = prepare(frame, cell, row, given);
  const special = row?.specialise?.(frame.linked.image, ...operands.map(constantOf));
  const isGiven = special?.premise !== undefined && assumePremise(frame, special.premise, operands);
  const result = emit(isGiven ? special.premise.given : (special ?? row ?? plain), operands);
  return row?.gives === undefined ? result : operands[row.gives];
}

export function lowerAllValues(
  frame: Frame,
  cell: Cell,
  row: Primitive,
  given: readonly Operand[],
): Operand[] | undefined {
  if (row.allValues === undefined) return undefined;
  const [operands, emit, profile] = prepare(frame, cell, row, given);
  return row.allValues(emit, operands, profile);
}
