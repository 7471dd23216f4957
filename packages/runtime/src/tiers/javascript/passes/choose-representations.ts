// Decides how each variable holds its value, and fixes the code of each operation.
//
// An operator chooses the representation of its result. A label's parameter is unboxed if it is a float, or if its type
// allows it and some jump brings it an unboxed value. Each use then converts, which is nothing where the two agree.
//
// A refined variable is its operand under a narrower type, so it takes no code, unless it is a float, a wide word or
// a matrix. Then it is unboxed once, and uses that want the object still get the one that there was.
import { characterType, isSubtype, kinds, noType, type Type } from "../../../types/lattice.ts";
import { holePattern, Input } from "../input.ts";
import type { Label, Operand, Operation, Statement } from "../ir.ts";
import { type Case, type Lowering, type Site, tagged } from "../operator.ts";
import { isFloatFormat } from "../operators/floats.ts";
import { refine } from "../operators/machine.ts";
import { fitsIn64, isWideWord } from "../operators/words.ts";
import { convert, fitsIn32, type Representation, type View, viewsOf } from "../representations.ts";
import { allStatements, constantOf, mapBodies, typeOfOperand } from "../traverse.ts";
import type { NarrowedRoutine } from "./narrow-words.ts";

/** The code of an operation. `$0` is its first operand as it is held, and `$0h` that one's high half. */
export interface Computation {
  /** The guard of the last is true. */
  readonly cases: readonly Case[];
  /** Whether it never calls the library function, and so can signal no error. */
  readonly isTotal: boolean;
}

export interface RepresentedRoutine extends NarrowedRoutine {
  /** Both by variable. */
  readonly representations: readonly Representation[];
  readonly computations: readonly Computation[];
}

/** Gives the name by which code can refer to an object. `name` is for a listing. */
export type Refer = (object: unknown, name?: Operation["library"]) => string;

function unboxedForm(type: Type): Representation {
  if (type.kinds === 0) return "tagged";
  if (isFloatFormat(type)) return "float";
  if (isSubtype(type, characterType)) return "character";
  return fitsIn32(type) ? "int32" : fitsIn64(type) ? "pair" : "tagged";
}

function refinedForm(type: Type): Representation {
  if (type.kinds === kinds.simpleArray && type.rank === 2) return "matrix";
  return isFloatFormat(type) || isWideWord(type) ? unboxedForm(type) : "tagged";
}

const allViews: ReadonlySet<string> = new Set(Object.values(viewsOf).flat());

function isView(name: string): name is View {
  return allViews.has(name);
}

class Chooser {
  readonly representations: Representation[];
  readonly computations: Computation[] = [];
  /** The operand of each refined variable. */
  private readonly sources = new Map<number, Operand>();

  constructor(
    private readonly routine: NarrowedRoutine,
    private readonly refer: Refer,
  ) {
    this.representations = new Array<Representation>(routine.variableCount).fill("tagged");
    const statements = allStatements(routine.body);
    for (const statement of statements) if (statement.kind === "operation") this.select(statement);
    const jumps = statements.filter((statement) => statement.kind === "jump" || statement.kind === "loop");
    while (jumps.filter(({ label, operands }) => this.unboxParameters(label, operands)).length > 0);
  }

  rewrite = (body: readonly Statement[]): Statement[] =>
    body.map((statement: Statement) => this.withHolders(mapBodies(statement, this.rewrite)));

  private lowerRefinement({ result, operands }: Operation, operand: Input): Lowering {
    const type = this.routine.types[result.id];
    const representation = refinedForm(type);
    const [code, high] = viewsOf[representation].map((view: View) => operand.view(view));
    this.sources.set(result.id, operands[0]);
    return { representation, cases: [[true, code, high]] };
  }

  private lower(operation: Operation, site: Site, inputs: readonly Input[]): Lowering {
    const { operator, result } = operation;
    const width = this.routine.widths.get(result.id);
    if (operator === refine) return this.lowerRefinement(operation, inputs[0]);
    if (width === undefined || operator.words === undefined) return operator.lower(site, ...inputs) ?? tagged();
    const low = operator.words.low(width, ...inputs);
    if (width <= 32) return { representation: "int32", cases: [[true, low]] };
    return { representation: "pair", cases: [[true, low, operator.words.high(width, ...inputs)]] };
  }

  private select(operation: Operation): void {
    const { operands, result, profile, library } = operation;
    const { refer, routine } = this;
    const type = routine.types[result.id];
    const inputs = operands.map((operand: Operand, index: number) => {
      const hole = operand.kind === "variable" ? index : undefined;
      return new Input(
        typeOfOperand(routine.types, operand),
        profile?.operands[index] ?? noType,
        constantOf(operand),
        hole,
        refer,
      );
    });
    const general = (): string =>
      `${refer(library?.fallback(), library)}(${inputs.map((input: Input) => input.tagged).join(", ")})`;
    const lowering = this.lower(operation, { type, profile, refer, general }, inputs);
    const possible = lowering.cases.filter(([guard]: Case) => guard !== false);
    const last = possible.findIndex(([guard]: Case) => guard === true);
    const representation = possible.length === 0 ? "tagged" : lowering.representation;
    this.representations[result.id] = representation;
    if (last >= 0) {
      this.computations[result.id] = { cases: possible.slice(0, last + 1), isTotal: true };
      return;
    }
    const call = lowering.otherwise ?? general();
    const [first, second] = viewsOf[representation];
    const fallback: Case = second
      ? [true, convert("tagged", type, first, `(t = ${call})`), convert("tagged", type, second, "t")]
      : [true, convert("tagged", type, first, call)];
    this.computations[result.id] = { cases: [...possible, fallback], isTotal: false };
  }

  /** The variable to read for a view of an operand. */
  private holder(operand: Operand, view: View): Operand {
    if (operand.kind === "constant") return operand;
    const source = this.sources.get(operand.id);
    const hasOwn = view !== "tagged" && viewsOf[this.representations[operand.id]].includes(view);
    return source === undefined || hasOwn ? operand : this.holder(source, view);
  }

  private unboxParameters({ parameters }: Label, operands: readonly Operand[]): boolean {
    const changed = parameters.filter(({ id }, index: number): boolean => {
      const unboxed = unboxedForm(this.routine.types[id]);
      const holder = this.holder(operands[index], "tagged");
      const isWanted =
        unboxed === "float" || (holder.kind === "variable" && this.representations[holder.id] === unboxed);
      return isWanted && this.representations[id] !== unboxed;
    });
    for (const { id } of changed) this.representations[id] = unboxedForm(this.routine.types[id]);
    return changed.length > 0;
  }

  private withHolders(statement: Statement): Statement {
    if (statement.kind === "operation") return this.fillHoles(statement);
    if (statement.kind === "if") return { ...statement, test: this.holder(statement.test, "test") };
    if (statement.kind !== "jump" && statement.kind !== "loop") return statement;
    const viewAt = (index: number): View => viewsOf[this.representations[statement.label.parameters[index].id]][0];
    return {
      ...statement,
      operands: statement.operands.map((operand: Operand, index: number) => this.holder(operand, viewAt(index))),
    };
  }

  /** Afterwards the operands are just the variables that the code reads. */
  private fillHoles(operation: Operation): Operation {
    const holders: Operand[] = [];
    const { id } = operation.result;
    const fillHole = (hole: string, position: string, view: string): string => {
      const operand = operation.operands[Number(position)];
      const holder = isView(view) ? this.holder(operand, view) : undefined;
      if (holder?.kind !== "variable" || !isView(view)) throw new Error(`The hole ${hole} names no variable.`);
      const index = holders.includes(holder) ? holders.indexOf(holder) : holders.push(holder) - 1;
      const type = operation.operator === refine ? this.routine.types[id] : typeOfOperand(this.routine.types, operand);
      return convert(this.representations[holder.id], type, view, `$${index}`, `$${index}h`);
    };
    const fill = (code: string): string => code.replace(holePattern, fillHole);
    const { cases, isTotal } = this.computations[id];
    const filled = cases.map(
      ([guard, code, high]: Case): Case => [guard === true || fill(`${guard}`), fill(code), high && fill(high)],
    );
    this.computations[id] = { cases: filled, isTotal };
    return { ...operation, operands: holders };
  }
}

export function chooseRepresentations(routine: NarrowedRoutine, refer: Refer): RepresentedRoutine {
  const { rewrite, representations, computations } = new Chooser(routine, refer);
  return { ...routine, body: rewrite(routine.body), representations, computations };
}
