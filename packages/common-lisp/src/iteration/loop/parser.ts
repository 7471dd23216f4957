// The words of an extended loop, one at a time. Loop keywords are recognised by name, in any package.
import { listOf, type Value } from "@situ-lisp/reader";
import { Cons, Fault, type FaultTemplate, LispSymbol, message, programError } from "@situ-lisp/reader/internal";

/** The standard allows the first four without OF-TYPE. The others are in common use. */
const simpleTypes: readonly string[] = (
  "FIXNUM FLOAT T NIL INTEGER NUMBER REAL RATIONAL BIT SHORT-FLOAT SINGLE-FLOAT DOUBLE-FLOAT LONG-FLOAT " +
  "CHARACTER BASE-CHAR SYMBOL CONS LIST STRING SIMPLE-STRING VECTOR SIMPLE-VECTOR ARRAY FUNCTION"
).split(" ");

export class LoopParser {
  private position = 0;
  private clauseStart = 0;

  constructor(private readonly words: readonly Value[]) {}

  /** A program error that shows the clause being parsed. */
  readonly error: FaultTemplate = (text, ...inserts): Fault => {
    const clause = listOf(this.words.slice(this.clauseStart, this.position + 1));
    const fault = programError(text, ...inserts);
    return new Fault(fault.type, fault.slots, [...(fault.message ?? []), ...message` The LOOP clause is ${clause}.`]);
  };

  get atEnd(): boolean {
    return this.position >= this.words.length;
  }

  /** The keyword that starts the next clause, in lower case. */
  startClause(): string {
    if (this.atEnd) throw this.error`A clause must follow ${this.words[this.position - 1]}.`;
    const keyword = this.peekKeyword();
    if (keyword === undefined) throw this.error`${this.words[this.position]} stands where a loop keyword should.`;
    this.clauseStart = this.position++;
    return keyword;
  }

  /** Takes the next word if it is one of these keywords. */
  accept<Keyword extends string>(...keywords: Keyword[]): Keyword | undefined {
    const next = this.peekKeyword();
    const found = keywords.find((keyword: Keyword) => keyword === next);
    if (found !== undefined) this.position++;
    return found;
  }

  expect<Keyword extends string>(...keywords: Keyword[]): Keyword {
    const found = this.accept(...keywords);
    if (found !== undefined) return found;
    const wanted = keywords.join(", ").toUpperCase();
    throw this.error`${this.words[this.position - 1]} must be followed by one of ${wanted}.`;
  }

  form(): Value {
    if (this.atEnd) throw this.error`Something must follow ${this.words[this.position - 1]}.`;
    return this.words[this.position++];
  }

  /** One or more. */
  compoundForms(): Value[] {
    const start = this.position;
    while (this.words[this.position] instanceof Cons) this.position++;
    if (this.position === start) throw this.error`A compound form must follow ${this.words[start - 1]}.`;
    return this.words.slice(start, this.position);
  }

  optionalType(): Value | undefined {
    if (this.accept("of-type")) return this.form();
    const next = this.words[this.position];
    const isType = next instanceof LispSymbol && next.standardIndex >= 0 && simpleTypes.includes(next.name);
    return isType ? this.form() : undefined;
  }

  private peekKeyword(): string | undefined {
    const next = this.words[this.position];
    return next instanceof LispSymbol && next.name === next.name.toUpperCase() ? next.name.toLowerCase() : undefined;
  }
}
