// Gives the variables of a routine JavaScript variables, and the same one to those that are never needed together.
// V8 would give each of thousands a place in the frame, and take far longer to compile them.
//
// A variable is taken to be needed from where it is first assigned to where it is last used, in the order of the text.
// One that a loop uses and does not define is needed until the end of that loop.
import type { Statement, Variable } from "../ir.ts";
import { viewsOf } from "../representations.ts";
import { bodiesOf, operandsOf } from "../traverse.ts";
import type { RepresentedRoutine } from "./choose-representations.ts";

export interface AllocatedRoutine extends RepresentedRoutine {
  /** By variable: the numbers of its one or two JavaScript variables. Absent for a result that is not used. */
  readonly locations: readonly (readonly number[] | undefined)[];
  readonly locationCount: number;
  readonly useCounts: readonly number[];
}

interface Interval {
  readonly start: number;
  end: number;
}

class Intervals {
  /** In the order of their starts. */
  readonly found = new Map<number, Interval>();
  readonly useCounts: number[];
  private position = 0;
  /** The open loops, outermost first, each with the intervals that must last as long as it does. */
  private readonly loops: { readonly start: number; readonly spanning: Set<Interval> }[] = [];

  constructor({ parameters, body, variableCount }: RepresentedRoutine) {
    this.useCounts = new Array<number>(variableCount).fill(0);
    for (const parameter of parameters) this.assign(parameter);
    this.visit(body);
  }

  private assign({ id }: Variable): void {
    const interval = this.found.get(id) ?? { start: this.position, end: 0 };
    interval.end = this.position;
    this.found.set(id, interval);
  }

  private use({ id }: Variable): void {
    const interval = this.found.get(id);
    if (interval === undefined) throw new Error(`The variable ${id} is used before it is assigned.`);
    this.useCounts[id]++;
    interval.end = this.position;
    this.loops.find(({ start }) => start > interval.start)?.spanning.add(interval);
  }

  private visit(body: readonly Statement[]): void {
    for (const statement of body) {
      this.position++;
      const useOperands = (): void => {
        for (const operand of operandsOf(statement)) if (operand.kind === "variable") this.use(operand);
      };
      if (statement.kind !== "try") useOperands();
      if (statement.kind === "operation") this.assign(statement.result);
      if (statement.kind === "jump" || statement.kind === "loop")
        for (const each of statement.label.parameters) this.assign(each);
      if (statement.kind === "loop") this.loops.push({ start: ++this.position, spanning: new Set() });
      for (const inner of bodiesOf(statement)) this.visit(inner);
      // A `try` looks at its exit point after its body.
      if (statement.kind === "try") useOperands();
      if (statement.kind === "loop")
        for (const interval of this.loops.pop()?.spanning ?? []) interval.end = this.position;
    }
  }
}

export function allocateVariables(routine: RepresentedRoutine): AllocatedRoutine {
  const { found, useCounts } = new Intervals(routine);
  const locations: number[][] = [];
  /** For each location, the position up to which it is taken. */
  const takenUntil: number[] = [];
  for (const [id, { start, end }] of found) {
    if (useCounts[id] === 0 && id >= routine.parameters.length) continue;
    const take = (): number => {
      const free = takenUntil.findIndex((until: number) => until < start);
      const location = free < 0 ? takenUntil.length : free;
      takenUntil[location] = end;
      return location;
    };
    locations[id] = viewsOf[routine.representations[id]].map(take);
  }
  return { ...routine, locations, locationCount: takenUntil.length, useCounts };
}
