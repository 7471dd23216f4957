import { isKeyword, isProperList, listItems, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, showForm } from "@situ-lisp/reader/internal";

const widestWhole = 50;
const deepest = 2;

/** Enough of a form for a message to name it by, such as "(DEFUN FOO ...)". */
export function firstWords(
  form: Value,
  show: (form: Value, limit: number) => string = showForm,
  depth: number = 0,
): string {
  const whole = show(form, 12);
  if (!(form instanceof Cons && form.cdr instanceof Cons)) return whole.slice(0, widestWhole);
  // NIL mostly stands for what was written as (), and #<...> for what the reader has computed.
  if (whole.length <= widestWhole && !/\.\.\.|\n|#<| nil\b/i.test(whole)) return whole;
  const [head, second, rest] = [show(form.car, 1), form.cdr.car, form.cdr.cdr];
  const more = (tail: Value): string => (tail instanceof Cons ? " ..." : "");
  // A list of options, such as the times of an eval-when, says less than the form after it.
  if ((second === NIL || (second instanceof Cons && isKeyword(second.car))) && rest instanceof Cons) {
    const inner = depth < deepest ? firstWords(rest.car, show, depth + 1) : "...";
    return `(${head} ${second === NIL ? "()" : "(...)"} ${inner}${more(rest.cdr)})`;
  }
  return `(${head} ${show(second, 7).replace(/^("(?:.{30}|.*(?=\n)))[\s\S]+/, '$1..."')}${more(rest)})`;
}

/** What a form defines, such as "DEFUN FOO", which edits inside it leave alone. A wrapper goes by its first definition. */
export function definingName(form: Value, show: (form: Value, limit: number) => string = showForm): string {
  const pending = [form];
  for (let index = 0; index < Math.min(pending.length, widestWhole); index++) {
    const list = pending[index];
    if (!(list instanceof Cons && isProperList(list))) continue;
    const [head, second = NIL, ...rest] = listItems(list);
    if (head instanceof LispSymbol && /^(cl-)?def/i.test(head.name)) {
      const hasOptions = second instanceof Cons && second.car !== symbol("setf");
      return `${head.name} ${show(hasOptions ? second.car : second, 4)}`;
    }
    pending.push(second, ...rest);
  }
  return form instanceof Cons && form.car instanceof LispSymbol ? form.car.name : "";
}
