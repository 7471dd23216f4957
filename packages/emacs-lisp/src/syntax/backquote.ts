// The reader turns `x, ,x and ,@x into lists headed by symbols of those names. The first of them is a macro.

import { soleArgument } from "@situ-lisp/expander/internal";
import { listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, checkpoint, GeneralVector } from "@situ-lisp/reader/internal";
import { refuseCycle } from "../lists/traversal.ts";
import { error } from "../support/errors.ts";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const backquote = new Section();

const [BACKQUOTE, COMMA, SPLICE] = ["`", ",", ",@"].map(el);

function quoted(datum: Value): Value {
  return datum instanceof Cons || literalValue(datum) === undefined ? elisp`'${datum}` : datum;
}

function markerOf(datum: Value): Value | undefined {
  return [BACKQUOTE, COMMA, SPLICE].find((marker) => soleArgument(datum, marker) !== undefined);
}

/** The form that builds a template, or nothing if the template is constant. `depth` counts inner backquotes. */
function build(template: Value, depth: number): Value | undefined {
  checkpoint();
  if (template instanceof GeneralVector) {
    const items = buildList(listOf(template.items), depth, false);
    return items && elisp`(vconcat ${items})`;
  }
  if (!(template instanceof Cons)) return undefined;
  const marker = markerOf(template);
  if (marker === undefined) return buildList(template, depth, true);
  if (marker === BACKQUOTE || depth > 0) {
    const rest = buildList(template.cdr, marker === BACKQUOTE ? depth + 1 : depth - 1, true);
    return rest && elisp`(cons '${marker} ${rest})`;
  }
  if (marker === SPLICE) throw error`,@ after \``;
  return soleArgument(template, COMMA);
}

/** The last list to be spliced is shared, as in Emacs, and so may be any object. */
function buildList(template: Value, depth: number, mayBeDotted: boolean): Value | undefined {
  refuseCycle(template);
  const cells: Cons[] = [];
  let tail = template;
  for (; tail instanceof Cons && !(mayBeDotted && cells.length > 0 && markerOf(tail)); tail = tail.cdr)
    cells.push(tail);
  const splicedTail = depth === 0 ? soleArgument(tail, SPLICE) : undefined;
  let built = splicedTail ?? build(tail, depth);
  let pending: Value[] = [];
  const flush = (): Value => {
    const rest = built ?? quoted(tail);
    const items = pending.reverse();
    pending = [];
    if (items.length === 0) return rest;
    if (rest === NIL) return elisp`(list ${items})`;
    return items.length === 1 ? elisp`(cons ${items} ${rest})` : elisp`(append (list ${items}) ${rest})`;
  };
  for (const cell of cells.reverse()) {
    const spliced = depth === 0 ? soleArgument(cell.car, SPLICE) : undefined;
    const element = spliced ?? build(cell.car, depth);
    if (element === undefined && built === undefined && pending.length === 0) tail = cell;
    else if (spliced === undefined) pending.push(element ?? quoted(cell.car));
    else {
      const isLast = built === undefined && pending.length === 0 && tail === NIL;
      built = isLast ? spliced : elisp`(append ${spliced} ${flush()})`;
    }
  }
  return built === undefined && pending.length === 0 ? undefined : flush();
}

backquote.defineMacro("`", "template", (_, template) => build(template, 0) ?? quoted(template));
backquote.defineMacroAlias("backquote", "`");
