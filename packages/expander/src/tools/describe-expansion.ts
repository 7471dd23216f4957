// Expansions as text.
import { gensym, type Range, type Source, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import type { Node } from "../core-tree.ts";
import type { ExpansionContext } from "../syntax.ts";
import type { Step } from "../top-level/steps.ts";
import { fullExpansion, withLabelsOnlyForIdentity } from "./rebuild.ts";
import { Tracer } from "./tracer.ts";
import { contains, isMacroCall, macroCallAt, operatorOf, type Visit, visitsIn } from "./visit.ts";

/** One call of one macro. Forms are printed as code. */
export interface ExpansionStep {
  /** The name of the macro or symbol macro, as it is printed. */
  readonly macro: string;
  /** Where the call was written. A call that a macro made has the range of the written one that led to it. */
  readonly range: Range;
  readonly call: string;
  /** What the macro gave, with nothing in it expanded further. */
  readonly expansion: string;
}

/** What one form expands into, and by which steps. */
export interface MacroExpansion {
  /** The form that was expanded. */
  readonly range: Range;
  /** In the order in which the compiler takes them. For a macro call, the first is what `macroexpand-1` gives. */
  readonly steps: readonly ExpansionStep[];
  /** The form with every macro in it expanded. */
  readonly result: string;
}

/** Gives copies of forms in which uninterned symbols that share a name are told apart by numbers. */
export function symbolNumberer(): (form: Value) => Value {
  const shown = new Map<LispSymbol, LispSymbol>();
  const taken = new Set<string>();
  const counts = new Map<string, number>();
  const rename = (made: LispSymbol): LispSymbol => {
    let { name } = made;
    for (let count = counts.get(made.name) ?? 1; taken.has(name); counts.set(made.name, count))
      name = made.name + ++count;
    taken.add(name);
    const renamed = gensym(name);
    shown.set(made, renamed);
    return renamed;
  };
  return (root: Value): Value => {
    const copies = new Map<Cons, Cons>();
    const holder = new Cons(root, root);
    const pending: [cell: Cons, side: "car" | "cdr"][] = [[holder, "car"]];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      const [cell, side] = next;
      const part = cell[side];
      if (part instanceof LispSymbol && part.home === undefined) cell[side] = shown.get(part) ?? rename(part);
      if (!(part instanceof Cons)) continue;
      const copy = copies.get(part) ?? new Cons(part.car, part.cdr);
      if (!copies.has(part)) pending.push([copy, "cdr"], [copy, "car"]);
      copies.set(part, copy);
      cell[side] = copy;
    }
    return holder.car;
  };
}

function describe(visit: Visit, range: Range, withSteps: boolean, print: (form: Value) => string): MacroExpansion {
  const numbered = symbolNumberer();
  const show = (form: Value): string => print(withLabelsOnlyForIdentity(numbered(form)));
  const calls = withSteps ? visitsIn(visit, ({ children }: Visit) => children).filter(isMacroCall) : [];
  const steps = calls.flatMap(({ form, origin, children }: Visit): ExpansionStep[] =>
    children.map((expansion: Visit) => ({
      macro: show(operatorOf(form) ?? form),
      range: origin.range ?? range,
      call: show(form),
      expansion: show(expansion.form),
    })),
  );
  return { range, steps, result: show(fullExpansion(visit)) };
}

/** What is told of the steps of a text. */
export interface StepWatcher {
  step(step: Step, context: ExpansionContext): void;
  /** What the latest step was expanded into, for a host that goes on to compile it. */
  treeOf?(): Node | undefined;
  /** Called when a form that was read has had all its steps. */
  formDone(): "stop" | "continue";
}

/** Adds to `found` the expansion of each top-level form or, given an offset, only that of the macro call there. */
export function watchExpansions(
  offsetIn: ((source: Source) => number) | undefined,
  withSteps: boolean,
  print: (form: Value) => string,
  found: MacroExpansion[],
): StepWatcher {
  let tracer = new Tracer(false);
  return {
    step(step: Step, context: ExpansionContext): void {
      const { range } = step.origin;
      // The forms before the one that is asked for are expanded too, for what their macros do.
      if (step.depth === 0) tracer = new Tracer(range !== undefined && contains(range, offsetIn?.(range.source) ?? -1));
      tracer.step(step, context);
    },
    formDone(): "stop" | "continue" {
      const { root } = tracer;
      const whole = root?.origin.range;
      if (root === undefined || whole === undefined) return "continue";
      const offset = offsetIn?.(whole.source);
      const visit = offset === undefined ? root : contains(whole, offset) ? macroCallAt(root, offset) : undefined;
      if (visit !== undefined) found.push(describe(visit, visit.origin.range ?? whole, withSteps, print));
      return offset !== undefined && offset < whole.end ? "stop" : "continue";
    },
  };
}
