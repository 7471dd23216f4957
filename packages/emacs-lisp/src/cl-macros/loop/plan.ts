// What the clauses of a `cl-loop` add up to. Unlike Common Lisp's loop it has no types and no order among clauses:
// each adds statements to the turn of an endless loop, which a test leaves for the `finally` forms.
import { gensym, NIL, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import { error } from "../../support/errors.ts";
import { el, elisp, symbolName } from "../../support/symbols.ts";

/** The variables of a pattern, each with the form that takes its part from `whole`. Missing parts are nil. */
export function patternParts(pattern: Value, whole: Value): (readonly [Value, Value])[] {
  if (!(pattern instanceof Cons)) return pattern === NIL ? [] : [[pattern, whole]];
  return [...patternParts(pattern.car, elisp`(car ${whole})`), ...patternParts(pattern.cdr, elisp`(cdr ${whole})`)];
}

export class LoopPlan {
  name: Value = NIL;
  /** The starts of the forms around the loop, such as `(let bindings)`, outermost first. */
  readonly wrappers: Value[][] = [];
  readonly prologue: Value[] = [];
  /** Where statements go: the whole turn, or the branch of a conditional that is being parsed. */
  private statements: Value[] = [];
  readonly steps: Value[] = [];
  readonly epilogue: Value[] = [];
  /** What the accumulations and tests make the loop's value, and what `finally return` does. */
  result: Value = NIL;
  finalResult: Value | undefined = undefined;
  /** By the `into` variable, or by nil for the loop's own result. */
  readonly accumulators = new Map<Value, Value>();
  private readonly turns = gensym("turns");
  private firstTurn: LispSymbol | undefined = undefined;
  private position = 0;

  constructor(private readonly words: readonly Value[]) {}

  get atEnd(): boolean {
    return this.position >= this.words.length;
  }

  next(): Value {
    if (this.atEnd) throw error`Malformed ‘cl-loop’ macro`;
    return this.words[this.position++];
  }

  /** The next word's name, if it is a symbol. */
  peek(): string | undefined {
    const word = this.words[this.position];
    return word instanceof LispSymbol ? symbolName(word) : undefined;
  }

  /** Takes the next word if it is one of these. */
  accept(...keywords: string[]): string | undefined {
    const found = keywords.find((keyword: string) => el(keyword) === this.words[this.position]);
    if (found !== undefined) this.position++;
    return found;
  }

  /** The lists that come next. There must be one. */
  compoundForms(clause: string): Value[] {
    const start = this.position;
    while (this.words[this.position] instanceof Cons) this.position++;
    if (this.position === start) throw error`Syntax error on ‘${clause}’ clause`;
    return this.words.slice(start, this.position);
  }

  /** Binds variables in parallel, inside all that are bound so far. */
  bind(bindings: readonly Value[]): void {
    if (bindings.length > 0) this.wrappers.push([el("let"), elisp`(${bindings})`]);
  }

  /** A variable that is true during the first turn. */
  isFirstTurn(): LispSymbol {
    this.firstTurn ??= gensym("first");
    return this.firstTurn;
  }

  add(...statements: Value[]): void {
    this.statements.push(...statements);
  }

  /** The statements that `parse` adds, as one form, which the caller is to place. */
  branch(parse: () => void): Value {
    const outer = this.statements;
    this.statements = [];
    parse();
    const form = elisp`(progn ${this.statements})`;
    this.statements = outer;
    return form;
  }

  /** Goes on to the `finally` forms and the result. */
  finish(): Value {
    return elisp`(%return-from ${this.turns} nil)`;
  }

  finishUnless(test: Value): void {
    this.add(elisp`(if ${test} nil ${this.finish()})`);
  }

  /** Leaves the loop at once, with this value. */
  exit(value: Value): Value {
    return elisp`(%return-from ${this.name} ${value})`;
  }

  toForm(): Value {
    const flags = this.firstTurn === undefined ? [] : [this.firstTurn];
    const loop = elisp`(let (${flags.map((flag: Value) => elisp`(${flag} t)`)})
                         ${this.prologue}
                         (%block ${this.turns}
                           (while t ${this.statements} ${this.steps} ${flags.map((flag: Value) => elisp`(setq ${flag} nil)`)}))
                         ${this.epilogue}
                         ${this.finalResult ?? this.result})`;
    return elisp`(%block ${this.name} ${this.wrappers.reduceRight((inner: Value, start: Value[]) => elisp`(${start} ${inner})`, loop)})`;
  }
}
