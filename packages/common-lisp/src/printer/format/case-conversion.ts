// ~( (CLHS 22.3.8.1). Text is converted as it passes, so that columns and the pretty printer still work inside.

import type { Stream } from "../../streams/stream.ts";
import { convertWords, downcaseText, endsInWord, upcaseText } from "../letter-case.ts";
import { PrettyStream } from "../pretty/pretty-stream.ts";
import { PrinterStream } from "../printer-stream.ts";
import type { DirectiveTable, Exit, Run, Step, StepCompiler } from "./steps.ts";
import type { Directive } from "./syntax.ts";

type Conversion = (text: string) => string;

/** A word may arrive in several pieces, so the conversion remembers where it is. */
function capitalizer(everyWord: boolean): Conversion {
  let inWord = false;
  let seenWord = false;
  return (text: string): string => {
    const converted = convertWords(downcaseText(text), (first, others, offset) => {
      const capital = everyWord ? offset > 0 || !inWord : !seenWord;
      seenWord = true;
      return (capital ? upcaseText(first) : first) + others;
    });
    if (text !== "") inWord = endsInWord(text);
    return converted;
  };
}

class ConvertingStream extends PrinterStream {
  constructor(
    private readonly target: Stream,
    private readonly convert: Conversion,
  ) {
    super();
    this.column = target.column;
  }

  override writeText(text: string): void {
    this.target.writeText(this.convert(text));
    this.column = this.target.column;
  }
}

function compileConversion({ colon, atSign, clauses }: Directive, compiler: StepCompiler): Step {
  const body = compiler.compile(clauses[0].items);
  return (run: Run): Exit => {
    const { stream } = run;
    const convert = colon !== atSign ? capitalizer(colon) : colon ? upcaseText : downcaseText;
    if (!(stream instanceof PrettyStream)) return body({ ...run, stream: new ConvertingStream(stream, convert) });
    const outer = stream.convert;
    stream.convert = outer ?? convert;
    try {
      return body(run);
    } finally {
      stream.convert = outer;
    }
  };
}

export const caseConversion: DirectiveTable = { "(": { parameters: 0, compile: compileConversion } };
