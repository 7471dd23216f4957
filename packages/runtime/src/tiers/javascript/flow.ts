// The lines of one function as they are written, and the types of its registers at the current line.
// Register N is the variable `rN`, or `fN` while it is known to hold a float. While it is known to hold a simple
// matrix, `sN` is its elements and `wN` its width, since V8 would load both again on each turn of a loop.

import type { CodePoint } from "../../image/backtrace.ts";
import { boxed, type Expression, type Operand } from "./expressions.ts";
import { anyType, isUnboxed, join, type StaticType, storageField, widen } from "./static-types.ts";
import type { Line } from "./unit.ts";

type State = readonly StaticType[];

/** A way into a point where control meets. Its line is finished once the types at that point are known. */
interface Edge {
  readonly state: State;
  finish(conversions: string): void;
}

function registerOperand(register: number, type: StaticType): Operand {
  const code = `${isUnboxed(type) ? "f" : "r"}${register}`;
  return { code, type, object: boxed({ code, type }), register };
}

export class Flow {
  readonly lines: Line[] = [];
  readonly floatRegisters = new Set<number>();
  readonly matrixRegisters = new Set<number>();
  point: CodePoint | undefined = undefined;
  /** Undefined where the code cannot be reached. */
  private state: StaticType[] | undefined;
  private depth = 1;
  /** Registers that a handler or cleanup may see at any moment, so that nothing is ever assumed of them. */
  private pinned: ReadonlySet<number> = new Set();
  private readonly targets = new Map<number, { readonly keyword: string; readonly edges: Edge[] }>();
  /** Kept between visits, so that an inner loop is not worked out afresh for each pass over an outer one. */
  private readonly loopHeads = new Map<number, State>();

  constructor(
    registerCount: number,
    private readonly isLive: (label: number, register: number) => boolean,
  ) {
    this.state = new Array<StaticType>(registerCount).fill(anyType);
  }

  get reachable(): boolean {
    return this.state !== undefined;
  }

  write(text: string): Line {
    const line: Line = { text: "  ".repeat(Math.min(this.depth, 20)) + text, point: this.point };
    this.lines.push(line);
    return line;
  }

  /** Writes a statement that control never passes. */
  end(text: string): void {
    this.write(text);
    this.state = undefined;
  }

  read(register: number): Operand {
    return registerOperand(register, this.state?.[register] ?? anyType);
  }

  assign(register: number, value: Expression): void {
    const isPinned = this.pinned.has(register);
    if (this.state !== undefined) this.state[register] = isPinned ? anyType : value.type;
    if (isUnboxed(value.type) && !isPinned) this.floatRegisters.add(register);
    this.write(`${this.read(register).code} = ${isPinned ? boxed(value) : value.code};`);
    this.openMatrix(register);
  }

  private openMatrix(register: number): void {
    const { type, code } = this.read(register);
    if (type.kind !== "array" || type.rank !== 2) return;
    this.matrixRegisters.add(register);
    this.write(`s${register} = ${code}.target.${storageField(type.elements)}; w${register} = ${code}.dimensions[1];`);
  }

  /** Notes that a register has passed a check. */
  learn(register: number, type: StaticType): void {
    if (this.state === undefined || this.pinned.has(register)) return;
    const { object, type: known } = this.read(register);
    // A float that has passed a check of another type has signalled an error, so this code is never reached.
    if (isUnboxed(known)) return;
    if (isUnboxed(type)) this.assign(register, { type, code: `${object}.value` });
    else {
      this.state[register] = type;
      this.openMatrix(register);
    }
  }

  nest(opening: string, body: () => void, closing: string | undefined = "}"): void {
    this.write(opening);
    this.depth++;
    body();
    this.depth--;
    if (closing !== "") this.write(closing);
  }

  jump(label: number, condition?: string): void {
    const target = this.targets.get(label);
    if (target === undefined) throw new Error("The bytecode jumps to a region that it is not in.");
    const leave = `${target.keyword} L${label};`;
    target.edges.push(
      this.edge((boxing: string) => {
        if (condition === undefined) return boxing + leave;
        return `if (${condition}) ${boxing === "" ? leave : `{ ${boxing}${leave} }`}`;
      }),
    );
    if (condition === undefined) this.state = undefined;
  }

  block(label: number, body: () => void): void {
    const edges: Edge[] = [];
    this.targets.set(label, { keyword: "break", edges });
    this.nest(`L${label}: {`, () => {
      body();
      if (this.reachable) edges.push(this.edge((boxing: string) => boxing));
    });
    this.meet(edges, label);
  }

  /** Writes the body again until the types that it jumps back with are among those that it assumed. */
  loop(label: number, body: () => void): void {
    const entry = this.edge((boxing: string) => boxing);
    const start = this.lines.length;
    const earlier = this.loopHeads.get(label);
    let head: State =
      earlier?.map((type: StaticType, register: number) => widen(type, entry.state[register])) ?? entry.state;
    for (;;) {
      const edges: Edge[] = [];
      this.targets.set(label, { keyword: "continue", edges });
      this.state = [...head];
      this.nest(`L${label}: for (;;) {`, () => {
        body();
        if (this.reachable) this.write("break;");
      });
      const assumed = head;
      head = assumed.map((type, register) => edges.reduce((wide, { state }) => widen(wide, state[register]), type));
      if (head.every((type: StaticType, register: number) => type === assumed[register])) {
        for (const edge of [entry, ...edges]) edge.finish(this.conversions(edge.state, head, label));
        this.loopHeads.set(label, head);
        return;
      }
      this.lines.length = start;
    }
  }

  /** Writes a `try` whose other clauses can start at any point of it. `written` has all the registers that it sets. */
  guarded(written: ReadonlySet<number>, body: () => void, catching: boolean, otherClauses: () => void): void {
    const outer = this.pinned;
    const before = this.edge((boxing: string) => boxing);
    const entry = before.state.map((type: StaticType, register: number) => (written.has(register) ? anyType : type));
    before.finish(this.conversions(before.state, entry));
    this.pinned = new Set([...outer, ...written]);
    this.state = [...entry];
    let after: Edge | undefined;
    this.nest(
      "try {",
      () => {
        body();
        if (this.reachable) after = this.edge((boxing: string) => boxing);
      },
      "",
    );
    this.state = [...entry];
    otherClauses();
    const continues = catching || (after !== undefined && this.reachable);
    after?.finish(this.conversions(after.state, entry));
    this.pinned = outer;
    this.state = continues ? [...entry] : undefined;
  }

  /** Boxes the floats that are not known to be floats on every way in, unless nothing will read them. */
  private conversions(from: State, to: State, label?: number): string {
    let code = "";
    for (const [register, type] of from.entries()) {
      if (!isUnboxed(type) || isUnboxed(to[register]) || (label !== undefined && !this.isLive(label, register)))
        continue;
      code += `r${register} = ${registerOperand(register, type).object}; `;
    }
    return code;
  }

  private edge(render: (conversions: string) => string): Edge {
    const line = this.write("");
    const indent = line.text;
    return {
      state: [...(this.state ?? [])],
      finish(boxing: string): void {
        const text = render(boxing);
        line.text = text === "" ? "" : indent + text;
      },
    };
  }

  private meet(edges: readonly Edge[], label: number): void {
    const met = edges[0]?.state.map((type, register) =>
      edges.reduce((wide, { state }) => join(wide, state[register]), type),
    );
    for (const edge of edges) edge.finish(this.conversions(edge.state, met, label));
    this.state = met;
  }
}
