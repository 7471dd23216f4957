import { decodeInstructions, instructionSet } from "../../bytecode/instructions.ts";
import type { LinkedCode } from "../linked-code.ts";
import { Flow } from "./flow.ts";
import { addChildren, addLines, livenessOf } from "./functions.ts";
import { StatementTranslator } from "./statements.ts";
import type { StaticType } from "./static-types.ts";
import type { Unit } from "./unit.ts";

/** The blocks and loops around a loop that it jumps to. */
function outerLabels({ code }: LinkedCode, label: number): number[] {
  const inside = decodeInstructions(code.words).filter(
    ({ offset }) => offset > label && offset < code.words[label + 1],
  );
  const jumps = inside.filter(({ opcode }) => instructionSet[opcode].operands[0] === "label");
  return [...new Set(jumps.map(({ operands }) => operands[0]))].filter((target: number) => target < label);
}

/** Adds the loop at `label` to a unit, for registers of the given types, and returns its name. */
export function translateLoop(
  linked: LinkedCode,
  label: number,
  types: readonly StaticType[],
  fellThrough: number,
  unit: Unit,
): string {
  const flow = new Flow(types.length, livenessOf(linked));
  for (const [register, type] of types.entries()) {
    flow.write(`r${register} = state.registers[${register}];`);
    flow.learn(register, type);
  }
  const leave = (outcome: number): void => {
    if (!flow.reachable) return;
    for (const register of types.keys()) flow.write(`state.registers[${register}] = ${flow.read(register).object};`);
    flow.end(`state.outcome = ${outcome}; return NIL;`);
  };
  const statements = new StatementTranslator(linked, unit, flow, {
    closure: addChildren(linked, unit),
    twinned: undefined,
  });
  // Each label further out becomes a block here, after which the interpreter is told to make the real jump.
  const translateWithin = ([outer, ...others]: readonly number[]): void => {
    if (outer === undefined) statements.translateRegionAt(label);
    else flow.block(outer, () => translateWithin(others));
    leave(outer ?? fellThrough);
  };
  translateWithin(outerLabels(linked, label));
  const name = unit.nextFunctionName();
  unit.add(`function ${name}(state) {`);
  addLines(0, types.length, flow, unit);
  unit.add("}");
  return name;
}
