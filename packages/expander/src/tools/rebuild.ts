// From the record of an expansion back to a form, with each macro call replaced. It needs to know almost nothing of
// the special operators, since the expander has said which of their parts are forms.
import { isProperList, lisp, listItems, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, listOnto, measureList, startsWith } from "@situ-lisp/reader/internal";
import { isMacroCall, type Visit, visitsIn } from "./visit.ts";

/** Copies a form. `replace` gives what takes the place of a cons's car, or nothing to have that copied in turn. */
function substitute(root: Value, replace: (cell: Cons) => Value | undefined): Value {
  const open = new Set<Value>();
  const copy = (form: Value): Value => {
    if (!(form instanceof Cons) || open.has(form) || measureList(form) === undefined) return form;
    open.add(form);
    const items: Value[] = [];
    let tail: Value = form;
    for (; tail instanceof Cons; tail = tail.cdr) items.push(replace(tail) ?? copy(tail.car));
    open.delete(form);
    return listOnto(items, tail);
  };
  return copy(root);
}

/** Hands out the visits of each key in turn, since a macro may have put one form in several places. */
function queuesOf(
  visits: readonly Visit[],
  keyOf: (visit: Visit) => Value | undefined,
): (key: Value) => Visit | undefined {
  const queues = new Map<Value | undefined, Visit[]>();
  for (const visit of visits) {
    if (queues.get(keyOf(visit))?.push(visit) === undefined) queues.set(keyOf(visit), [visit]);
  }
  return (key: Value) => queues.get(key)?.shift();
}

function withSubforms({ form, children }: Visit): Value {
  const next = queuesOf(children, ({ cell }: Visit) => cell);
  return substitute(form, (cell: Cons): Value | undefined => {
    const child = next(cell);
    const rebuilt = child && fullExpansion(child);
    // A statement that expands into an atom must not become a tag.
    const looksLikeTag = rebuilt !== undefined && !(rebuilt instanceof Cons) && startsWith(form, symbol("tagbody"));
    return looksLikeTag ? lisp`(progn ${rebuilt})` : rebuilt;
  });
}

/** An assignment to a symbol macro has become a `setf`, which is in no cons of the form. */
function withPlaces({ form, children }: Visit): Value {
  const forms: Value[] = [];
  let rest = form instanceof Cons ? form.cdr : NIL;
  for (const child of children) {
    if (!(rest instanceof Cons && rest.cdr instanceof Cons)) break;
    const rebuilt = fullExpansion(child);
    forms.push(child.cell === undefined ? rebuilt : lisp`(setq ${rest.car} ${rebuilt})`);
    rest = rest.cdr.cdr;
  }
  return forms.length === 1 ? forms[0] : new Cons(symbol("progn"), listOf(forms));
}

/** A dialect's own special form keeps its shape. The calls in it are found again in what it was turned into. */
function withCallsInside(visit: Visit): Value {
  const calls = visitsIn(visit, (inner: Visit) => (isMacroCall(inner) ? [] : inner.children)).filter(isMacroCall);
  const next = queuesOf(calls, ({ form, cell }: Visit) => (form instanceof Cons ? form : cell));
  return substitute(visit.form, (cell: Cons): Value | undefined => {
    const call = next(cell.car instanceof Cons ? cell.car : cell);
    return call !== undefined ? fullExpansion(call) : startsWith(cell.car, symbol("quote")) ? cell.car : undefined;
  });
}

/** The form with every macro in it expanded. A call that failed stays as it is. */
export function fullExpansion(visit: Visit): Value {
  const { form, children } = visit;
  if (children.length === 0) return form;
  if (isMacroCall(visit)) return fullExpansion(children[0]);
  if (children.every(({ cell }: Visit) => cell !== undefined)) return withSubforms(visit);
  return startsWith(form, symbol("setq")) ? withPlaces(visit) : withCallsInside(visit);
}

/** A copy whose code shares no conses, so that a printer labels only literals and uninterned symbols. */
export function withLabelsOnlyForIdentity(form: Value): Value {
  const isQuoted = (part: Value): boolean =>
    startsWith(part, symbol("quote")) && isProperList(part) && listItems(part).length === 2;
  const keepLiteral = ({ car }: Cons): Value | undefined =>
    isQuoted(car) ? lisp`(quote ${listItems(car)[1]})` : undefined;
  return isQuoted(form) ? form : substitute(form, keepLiteral);
}
