import { Cons, isKeyword, showForm, type Value } from "@situ-lisp/reader/internal";

const widestWhole = 50;

/** Enough of a form for a message to name it by, such as "(DEFUN FOO ...)". */
export function firstWords(form: Value, show: (form: Value, limit: number) => string = showForm): string {
  const whole = show(form, 12);
  if (!(form instanceof Cons && form.cdr instanceof Cons)) return whole.slice(0, widestWhole);
  if (whole.length <= widestWhole && !whole.includes("...")) return whole;
  const [head, second, rest] = [show(form.car, 1), form.cdr.car, form.cdr.cdr];
  const more = (tail: Value): string => (tail instanceof Cons ? " ..." : "");
  // A list of options, such as the times of an eval-when, says less than the form after it.
  if (second instanceof Cons && isKeyword(second.car) && rest instanceof Cons)
    return `(${head} (...) ${rest.car instanceof Cons ? `(${show(rest.car.car, 1)} ...)` : "..."}${more(rest.cdr)})`;
  return `(${head} ${show(second, 7).replace(/^(".{30}).+/s, '$1..."')}${more(rest)})`;
}
