// A control string is compiled into a step: a closure that prints, given a run's stream and arguments.
import { isInteger, NIL, type Value } from "@situ-lisp/reader";
import { Character, Cons, checkpoint, listLength, showForm, typeError } from "@situ-lisp/reader/internal";
import type { Stream } from "../../streams/stream.ts";
import type { LogicalBlock } from "../pretty/logical-block.ts";
import type { Printer } from "../printer.ts";
import { type Directive, formatError, type Item } from "./syntax.ts";

/** A place in a list of arguments. In a logical block, taking one is `pprint-pop`. */
export class Arguments {
  rest: Value;
  private position = 0;
  /** The cons before `rest`, if it is known, so that ~:P does not walk the list. */
  private previous: Cons | undefined = undefined;

  constructor(
    private readonly all: Value,
    readonly block?: LogicalBlock,
  ) {
    this.rest = all;
  }

  /** Throws the logical block if its list has been cut short. */
  next(directive: Directive): Value {
    const { rest, block } = this;
    checkpoint();
    if (block !== undefined) {
      block.rest = rest;
      if (!block.mayPop()) throw block;
      block.pop();
    }
    if (!(rest instanceof Cons)) {
      throw rest === NIL ? formatError(directive, "there are no more arguments.") : typeError(rest, "list");
    }
    this.previous = rest;
    this.rest = rest.cdr;
    this.position++;
    return rest.car;
  }

  goTo(position: number, directive: Directive): void {
    if (position < 0) throw formatError(directive, "there is no argument to go back to.");
    if (position < this.position) {
      const known = position === this.position - 1 ? this.previous : undefined;
      this.rest = known ?? this.all;
      this.position = known === undefined ? 0 : position;
      this.previous = undefined;
    }
    for (; this.position < position; this.position++) {
      checkpoint();
      if (!(this.rest instanceof Cons)) throw formatError(directive, "there are not that many arguments.");
      this.previous = this.rest;
      this.rest = this.rest.cdr;
    }
  }

  move(distance: number, directive: Directive): void {
    this.goTo(this.position + distance, directive);
  }

  /** Goes on to a tail that something else has reached by using arguments. */
  skipTo(tail: Value): void {
    this.previous = undefined;
    for (; this.rest !== tail && this.rest instanceof Cons; this.rest = this.rest.cdr) this.position++;
  }

  /** Goes on to a function's unused arguments, which may be a copy. */
  leave(unused: Value, directive: Directive): void {
    this.move(listLength(this.rest) - listLength(unused), directive);
  }
}

export interface Run {
  readonly printer: Printer;
  readonly stream: Stream;
  readonly args: Arguments;
  /** Inside ~:{, the sublists that are still to come. */
  readonly sublists: Arguments | undefined;
}

/** Nothing to go on, or how far ~^ exits: from the enclosing construct, or from all the rounds of ~:{. */
export type Exit = undefined | "construct" | "iteration";
export type Step = (run: Run) => Exit;

/** What directives that hold others need of the compiler. */
export interface StepCompiler {
  compile(items: readonly Item[]): Step;
  /** The step for a format control that is an argument. */
  controlStep(printer: Printer, control: Value, directive: Directive): Step;
}

export interface DirectiveDefinition {
  /** The most parameters that it takes. */
  readonly parameters: number;
  compile(directive: Directive, compiler: StepCompiler): Step;
}

export type DirectiveTable = Readonly<Record<string, DirectiveDefinition>>;

/** The values of a directive's parameters in one run. Each accessor gives undefined for one that was omitted. */
export class Parameters {
  constructor(
    private readonly directive: Directive,
    readonly values: readonly (Value | undefined)[],
  ) {}

  integer(index: number): number | undefined {
    const value = this.at(index);
    return value === undefined ? undefined : isInteger(value) ? Number(value) : this.refuse(index, "an integer");
  }

  atLeast(index: number, lowest: number): number | undefined {
    const value = this.integer(index);
    return value === undefined || value >= lowest ? value : this.refuse(index, `at least ${lowest}`);
  }

  character(index: number): string | undefined {
    const value = this.at(index);
    if (value === undefined) return undefined;
    return value instanceof Character ? String.fromCodePoint(value.code) : this.refuse(index, "a character");
  }

  refuse(index: number, wanted: string): never {
    throw formatError(
      this.directive,
      `parameter ${index + 1} should be ${wanted}, but is ${showForm(this.at(index) ?? NIL)}.`,
    );
  }

  private at(index: number): Value | undefined {
    return index < this.values.length ? this.values[index] : undefined;
  }
}

/** What gives a directive's parameters in a run, using up an argument for each V. */
export function parameterReader(directive: Directive): (run: Run) => Parameters {
  const { parameters } = directive;
  const literals = parameters.filter((parameter) => typeof parameter !== "string");
  if (literals.length === parameters.length) {
    const constant = new Parameters(directive, literals);
    return () => constant;
  }
  return ({ args }: Run): Parameters => {
    const values = parameters.map((parameter): Value | undefined => {
      if (parameter === "remaining") return listLength(args.rest);
      const value = parameter === "next" ? args.next(directive) : parameter;
      return value === NIL ? undefined : value;
    });
    return new Parameters(directive, values);
  };
}

/** A directive that encloses nothing and never exits. */
export function simpleDirective(
  parameters: number,
  perform: (run: Run, parameters: Parameters, directive: Directive) => void,
): DirectiveDefinition {
  return {
    parameters,
    compile(directive: Directive): Step {
      const read = parameterReader(directive);
      return (run: Run): undefined => {
        perform(run, read(run), directive);
      };
    },
  };
}

/** A definition that has a quicker step for the directive as it is nearly always written: with nothing but its letter. */
export function withBareStep(
  general: DirectiveDefinition,
  bareStep: (directive: Directive) => Step,
): DirectiveDefinition {
  return {
    parameters: general.parameters,
    compile(directive: Directive, compiler: StepCompiler): Step {
      const isBare = directive.parameters.length === 0 && !directive.colon && !directive.atSign;
      return isBare ? bareStep(directive) : general.compile(directive, compiler);
    },
  };
}
