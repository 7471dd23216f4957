// ~( (CLHS 22.3.8.1). Text is converted as it passes, so that columns and the pretty printer still work inside.

import { codesOfText, downcase, textOfCodes, upcase } from "@situ-lisp/reader/internal";
import { isAlphanumeric } from "../../characters/characters.ts";
import type { Stream } from "../../streams/stream.ts";
import { downcaseText, upcaseText } from "../letter-case.ts";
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
    const codes = codesOfText(text);
    for (let index = 0; index < codes.length; index++) {
      const isWordPart = isAlphanumeric(codes[index]);
      const isCapital = isWordPart && (everyWord ? !inWord : !seenWord);
      codes[index] = isCapital ? upcase(codes[index]) : downcase(codes[index]);
      inWord = isWordPart;
      seenWord ||= isWordPart;
    }
    return textOfCodes(codes);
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
    const { printer, stream, args, sublists } = run;
    const convert = colon !== atSign ? capitalizer(colon) : colon ? upcaseText : downcaseText;
    if (!(stream instanceof PrettyStream))
      return body({ printer, stream: new ConvertingStream(stream, convert), args, sublists });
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
