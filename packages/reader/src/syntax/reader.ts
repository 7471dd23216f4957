// The reader algorithm (CLHS 2.2). What each macro character means is in the readtable.

import { checkpoint } from "../data/checkpoints.ts";
import { errorOf, Fault, type FaultTemplate } from "../data/faults.ts";
import { nestingLimit } from "../data/limits.ts";
import { ListBuilder } from "../data/lists.ts";
import { NIL } from "../data/shared-symbols.ts";
import type { LispSymbol } from "../data/symbols.ts";
import { Cons, type Value } from "../data/values.ts";
import type { Range } from "../source/source.ts";
import { type CharacterInput, endOfInput } from "./input.ts";
import type { MacroReader, ReaderHost, ReadState, Token } from "./readtable.ts";
import { gatherToken, interpretToken } from "./tokens.ts";

const dot = 46;
/** What `readFrom` gives for the dot of a dotted list. */
const consingDot: unique symbol = Symbol("dot");

export class Reader implements MacroReader {
  /** The range of the object that was read last, if the input is a source text. */
  lastRange: Range | undefined = undefined;
  private lastObject: Value | undefined = undefined;
  /** The offset at which the innermost unfinished construct starts. */
  private constructStart: number;

  constructor(
    readonly input: CharacterInput,
    readonly client: ReaderHost,
    readonly state: ReadState = { labels: undefined, backquoteDepth: 0, depth: 0 },
  ) {
    this.constructStart = input.offset ?? 0;
  }

  readonly error: FaultTemplate = (text, ...inserts) => this.locate(errorOf("reader-error")(text, ...inserts));

  /** The next object, or nothing at the end of the input. White space after it stays unread. */
  read(): Value | undefined {
    for (let code = this.skipWhitespace(); code !== endOfInput; code = this.skipWhitespace()) {
      const object = this.readFrom(code, false);
      if (object !== undefined && object !== consingDot) return this.client.suppressed() ? NIL : object;
    }
    return undefined;
  }

  readObject(): Value {
    const object = this.read();
    if (object === undefined) throw this.endOfFile("a form");
    return object;
  }

  nextCode(within: string): number {
    const code = this.input.readCode();
    if (code === endOfInput) throw this.endOfFile(within);
    return code;
  }

  readToken(): Token {
    return gatherToken(this, this.input.readCode());
  }

  readPrefixed(operator: LispSymbol): Value {
    const argument = new Cons(this.readObject(), NIL);
    this.noteElement(argument);
    return new Cons(operator, argument);
  }

  readList(closer: number, allowDot: boolean): Value {
    const builder = new ListBuilder();
    let last: Cons | undefined;
    let object = this.readElement(closer, false);
    for (; object !== undefined && object !== consingDot; object = this.readElement(closer, allowDot)) {
      last = builder.add(object);
      this.noteElement(last);
    }
    if (object === undefined) return builder.finish();
    const tail = this.readElement(closer, false);
    if (tail === undefined || tail === consingDot) throw this.error`An object must follow the dot in a list.`;
    if (last !== undefined && this.lastRange !== undefined) this.input.ranges?.tails.set(last, this.lastRange);
    if (this.readElement(closer, false) !== undefined) throw this.error`Only one object may follow the dot in a list.`;
    return builder.finish(tail);
  }

  endOfFile(within: string): Fault {
    return this.locate(errorOf("end-of-file")`The input ends inside ${within}.`);
  }

  /** The next object of a list, or nothing at its closing character. */
  private readElement(closer: number, allowDot: boolean): Value | typeof consingDot | undefined {
    for (;;) {
      const code = this.skipWhitespace();
      if (code === endOfInput) throw this.endOfFile("a list that is never closed");
      if (code === closer) return undefined;
      const object = this.readFrom(code, allowDot);
      if (object !== undefined) return object;
    }
  }

  private skipWhitespace(): number {
    const readtable = this.client.readtable();
    for (;;) {
      const code = this.input.readCode();
      if (code === endOfInput || readtable.syntaxOf(code).type !== "whitespace") return code;
    }
  }

  /** Reads the construct whose first character has just been read. */
  private readFrom(code: number, allowDot: boolean): Value | typeof consingDot | undefined {
    checkpoint();
    const outerStart = this.constructStart;
    const outerDepth = this.state.depth;
    this.constructStart = (this.input.offset ?? 0) - (code > 0xffff ? 2 : 1);
    try {
      if (++this.state.depth > nestingLimit) throw this.error`Objects nest more than ${nestingLimit} deep.`;
      const syntax = this.client.readtable().syntaxOf(code);
      const object = "macro" in syntax ? syntax.macro.read(this, code, undefined) : this.readAtom(code, allowDot);
      if (object !== undefined && object !== consingDot) this.noteObject(object);
      return object;
    } catch (thrown: unknown) {
      throw thrown instanceof Fault ? this.locate(thrown) : thrown;
    } finally {
      this.constructStart = outerStart;
      this.state.depth = outerDepth;
    }
  }

  private readAtom(code: number, allowDot: boolean): Value | typeof consingDot {
    const token = gatherToken(this, code);
    if (this.client.suppressed()) return NIL;
    return allowDot && code === dot && token.text === "." && token.lastEscape < 0
      ? consingDot
      : interpretToken(this, token);
  }

  /** The text of the innermost unfinished construct, as far as it has been read. */
  currentRange(): Range | undefined {
    const { ranges, offset = 0 } = this.input;
    return ranges && { source: ranges.source, start: this.constructStart, end: offset };
  }

  private noteObject(object: Value): void {
    const { ranges } = this.input;
    if (ranges === undefined) return;
    // An object that `#+` or `#1=` passes on keeps the range of its own text.
    const known =
      object instanceof Cons ? ranges.lists.get(object) : object === this.lastObject ? this.lastRange : undefined;
    this.lastObject = object;
    this.lastRange = known !== undefined && known.start >= this.constructStart ? known : this.currentRange();
    if (object instanceof Cons && known === undefined && this.lastRange) ranges.lists.set(object, this.lastRange);
  }

  private noteElement(cell: Cons): void {
    if (this.lastRange !== undefined) this.input.ranges?.elements.set(cell, this.lastRange);
  }

  private locate(fault: Fault): Fault {
    fault.range ??= this.currentRange();
    return fault;
  }
}
