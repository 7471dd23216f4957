// A plain printer that needs no image, for diagnostics and listings. It always ends, even on circular forms.
import { isBitVector, isVector, LispArray } from "./arrays.ts";
import { characterName } from "./characters.ts";
import type { Fault, Message } from "./faults.ts";
import { keywordPackage, NIL, symbol } from "./shared-symbols.ts";
import { isString, stringText } from "./strings.ts";
import { LispSymbol } from "./symbols.ts";
import { Character, Complex, Cons, DoubleFloat, Ratio, SingleFloat, type Value } from "./values.ts";

const prefixes = new Map<Value, string>([
  [symbol("quote"), "'"],
  [symbol("function"), "#'"],
  [symbol("situ:quasiquote"), "`"],
  [symbol("situ:unquote"), ","],
  [symbol("situ:unquote-splicing"), ",@"],
  [symbol("situ:unquote-nsplicing"), ",."],
]);

function showSymbol(name: LispSymbol): string {
  if (name.setterOf !== undefined) return `(SETF ${showSymbol(name.setterOf)})`;
  const prefix = name.home === undefined ? "#:" : name.home === keywordPackage ? ":" : "";
  return prefix + name.name;
}

/** The fewest digits that give back the same single float. */
function showSingle(value: number): string {
  let digits = 1;
  while (digits < 9 && Math.fround(Number(value.toPrecision(digits))) !== value) digits++;
  return String(Number(value.toPrecision(digits))).replace(/^-?\d+$/, "$&.0");
}

function showAtom(value: Exclude<Value, Cons>): string {
  if (typeof value === "number" || typeof value === "bigint") return String(value);
  if (typeof value === "function") return "#<FUNCTION>";
  if (value instanceof LispSymbol) return showSymbol(value);
  if (value instanceof Character) return `#\\${characterName(value.code) ?? String.fromCodePoint(value.code)}`;
  if (value instanceof Ratio) return `${value.numerator}/${value.denominator}`;
  if (value instanceof SingleFloat) return showSingle(value.value);
  if (value instanceof DoubleFloat) return String(value.value).replace(/e\+?|$/, (marker) => (marker ? "d" : "d0"));
  if (value instanceof Complex) return `#C(${showAtom(value.real)} ${showAtom(value.imaginary)})`;
  if (isString(value)) return `"${stringText(value).replace(/["\\]/g, "\\$&")}"`;
  return `#<${value.typeName.replace(/^situ:|%/, "").toUpperCase()}>`;
}

/** A form on one line, without package prefixes, cut short with "..." after `limit` objects. */
export function showForm(
  form: Value,
  limit: number = 60,
  atom: (value: Exclude<Value, Cons>) => string = showAtom,
): string {
  let remaining = limit;
  const show = (value: Value): string => {
    if (remaining-- <= 0) return "...";
    const parts: string[] = [];
    if (
      value instanceof LispArray &&
      isVector(value) &&
      !isString(value) &&
      (atom === showAtom || !isBitVector(value))
    ) {
      for (let index = 0; index < value.length && remaining >= 0; index++) parts.push(show(value.get(index)));
      return `#(${parts.join(" ")})`;
    }
    if (!(value instanceof Cons)) return atom(value);
    const prefix = prefixes.get(value.car);
    if (prefix !== undefined && value.cdr instanceof Cons && value.cdr.cdr === NIL) return prefix + show(value.cdr.car);
    let tail: Value = value;
    for (; tail instanceof Cons && remaining >= 0; tail = tail.cdr) parts.push(show(tail.car));
    if (tail !== NIL && remaining >= 0) parts.push(".", show(tail));
    return `(${parts.join(" ")})`;
  };
  return show(form);
}

export function showMessage(parts: Message): string {
  return parts.map((part: string | Value) => (typeof part === "string" ? part : showForm(part))).join("");
}

export function showFault(fault: Fault): string {
  if (fault.message !== undefined) return showMessage(fault.message);
  const { datum, "expected-type": expected } = fault.slots;
  if (datum !== undefined) return `The value ${showForm(datum)} is not of type ${showForm(expected)}.`;
  return [fault.type, ...Object.values(fault.slots)].map((part: Value) => showForm(part)).join(" ");
}
