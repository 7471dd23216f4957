// What the clauses of an extended loop add up to, and the form that it becomes.
import { car, cdr, gensym, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, checkNesting, checkpoint, type Definitions, LispSymbol } from "@situ-lisp/reader/internal";
import type { LoopParser } from "./parser.ts";
import { startOf } from "./types.ts";

/** The tag that ends every extended loop, so that `loop-finish` finds the innermost. */
const END = symbol("%loop-end");

export function finishLoop(): Value {
  return lisp`(go ${END})`;
}

/** Variables that are bound in parallel. */
export class Scope {
  readonly bindings: Value[] = [];
  readonly declarations: Value[] = [];

  /** Binds a variable of the loop's own. */
  hold(name: string, form: Value): LispSymbol {
    const variable = gensym(name);
    this.bindings.push(lisp`(${variable} ${form})`);
    return variable;
  }

  around(body: Value): Value {
    if (this.bindings.length === 0) return body;
    return lisp`(let (${this.bindings}) (declare ${this.declarations}) ${body})`;
  }
}

/** Work that is done on each pass, in the order of the clauses. */
export type Step =
  /** "main" and "assignment" hold the user's forms, which are not to be written twice. */
  | { readonly kind: "main" | "assignment" | "test"; readonly forms: readonly Value[] }
  | { readonly kind: "advance"; readonly first: readonly Value[]; readonly later: readonly Value[] };

export type AccumulatorKind = "list" | "sum" | "extremum";

export interface Accumulator {
  readonly kind: AccumulatorKind;
  /** The number so far, or a cons whose cdr is the list so far. */
  readonly variable: LispSymbol;
  /** The last cons of a list, or whether an extremum has had a value. */
  readonly state: LispSymbol;
}

/** A variable of a destructuring pattern, with its type and the form that takes its value from the whole. */
export interface Leaf {
  readonly variable: LispSymbol;
  readonly type: Value;
  readonly access: Value;
}

export class LoopPlan {
  name: Value = NIL;
  readonly steps: Step[] = [];
  readonly prologue: Value[] = [];
  readonly epilogue: Value[] = [];
  /** By the INTO variable, or by NIL for the loop's own result. */
  readonly accumulators = new Map<Value, Accumulator>();
  /** The innermost scope, so that an INTO variable hides nothing from the forms that start the iteration. */
  readonly accumulatorScope = new Scope();
  /** What decides the loop's value, and the form that gives it. */
  result: { readonly source: "accumulation" | "test"; readonly form: Value } | undefined = undefined;
  /** The variables for IT that some clause refers to. */
  readonly usedTests = new Set<Value>();
  private readonly scopes: Scope[] = [];
  private readonly variables = new Set<LispSymbol>();

  constructor(
    readonly parser: LoopParser,
    readonly definitions: Definitions,
  ) {}

  openScope(): Scope {
    const scope = new Scope();
    this.scopes.push(scope);
    return scope;
  }

  /** Binds a variable of the user's. */
  bind(scope: Scope, variable: LispSymbol, form: Value, type: Value): void {
    if (this.variables.has(variable)) throw this.parser.error`The variable ${variable} is bound twice in one loop.`;
    this.variables.add(variable);
    scope.bindings.push(lisp`(${variable} ${form})`);
    scope.declarations.push(lisp`(ignorable ${variable})`);
    if (type !== T && type !== NIL) scope.declarations.push(lisp`(type ${type} ${variable})`);
  }

  /** Binds the variables of a pattern before they have been given values. */
  bindUnset(scope: Scope, pattern: Value, type: Value): void {
    for (const leaf of this.leaves(pattern, type, NIL)) {
      const start = startOf(this.definitions, leaf.type);
      this.bind(scope, leaf.variable, start.value, start.type);
    }
  }

  /** A tree of types matches the pattern, and an atom in it covers all that is below (CLHS 6.1.1.7). */
  leaves(pattern: Value, type: Value, access: Value, depth: number = 0): Leaf[] {
    checkNesting(depth);
    checkpoint();
    if (pattern === NIL) return [];
    if (pattern instanceof LispSymbol) return [{ variable: pattern, type, access }];
    if (!(pattern instanceof Cons)) throw this.parser.error`${pattern} is not a variable.`;
    const isTree = type instanceof Cons;
    return [
      ...this.leaves(pattern.car, isTree ? car(type) : type, lisp`(car ${access})`, depth + 1),
      ...this.leaves(pattern.cdr, isTree ? cdr(type) : type, lisp`(cdr ${access})`, depth + 1),
    ];
  }

  /** Sets the variables of a pattern to the parts of a form's value. */
  assign(pattern: Value, form: Value): Value {
    if (pattern instanceof LispSymbol && pattern !== NIL) return lisp`(setq ${pattern} ${form})`;
    const whole = gensym("WHOLE");
    const stores = this.leaves(pattern, T, whole).map(({ variable, access }) => lisp`(setq ${variable} ${access})`);
    return lisp`(let ((${whole} ${form})) ${stores})`;
  }

  toForm(): Value {
    const statements = this.arrangeSteps();
    const body = lisp`(progn (tagbody ${this.prologue} ${statements} ${END}) ${this.epilogue} ${this.result?.form ?? NIL})`;
    const scopes = [...this.scopes, this.accumulatorScope];
    return lisp`(block ${this.name} ${scopes.reduceRight((inner: Value, scope: Scope) => scope.around(inner), body)})`;
  }

  /**
   * The leading steps are written twice, before the loop and at its bottom, so that the first pass needs no test.
   * That has to stop at the first of the user's forms; an advance after it tests a flag.
   */
  private arrangeSteps(): Value[] {
    const { steps } = this;
    const firstWritten = steps.findIndex(({ kind }: Step) => kind === "main" || kind === "assignment");
    const leading = firstWritten < 0 ? steps : steps.slice(0, firstWritten);
    const peeled = leading.slice(0, leading.findLastIndex(({ kind }: Step) => kind === "advance") + 1);
    const others = steps.slice(peeled.length);
    const needsFlag = others.some(({ kind }: Step) => kind === "advance");
    const isFirst = needsFlag ? this.accumulatorScope.hold("FIRST", T) : NIL;
    const next = gensym("NEXT");
    return [
      ...peeled.flatMap((step: Step) => (step.kind === "advance" ? step.first : step.forms)),
      next,
      ...others.flatMap((step: Step) =>
        step.kind === "advance" ? [lisp`(if ${isFirst} (progn ${step.first}) (progn ${step.later}))`] : step.forms,
      ),
      ...(needsFlag ? [lisp`(setq ${isFirst} nil)`] : []),
      ...peeled.flatMap((step: Step) => (step.kind === "advance" ? step.later : step.forms)),
      lisp`(go ${next})`,
    ];
  }
}
