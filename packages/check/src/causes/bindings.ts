// Whether it matters that a binding is lexical. Most that share a name with a special variable are mere locals.

import type { LispSymbol, Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import { listsHeadedBy } from "../findings/written.ts";
import type { Form, Run } from "../observation/events.ts";
import { fullName, lastRequired } from "../observation/trace.ts";
import type { Graph } from "./graph.ts";
import { type Reference, referencesOf } from "./references.ts";

function bindsIn(bindings: Value, name: LispSymbol): boolean {
  for (let rest = bindings; rest instanceof Cons; rest = rest.cdr)
    if ((rest.car instanceof Cons ? rest.car.car : rest.car) === name) return true;
  return false;
}

/** A binding that nothing in its form reads can only be meant for another function. */
export function isNeverRead(form: Form, name: LispSymbol): boolean {
  const occurrences = [...(form.read?.ranges.elements.keys() ?? [])].filter(({ car }: Cons) => car === name);
  return (
    occurrences.length === 1 &&
    listsHeadedBy(form, "let", "let*").some(([{ cdr }]) => cdr instanceof Cons && bindsIn(cdr.car, name))
  );
}

/** Whether a form comes to call one of the project's functions that uses a variable, or one of the variable's library. */
export function reachesUser(graph: Graph, run: Run, name: LispSymbol): boolean {
  const prefix = name.name.replace(/(?<=.[-/]).*/s, "");
  const isUse = (each: Reference): boolean =>
    (each.use === "value" || each.use === "assignment") && fullName(each.name) === fullName(name);
  const isOfLibrary = ({ use, name: callee }: Reference): boolean => {
    const maker = graph.definitionOf("function", callee)?.run;
    return (
      use === "function" && callee.name.startsWith(prefix) && (maker === undefined || lastRequired(maker) !== undefined)
    );
  };
  return (
    referencesOf(run).some(isOfLibrary) || graph.calleesOf(run).some((each: Run) => referencesOf(each).some(isUse))
  );
}
