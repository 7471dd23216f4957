// The record of an expansion that the tools work from.
import type { Range, Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import type { Node } from "../core-tree.ts";
import type { Environment, Macro } from "../environment.ts";
import type { Syntax } from "../syntax.ts";

/** One form as the expander met it. */
export interface Visit extends Syntax {
  readonly environment: Environment;
  /** The macro that the form called. If that succeeded, the one child is the expansion. */
  macro: Macro | undefined;
  /** Whether the form itself was found wrong, so that some of its parts were never met. */
  failed: boolean;
  /** The forms that were met directly inside this one. */
  readonly children: Visit[];
  /** The code of a `macrolet`'s definitions, which is no part of the program around it. */
  readonly asides: Visit[];
  /** Where the expander was started on this form, what it made of it. */
  tree: Node | undefined;
}

export function operatorOf(form: Value): LispSymbol | undefined {
  const head = form instanceof Cons ? form.car : form;
  return head instanceof LispSymbol ? head : undefined;
}

/** Whether the form is a call to what programs know as a macro. */
export function isMacroCall({ macro }: Visit): boolean {
  return macro !== undefined && !macro.special;
}

/** A visit and those below it, parents first. */
export function visitsIn(root: Visit, below: (visit: Visit) => readonly Visit[]): Visit[] {
  const visits: Visit[] = [];
  const pending = [root];
  for (let visit = pending.pop(); visit !== undefined; visit = pending.pop()) {
    visits.push(visit);
    for (const inner of below(visit).toReversed()) pending.push(inner);
  }
  return visits;
}

export function childrenAndAsides({ children, asides }: Visit): readonly Visit[] {
  return [...asides, ...children];
}

export function contains(range: Range | undefined, offset: number): boolean {
  return range !== undefined && range.start <= offset && offset < range.end;
}

/** The innermost macro call that was written at an offset. */
export function macroCallAt(root: Visit, offset: number): Visit | undefined {
  const size = ({ origin: { range } }: Visit): number => (range === undefined ? 0 : range.end - range.start);
  let found: Visit | undefined;
  // A call that a macro made has the range of the written one, and comes after it.
  for (const visit of visitsIn(root, childrenAndAsides)) {
    if (isMacroCall(visit) && contains(visit.origin.range, offset) && !(found && size(found) <= size(visit)))
      found = visit;
  }
  return found;
}
