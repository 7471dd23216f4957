import { checkpoint } from "./checkpoints.ts";
import { errorOf, programError, typeError } from "./faults.ts";
import { NIL, symbol } from "./shared-symbols.ts";
import { LispSymbol, setterSymbol } from "./symbols.ts";
import { Cons, type List, type Value } from "./values.ts";

/** Of a cons or of `nil`. Any other value is a Lisp type error. */
export function car(value: Value): Value {
  if (value instanceof Cons) return value.car;
  if (value === NIL) return NIL;
  throw typeError(value, "list");
}

/** Of a cons or of `nil`. Any other value is a Lisp type error. */
export function cdr(value: Value): Value {
  if (value instanceof Cons) return value.cdr;
  if (value === NIL) return NIL;
  throw typeError(value, "list");
}

/** A fresh list of the arguments. */
export function list(...items: Value[]): List {
  return listOf(items);
}

/** A fresh list of the items. `listItems` is the inverse. */
export function listOf(items: readonly Value[]): List {
  let result: List = NIL;
  for (let index = items.length - 1; index >= 0; index--) result = new Cons(items[index], result);
  return result;
}

/** The items followed by `tail`, like `list*`. */
export function listOnto(items: readonly Value[], tail: Value): Value {
  let result = tail;
  for (let index = items.length - 1; index >= 0; index--) result = new Cons(items[index], result);
  return result;
}

/** The number of conses in a proper or dotted list and what ends it, or nothing if the list is circular. */
export function measureList(value: Value): { readonly length: number; readonly tail: Value } | undefined {
  let length = 0;
  let tail = value;
  // Brent's method: a cycle returns to the cons that was marked at the last power of two.
  for (let mark: Value = NIL; tail instanceof Cons; tail = tail.cdr) {
    if (tail === mark) return undefined;
    length++;
    if ((length & (length - 1)) === 0) mark = tail;
  }
  return { length, tail };
}

/** A list that is neither dotted nor circular. */
export function isProperList(value: Value): boolean {
  return measureList(value)?.tail === NIL;
}

/** Throws a type error for a dotted or circular list. */
export function listLength(value: Value): number {
  let length = 0;
  let tail = value;
  for (; tail instanceof Cons && length < suspiciousLength; tail = tail.cdr) length++;
  if (tail === NIL) return length;
  const measure = measureList(value);
  if (measure === undefined) {
    throw errorOf("type-error", { datum: value, "expected-type": symbol("null") })`The list is circular.`;
  }
  if (measure.tail !== NIL) throw typeError(measure.tail, "list");
  return measure.length;
}

/** Lists shorter than this are measured and copied without looking for a cycle. */
const suspiciousLength = 1000;

/** The elements of a proper list. Throws a type error for anything else. Walks over forms meet their checkpoint here. */
export function listItems(value: Value): Value[] {
  checkpoint();
  const items: Value[] = [];
  let tail = value;
  for (; tail instanceof Cons; tail = tail.cdr) {
    if (items.push(tail.car) === suspiciousLength) listLength(value);
  }
  if (tail !== NIL) throw typeError(tail, "list");
  return items;
}

/** In a form, a list that is not proper is a program error. */
export function checkFormList(value: Value): void {
  const measure = measureList(value);
  if (measure === undefined) throw programError`The code is a circular list.`;
  if (measure.tail !== NIL) throw programError`${value} should be a proper list.`;
}

/** The elements of a list that is part of a form. */
export function formItems(value: Value): Value[] {
  checkFormList(value);
  return listItems(value);
}

/** Whether a value is a list that starts with this symbol. */
export function startsWith(value: Value, head: LispSymbol): boolean {
  return value instanceof Cons && value.car === head;
}

/** Builds a list from its first element to its last. */
export class ListBuilder {
  private readonly header = new Cons(NIL, NIL);
  private last: Cons = this.header;

  add(item: Value): Cons {
    checkpoint();
    const cell = new Cons(item, NIL);
    this.last.cdr = cell;
    this.last = cell;
    return cell;
  }

  finish(tail: Value = NIL): Value {
    this.last.cdr = tail;
    return this.header.cdr;
  }
}

const SETF = symbol("setf");

/** The symbol that stands for a function name (a symbol or `(setf symbol)`), or nothing if it is not one. */
export function parseFunctionName(name: Value): LispSymbol | undefined {
  if (name instanceof LispSymbol) return name;
  if (!(name instanceof Cons && name.car === SETF && name.cdr instanceof Cons && name.cdr.cdr === NIL))
    return undefined;
  return name.cdr.car instanceof LispSymbol ? setterSymbol(name.cdr.car) : undefined;
}

/** The inverse of `parseFunctionName`: the name as Lisp code writes it. */
export function functionNameValue(name: LispSymbol): Value {
  return name.setterOf === undefined ? name : list(SETF, name.setterOf);
}
