import { type Cons, type LispSymbol, NIL, type Ranges } from "@situ-lisp/reader";
import type { Graph } from "../../causes/graph.ts";
import { isNamed, listsHeadedBy, subjectOf } from "../../findings/written.ts";
import type { Run } from "../../observation/events.ts";
import { textOf } from "../../support.ts";

/** Whether a form sees to it that a name is defined, or asks if it is, before it uses the name. */
export function guards(ranges: Ranges | undefined, name: LispSymbol): boolean {
  return [...(ranges?.lists.keys() ?? [])].some(
    (list: Cons) =>
      isNamed(list.car, "require", "featurep", "eval-after-load", "with-eval-after-load", "with-no-warnings") ||
      (isNamed(list.car, "fboundp", "boundp", "bound-and-true-p", "functionp") && subjectOf(list) === name),
  );
}

/** Whether the author has said, anywhere in the project, that a name is defined elsewhere or may not be at all. */
export function isVouchedFor(graph: Graph, { name }: LispSymbol): boolean {
  const vouchers = ["declare-function", "autoload", "fboundp", "boundp", "functionp", "defvar"];
  return graph.source.runs.some(
    ({ form }: Run) =>
      textOf(form.range).includes(name) &&
      listsHeadedBy(form, ...vouchers).some(([list]) => isNamed(subjectOf(list) ?? NIL, name)),
  );
}
