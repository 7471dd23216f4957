// Forms together with where they came from, and the context in which they are expanded.
import {
  car,
  type Diagnostic,
  isKeyword,
  lisp,
  NIL,
  type Origin,
  type Ranges,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  checkFormList,
  describeArity,
  Fault,
  type FaultTemplate,
  LispSymbol,
  lambdaListPattern,
  maximumArguments,
  measureList,
  programError,
} from "@situ-lisp/reader/internal";
import type { Node } from "./core-tree.ts";
import type { Environment, Macro } from "./environment.ts";

export interface Syntax {
  readonly form: Value;
  readonly origin: Origin;
  /** The cons whose car the form is, if it was taken from a list. It tells two uses of one symbol apart. */
  readonly cell?: Cons | undefined;
}

/** Is told of each form that the expander meets. What comes between the two calls is inside that form. */
export interface FormWatcher {
  enter(syntax: Syntax, environment: Environment): void;
  leave(): void;
}

export interface ExpansionContext {
  readonly watcher?: FormWatcher | undefined;
  /** The ranges of the form that was read, if it was read from a source text. */
  readonly ranges: Ranges | undefined;
  /** Whether to use compiler macros. Tools that want the program as written do not. */
  readonly optimize: boolean;
  report(diagnostic: Diagnostic): void;
  /** Runs a macro's expander. An error in it must come out as a Fault. */
  runMacro(macro: Macro, syntax: Syntax, environment: Environment): Value;
}

/** What the special operators use to expand their subforms. */
export interface Expander {
  readonly context: ExpansionContext;
  expand(syntax: Syntax, environment: Environment): Node;
  /** An implicit `progn`. */
  expandBody(body: readonly Syntax[], environment: Environment, origin: Origin): Node;
}

export type SpecialOperator = (syntax: Syntax, environment: Environment, expander: Expander) => Node;

/** Lists of up to this length are taken apart without first looking for a cycle. */
const shortList = 64;

/** The elements of a proper list from `start` on, each with its own range, or with that of the list where it has none. */
export function elementsOf({ form, origin }: Syntax, { ranges }: ExpansionContext, start: number = 0): Syntax[] {
  const elements: Syntax[] = [];
  let cell = form;
  for (let index = 0; cell instanceof Cons; cell = cell.cdr, index++) {
    if (index === shortList) checkFormList(form);
    if (index < start) continue;
    const item = cell.car;
    const range = ranges?.elements.get(cell) ?? (item instanceof Cons ? ranges?.lists.get(item) : undefined);
    elements[index - start] = {
      form: item,
      origin: range === undefined ? origin : { range, expansion: origin.expansion },
      cell,
    };
  }
  if (cell !== NIL) checkFormList(form);
  return elements;
}

/** The arguments of a special form, checked against a lambda list such as "test then &optional else". */
export function argumentsOf(syntax: Syntax, lambdaList: string, context: ExpansionContext): Syntax[] {
  const args = elementsOf(syntax, context, 1);
  const pattern = lambdaListPattern(lambdaList);
  if (args.length < pattern.required || args.length > maximumArguments(pattern)) {
    throw programError`${car(syntax.form)} takes ${describeArity(pattern)} (${lambdaList}), but was given ${args.length}.`;
  }
  return args;
}

/** Expansion that has no end. Going on with the neighbouring forms could take for ever, so it ends the whole form. */
export class Runaway extends Fault {
  constructor(
    excess: string,
    readonly origin: Origin,
  ) {
    super(symbol("program-error"), {}, [`${excess}; the code is circular, or a macro never stops expanding.`]);
  }
}

/** How many arguments the macro calls that lead to one form may have in all. */
const expansionSizeLimit = 20_000_000;
const macroArgumentsLimit = 1_000_000;

/** What the call `syntax` to `macro` has expanded into. */
export function expansionOf(syntax: Syntax, macro: LispSymbol, form: Value, { ranges }: ExpansionContext): Syntax {
  const length = measureList(syntax.form)?.length ?? 0;
  const size = length + (syntax.origin.expansion?.size ?? 0);
  if (length > macroArgumentsLimit)
    throw new Runaway(`A macro call has more than ${macroArgumentsLimit} elements`, syntax.origin);
  if (size > expansionSizeLimit)
    throw new Runaway(
      `The macro calls that lead to a form have more than ${expansionSizeLimit} elements in all`,
      syntax.origin,
    );
  ranges?.followExpansion(syntax.form, form);
  const range = ranges?.ofExpansion(syntax.form, form) ?? syntax.origin.range;
  return { form, origin: { range, expansion: { macro, call: syntax.origin, size } } };
}

/** A program error that points at one part of a form. */
export function malformed(syntax: Syntax): FaultTemplate {
  return (text, ...inserts) => {
    const fault = programError(text, ...inserts);
    fault.range = syntax.origin.range;
    return fault;
  };
}

export function symbolOf(syntax: Syntax, role: string): LispSymbol {
  if (syntax.form instanceof LispSymbol) return syntax.form;
  throw malformed(syntax)`${syntax.form} cannot be ${role}, because it is not a symbol.`;
}

/** The form whose value is an object: the object itself if it evaluates to itself. */
export function literalForm(object: Value): Value {
  const isName = object instanceof LispSymbol && object !== NIL && object !== T && !isKeyword(object);
  return isName || object instanceof Cons ? lisp`'${object}` : object;
}
