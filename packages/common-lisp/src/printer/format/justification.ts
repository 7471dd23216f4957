// ~<...~> (CLHS 22.3.6.2).
import { StringOutputStream } from "../../streams/string-streams.ts";
import { textWidth } from "../pretty/layout.ts";
import { type Exit, type Parameters, parameterReader, type Run, type Step, type StepCompiler } from "./steps.ts";
import { type Directive, formatError } from "./syntax.ts";

const defaultLineWidth = 72;

function justify(segments: readonly string[], parameters: Parameters, { colon, atSign }: Directive): string {
  const padsStart = colon || (segments.length <= 1 && !atSign);
  const pieces = [...(padsStart ? [""] : []), ...(segments.length === 0 ? [""] : segments), ...(atSign ? [""] : [])];
  const leastWidth = parameters.integer(0) ?? 0;
  const increment = parameters.atLeast(1, 1) ?? 1;
  const leastGap = Math.max(0, parameters.integer(2) ?? 0);
  const pad = parameters.character(3) ?? " ";
  const textTotal = textWidth(segments.join(""));
  // The padding that right-justifies a lone segment by default is not a gap that has a least width.
  const gaps = segments.length <= 1 && !colon && !atSign ? 0 : pieces.length - 1;
  const excess = Math.max(0, textTotal + gaps * leastGap - leastWidth);
  let padding = leastWidth + Math.ceil(excess / increment) * increment - textTotal;
  return pieces.reduce((text: string, piece: string, index: number): string => {
    const gap = Math.floor(padding / (pieces.length - index));
    padding -= gap;
    return text + pad.repeat(gap) + piece;
  });
}

export function hasOverflowClause({ character, clauses }: Directive): boolean {
  return character === "<" && clauses.length > 1 && clauses[0].end.colon;
}

export function compileJustification(directive: Directive, compiler: StepCompiler): Step {
  const { clauses } = directive;
  const misplaced = clauses.slice(1).find(({ end }) => end.colon);
  if (misplaced !== undefined) throw formatError(misplaced.end, "~:; can only end the first clause of ~<.");
  const steps = clauses.map(({ items }) => compiler.compile(items));
  const read = parameterReader(directive);
  const readOverflow = hasOverflowClause(directive) ? parameterReader(clauses[0].end) : undefined;
  return (run: Run): Exit => {
    const parameters = read(run);
    const segments: string[] = [];
    let overflow: { text: string; limits: Parameters } | undefined;
    let exit: Exit;
    for (const step of steps) {
      const stream = new StringOutputStream();
      exit = step({ ...run, stream });
      if (exit !== undefined) break;
      if (readOverflow !== undefined && overflow === undefined)
        overflow = { text: stream.text, limits: readOverflow(run) };
      else segments.push(stream.text);
    }
    const text = justify(segments, parameters, directive);
    if (overflow !== undefined) {
      const end = (run.stream.column ?? 0) + textWidth(text) + (overflow.limits.integer(0) ?? 0);
      if (end > (overflow.limits.integer(1) ?? run.stream.lineLength ?? defaultLineWidth))
        run.stream.writeText(overflow.text);
    }
    run.stream.writeText(text);
    return exit === "iteration" ? exit : undefined;
  };
}
