// Skipping, choosing, repeating, recurring and escaping (CLHS 22.3.7 and 22.3.9.2).
import { eql, NIL, type Value } from "@situ-lisp/reader";
import { Character, checkpoint, heavyStep } from "@situ-lisp/reader/internal";
import { asInteger, asList } from "../../support/arguments.ts";
import {
  Arguments,
  type DirectiveTable,
  type Exit,
  parameterReader,
  type Run,
  type Step,
  type StepCompiler,
  simpleDirective,
  withBareStep,
} from "./steps.ts";
import { type Directive, formatError } from "./syntax.ts";

function compileConditional(directive: Directive, compiler: StepCompiler): Step {
  const { colon, atSign, clauses } = directive;
  const steps = clauses.map(({ items }) => compiler.compile(items));
  const defaultMark = clauses.findIndex(({ end }) => end.character === ";" && end.colon);
  if (defaultMark >= 0 && (colon || atSign || defaultMark !== clauses.length - 2)) {
    throw formatError(clauses[defaultMark].end, "~:; can only come before the last clause of a plain ~[.");
  }
  if (colon && atSign) throw formatError(directive, "this directive takes only one modifier.");
  if (colon) {
    if (steps.length !== 2) throw formatError(directive, "~:[ needs exactly two clauses.");
    return (run) => steps[run.args.next(directive) === NIL ? 0 : 1](run);
  }
  if (atSign) {
    if (steps.length !== 1) throw formatError(directive, "~@[ needs exactly one clause.");
    return (run) => {
      if (run.args.next(directive) === NIL) return undefined;
      run.args.move(-1, directive);
      return steps[0](run);
    };
  }
  const otherwise = defaultMark >= 0 ? steps.pop() : undefined;
  const read = parameterReader(directive);
  return (run) => {
    const index = read(run).integer(0) ?? Number(asInteger(run.args.next(directive)));
    return (index >= 0 && index < steps.length ? steps[index] : otherwise)?.(run);
  };
}

function compileIteration(directive: Directive, compiler: StepCompiler): Step {
  const [{ items, end }] = directive.clauses;
  const fixedBody = items.length === 0 ? undefined : compiler.compile(items);
  const read = parameterReader(directive);
  return (run: Run): undefined => {
    const { printer, stream } = run;
    const limit = read(run).integer(0) ?? Infinity;
    const body = fixedBody ?? compiler.controlStep(printer, run.args.next(directive), directive);
    const args = directive.atSign
      ? new Arguments(run.args.rest, run.args.block)
      : new Arguments(asList(run.args.next(directive)));
    const inner: Run = { printer, stream, args, sublists: undefined };
    for (let round = 0; round < limit && (args.rest !== NIL || (round === 0 && end.colon)); round++) {
      checkpoint(heavyStep);
      if (directive.colon) {
        const sublist = new Arguments(args.rest === NIL ? NIL : asList(args.next(directive)));
        if (body({ printer, stream, args: sublist, sublists: args }) === "iteration") break;
      } else if (body(inner) !== undefined) break;
    }
    if (directive.atSign) run.args.skipTo(args.rest);
  };
}

function compileRecursion(directive: Directive, compiler: StepCompiler): Step {
  return (run: Run): undefined => {
    const step = compiler.controlStep(run.printer, run.args.next(directive), directive);
    const args = directive.atSign ? run.args : new Arguments(asList(run.args.next(directive)));
    step({ ...run, args, sublists: undefined });
  };
}

function isAscending(values: readonly Value[]): boolean {
  const [low, middle, high] = values.map((value: Value) =>
    value instanceof Character ? value.code : asInteger(value),
  );
  return low <= middle && middle <= high;
}

function compileEscape(directive: Directive): Step {
  const read = parameterReader(directive);
  return (run: Run): Exit => {
    const values = read(run).values.filter((value) => value !== undefined);
    const watched = directive.colon ? run.sublists : run.args;
    if (watched === undefined) throw formatError(directive, "~:^ can only be used inside ~:{ or ~:@{.");
    let exits: boolean;
    if (values.length === 0) exits = watched.rest === NIL;
    else exits = values.length === 3 ? isAscending(values) : eql(values[0], values[1] ?? 0);
    return exits ? (directive.colon ? "iteration" : "construct") : undefined;
  };
}

export const controlFlow: DirectiveTable = {
  "*": simpleDirective(1, ({ args }, parameters, directive) => {
    const { colon, atSign } = directive;
    const count = parameters.atLeast(0, 0);
    if (colon && atSign) throw formatError(directive, "this directive takes only one modifier.");
    if (atSign) args.goTo(count ?? 0, directive);
    else args.move(colon ? -(count ?? 1) : (count ?? 1), directive);
  }),
  "[": { parameters: 1, compile: compileConditional },
  "{": { parameters: 1, compile: compileIteration },
  "?": { parameters: 0, compile: compileRecursion },
  "^": withBareStep({ parameters: 3, compile: compileEscape }, () => ({ args }: Run): Exit => {
    return args.rest === NIL ? "construct" : undefined;
  }),
};
