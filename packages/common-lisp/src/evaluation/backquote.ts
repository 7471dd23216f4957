// The reader turns a backquote into a call to this macro, and each comma into a list that the macro looks for.
import { lisp, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, checkNesting, GeneralVector, measureList, programError, startsWith } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";

export const backquote = new Section();

const QUASIQUOTE = symbol("situ:quasiquote");
const UNQUOTE = symbol("situ:unquote");
const SPLICING = symbol("situ:unquote-splicing");
const NSPLICING = symbol("situ:unquote-nsplicing");

/** The form in `(marker form)`. */
function marked(template: Value, marker: Value): Value | undefined {
  const isMarked =
    template instanceof Cons && template.car === marker && template.cdr instanceof Cons && template.cdr.cdr === NIL;
  return isMarked && template.cdr instanceof Cons ? template.cdr.car : undefined;
}

function spliced(template: Value): Value | undefined {
  return marked(template, SPLICING) ?? marked(template, NSPLICING);
}

function isMarker(template: Value): boolean {
  return (marked(template, UNQUOTE) ?? marked(template, QUASIQUOTE) ?? spliced(template)) !== undefined;
}

/** Whether an outer backquote will put any number of forms in this form's place, as in `,,@forms`. */
function standsForMany(form: Value): boolean {
  const inner = marked(form, UNQUOTE);
  return spliced(form) !== undefined || (inner !== undefined && standsForMany(inner));
}

/** A form that builds the template, or nothing if the template has no comma and can simply be quoted. */
function build(template: Value, depth: number): Value | undefined {
  checkNesting(depth);
  if (template instanceof GeneralVector) {
    const items = buildList(listOf(template.items), depth);
    return items === undefined ? undefined : lisp`(coerce ${items} 'simple-vector)`;
  }
  const nested = marked(template, QUASIQUOTE);
  // The innermost backquote is expanded first (CLHS 2.4.6).
  if (nested !== undefined) return buildOrQuote(buildOrQuote(nested, depth + 1), depth + 1);
  if (spliced(template) !== undefined) throw programError`,@ must be inside a list, and not after its dot.`;
  return marked(template, UNQUOTE) ?? buildList(template, depth);
}

function buildOrQuote(template: Value, depth: number): Value {
  return build(template, depth) ?? lisp`'${template}`;
}

function buildList(template: Value, depth: number): Value | undefined {
  if (!(template instanceof Cons) || measureList(template) === undefined) return undefined;
  const cells: Cons[] = [];
  let tail: Value = template;
  for (; tail instanceof Cons && (cells.length === 0 || !isMarker(tail)); tail = tail.cdr) cells.push(tail);
  let rest = build(tail, depth + 1);
  if (rest !== undefined && standsForMany(rest)) rest = lisp`(append ${rest})`;
  let elements: Value[] = [];
  /** Puts the gathered elements in front of what follows them, which is `constant` if nothing has been built. */
  const flush = (constant: Value): Value => {
    const after = rest ?? (constant === NIL ? NIL : lisp`'${constant}`);
    const forms = elements.reverse();
    elements = [];
    if (forms.length === 0) return after;
    return rest === undefined && constant === NIL ? lisp`(list ${forms})` : lisp`(list* ${forms} ${after})`;
  };
  // From the right, so that the longest tail without a comma stays one constant.
  for (const cell of cells.reverse()) {
    const splice = spliced(cell.car);
    const element = splice === undefined ? build(cell.car, depth + 1) : undefined;
    if (splice !== undefined) {
      const isLast = rest === undefined && elements.length === 0 && tail === NIL;
      const after = flush(tail);
      const joiner = symbol(startsWith(cell.car, NSPLICING) ? "nconc" : "append");
      rest = !isLast
        ? lisp`(${joiner} ${splice} ${after})`
        : standsForMany(splice)
          ? lisp`(${joiner} ${splice})`
          : splice;
    } else if (element === undefined && rest === undefined && elements.length === 0) tail = cell;
    else elements.push(element ?? lisp`'${cell.car}`);
  }
  return rest === undefined && elements.length === 0 ? undefined : flush(tail);
}

backquote.defineMacro("situ:quasiquote", "template", (_, template) => buildOrQuote(template, 0));
