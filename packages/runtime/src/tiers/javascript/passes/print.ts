// The pass from the IR to lines of JavaScript: labelled blocks, loops and `try`s, and one line for each operation.
import type { CodePoint } from "../../../image/backtrace.ts";
import type { Label, Operand, Operation, Statement, StatementOf, Variable } from "../ir.ts";
import type { Case } from "../operator.ts";
import { convert, type View, viewOfConstant, viewsOf } from "../representations.ts";
import type { Line } from "../unit.ts";
import type { AllocatedRoutine } from "./allocate-variables.ts";
import type { Refer } from "./choose-representations.ts";

const deepestIndent = 20;

/** The code of the first case whose guard holds. */
function choose(cases: readonly Case[]): string {
  return cases.reduceRight((rest: string, [guard, code]: Case): string => {
    if (guard === true) return code;
    if (code === "true") return rest === "false" ? `${guard}` : `${guard} || (${rest})`;
    // V8 has one instruction for this.
    const attempted = code === "t" ? /^\(t = ([^&|]*)\) !== undefined$/.exec(`${guard}`) : null;
    return attempted === null ? `${guard} ? ${code} : ${rest}` : `${attempted[1]} ?? (${rest})`;
  }, "");
}

class Printer {
  readonly lines: Line[] = [];
  private depth = 1;
  private point: CodePoint | undefined = undefined;
  private readonly loops = new Set<number>();
  private resumeCount = 0;

  constructor(
    private readonly routine: AllocatedRoutine,
    private readonly refer: Refer,
  ) {}

  /** `following` is the label whose jump would only go where control goes anyway. */
  printAll(body: readonly Statement[], following?: Label): void {
    for (let index = 0; index < body.length; index++) {
      const [statement, next] = [body[index], body[index + 1]];
      if (statement.kind === "operation" && next?.kind === "if" && this.isOnlyTestedBy(statement, next)) {
        this.point = statement.point ?? this.point;
        const { id } = statement.result;
        this.printIf(
          next,
          convert(
            this.routine.representations[id],
            this.routine.types[id],
            "test",
            `(${choose(this.casesOf(statement))})`,
          ),
        );
        index++;
      } else this.print(statement, next === undefined ? following : undefined);
    }
  }

  private isOnlyTestedBy({ result }: Operation, { test }: StatementOf<"if">): boolean {
    return (
      test === result && this.routine.useCounts[result.id] === 1 && this.routine.representations[result.id] !== "pair"
    );
  }

  private write(text: string): void {
    if (text !== "")
      this.lines.push({ text: "  ".repeat(Math.min(this.depth, deepestIndent)) + text, point: this.point });
  }

  private nest(opening: string, body: readonly Statement[], following?: Label): void {
    this.write(opening);
    this.depth++;
    this.printAll(body, following);
    this.depth--;
  }

  private namesOf({ id }: Variable): string[] {
    return this.routine.locations[id]?.map((location: number) => `v${location}`) ?? [];
  }

  private view(operand: Operand, view: View): string {
    if (operand.kind === "constant") return viewOfConstant(operand.value, view, this.refer);
    const [code, high] = this.namesOf(operand);
    return convert(this.routine.representations[operand.id], this.routine.types[operand.id], view, code, high);
  }

  private casesOf({ result, operands }: Operation): Case[] {
    const names = operands.map((operand: Operand) => (operand.kind === "variable" ? this.namesOf(operand) : []));
    const fill = (code: string): string =>
      code.replace(/\$(?:(\d+)(h?)|low)/g, (_, index?: string, half?: string) =>
        index === undefined ? this.namesOf(result)[0] : names[Number(index)][half === "" ? 0 : 1],
      );
    return this.routine.computations[result.id].cases.map(([guard, code, high]: Case) => [
      guard === true || fill(`${guard}`),
      fill(code),
      high && fill(high),
    ]);
  }

  private operationText(operation: Operation): string {
    const cases = this.casesOf(operation);
    const [name, highName] = this.namesOf(operation.result);
    if (operation.operator.effect === "resume") this.resumeCount++;
    if (highName === undefined) return `${name === undefined ? "" : `${name} = `}${choose(cases)};`;
    const clauses = cases.map(
      ([guard, low, high]: Case) =>
        `${guard === true ? "" : `if (${guard}) `}{ ${name} = ${low}; ${highName} = ${high}; }`,
    );
    return cases.length === 1 ? clauses[0].slice(2, -2) : clauses.join(" else ");
  }

  /** Assigns a label's parameters all at once. */
  private moves({ parameters }: Label, operands: readonly Operand[]): string {
    const moves = parameters
      .flatMap((parameter: Variable, index: number) => {
        const views = viewsOf[this.routine.representations[parameter.id]];
        return this.namesOf(parameter).map((name: string, half: number) => [
          name,
          this.view(operands[index], views[half]),
        ]);
      })
      .filter(([name, code]) => name !== code);
    const isReadLater = ([name]: string[], index: number): boolean =>
      moves.slice(index + 1).some(([, code]) => code.split(/\W+/).includes(name));
    if (!moves.some(isReadLater)) return moves.map(([name, code]) => `${name} = ${code}; `).join("");
    const saved = moves.map(([, code], index: number) => `m${index} = ${code}`).join(", ");
    return `{ const ${saved}; ${moves.map(([name], index: number) => `${name} = m${index}; `).join("")}} `;
  }

  private jumpText({ label, operands }: StatementOf<"jump">, following?: Label): string {
    const leave = label.id === following?.id ? "" : `${this.loops.has(label.id) ? "continue" : "break"} L${label.id};`;
    return `${this.moves(label, operands)}${leave}`.trimEnd();
  }

  private printIf({ sense, body }: StatementOf<"if">, test: string): void {
    const opening = `if (${sense ? test : `!${test}`}) {`;
    if (body.length === 1 && body[0].kind === "jump") this.write(`${opening} ${this.jumpText(body[0])} }`);
    else {
      this.nest(opening, body);
      this.write("}");
    }
  }

  /** Once the interpreter has taken over a region, it is the one to undo it. */
  private printTry({ body, point, handler, cleanup }: StatementOf<"try">, following?: Label): void {
    const { resumeCount } = this;
    this.nest("try {", body, following);
    if (point !== undefined)
      this.nest(`} catch (thrown) { if (thrown !== ${this.view(point, "tagged")}) throw thrown;`, handler, following);
    const mayResume = this.resumeCount > resumeCount;
    this.nest(mayResume ? "} finally { if (!resumed) {" : "} finally {", cleanup);
    this.write(mayResume ? "} }" : "}");
  }

  private print(statement: Statement, following?: Label): void {
    switch (statement.kind) {
      case "operation":
        this.point = statement.point ?? this.point;
        // The interpreter's frames stand for this one from then on.
        if (statement.operator.effect === "resume") this.point = undefined;
        this.write(this.operationText(statement));
        break;
      case "if":
        this.printIf(statement, this.view(statement.test, "test"));
        break;
      case "jump":
        this.write(this.jumpText(statement, following));
        break;
      case "block":
        this.nest(`L${statement.label.id}: {`, statement.body, statement.label);
        this.write("}");
        break;
      case "loop":
        this.loops.add(statement.label.id);
        this.write(this.moves(statement.label, statement.operands).trimEnd());
        this.nest(`L${statement.label.id}: for (;;) {`, statement.body, statement.label);
        this.write("}");
        break;
      case "try":
        this.printTry(statement, following);
        break;
      case "guard":
        throw new Error("A guard is left after optimising.");
    }
  }
}

export function print(routine: AllocatedRoutine, refer: Refer): Line[] {
  const printer = new Printer(routine, refer);
  printer.printAll(routine.body);
  return printer.lines;
}
