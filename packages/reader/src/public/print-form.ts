// A printer that needs no image, and whose output reads back. It finds what is shared, makes a tree of texts in which
// that has labels, and lays the tree out.
import { isBitVector, LispArray } from "../data/arrays.ts";
import { characterName, downcase, upcase } from "../data/characters.ts";
import { commonLispPackage, keywordPackage, NIL, symbol } from "../data/shared-symbols.ts";
import { showForm } from "../data/show.ts";
import { isString } from "../data/strings.ts";
import { LispSymbol, type Package } from "../data/symbols.ts";
import { Character, Complex, Cons, isFloat, type Value } from "../data/values.ts";

/** The options of `printForm`. */
export interface PrintOptions {
  /** The package in which the text is to be read. By default, COMMON-LISP-USER as it starts. */
  readonly package?: Package | undefined;
  /** Breaks lines so that they fit in this many columns, where they can. By default there is one line. */
  readonly width?: number | undefined;
}

/** Text that can be broken between its items, and is `width` long if it is not. */
interface Group {
  readonly open: string;
  readonly items: readonly Text[];
  readonly close: string;
  readonly width: number;
  /** How many items stay on the first line when it is broken. */
  readonly leading: number;
}
type Text = string | Group;

const widthOf = (text: Text): number => (typeof text === "string" ? text.length : text.width);

function group(open: string, items: readonly Text[], leading: number = 1): Group {
  const width = items.reduce((sum: number, item: Text) => sum + widthOf(item) + 1, open.length);
  return { open, items, close: ")", width, leading };
}

function prefixed(prefix: string, text: Text): Text {
  return typeof text === "string"
    ? prefix + text
    : { ...text, open: prefix + text.open, width: prefix.length + text.width };
}

function flat(text: Text): string {
  return typeof text === "string" ? text : text.open + text.items.map(flat).join(" ") + text.close;
}

function layOut(text: Text, column: number, width: number): string {
  if (typeof text === "string" || column + text.width <= width) return flat(text);
  const start = column + text.open.length;
  const [first = "", second] = text.items;
  // An argument that would have to be broken far to the right goes on a line of its own.
  const after = start + widthOf(first) + 1;
  const hangs = text.leading > 1 && second !== undefined && (after + widthOf(second) <= width || widthOf(first) <= 6);
  const indent = text.leading > 1 ? start + 1 : start;
  const head = layOut(first, start, width) + (hangs ? ` ${layOut(second, after, width)}` : "");
  const rest = text.items
    .slice(hangs ? 2 : 1)
    .map((item: Text) => `\n${" ".repeat(indent)}${layOut(item, indent, width)}`);
  return text.open + head + rest.join("") + text.close;
}

/** Anything that a reader could take for a number, for dots or for syntax. */
const needsBars = /^$|^#|^[+\-.^_]*\d|^\.+$|[\s"'(),:;\\`|\p{C}]/u;

function printName(name: string): string {
  const codes = Array.from(name, (letter: string) => letter.codePointAt(0) ?? 0);
  const isPlain =
    (!needsBars.test(name) || /^1[+-]$/.test(name)) && codes.every((code: number) => upcase(code) === code);
  if (!isPlain) return `|${name.replace(/[|\\]/g, "\\$&")}|`;
  return codes.map((code: number) => String.fromCodePoint(downcase(code))).join("");
}

function printSymbol(printed: LispSymbol, current: Package | undefined): string {
  const { name, home } = printed;
  if (home === undefined) return `#:${printName(name)}`;
  if (home === keywordPackage) return `:${printName(name)}`;
  const isAccessible = current
    ? current.find(name) === printed
    : home === commonLispPackage || home.name === "COMMON-LISP-USER";
  if (isAccessible) return printName(name);
  return `${printName(home.name)}${home.externals.get(name) === printed ? ":" : "::"}${printName(name)}`;
}

export function printAtom(value: Value, current: Package | undefined): string {
  if (value instanceof LispSymbol) return printSymbol(value, current);
  if (value instanceof Character) return `#\\${characterName(value.code) ?? String.fromCodePoint(value.code)}`;
  if (value instanceof LispArray && isBitVector(value)) return `#*${elementsOf(value).join("")}`;
  if (value instanceof Complex) return `#C(${printAtom(value.real, current)} ${printAtom(value.imaginary, current)})`;
  if (isFloat(value) && !Number.isFinite(value.value)) return `#<FLOAT ${value.value}>`;
  return (isFloat(value) && Object.is(value.value, -0) ? "-" : "") + showForm(value);
}

function elementsOf(array: LispArray): Value[] {
  return Array.from({ length: array.length }, (_, index: number) => array.get(index));
}

/** The objects that a form holds more than once, and that would not be the same if they were read twice. */
function findShared(form: Value): Set<Value> {
  const seen = new Set<Value>();
  const shared = new Set<Value>();
  const pending = [form];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    if (!(value instanceof Cons || value instanceof LispArray || (value instanceof LispSymbol && !value.home)))
      continue;
    if (seen.has(value)) shared.add(value);
    else if (value instanceof Cons) pending.push(value.car, value.cdr);
    else if (value instanceof LispArray && !isString(value)) for (const item of elementsOf(value)) pending.push(item);
    seen.add(value);
  }
  return shared;
}

/** Each operator that has a prefix, with how that changes the depth of backquotes. */
const prefixes = new Map<Value, readonly [prefix: string, change: number]>([
  [symbol("quote"), ["'", 0]],
  [symbol("function"), ["#'", 0]],
  [symbol("situ:quasiquote"), ["`", 1]],
  [symbol("situ:unquote"), [",", -1]],
  [symbol("situ:unquote-splicing"), [",@", -1]],
  [symbol("situ:unquote-nsplicing"), [",.", -1]],
]);

class FormPrinter {
  private readonly labels = new Map<Value, number>();

  constructor(
    private readonly shared: ReadonlySet<Value>,
    private readonly current: Package | undefined,
  ) {}

  print(value: Value, backquotes: number): Text {
    if (!this.shared.has(value)) return this.printObject(value, backquotes);
    const known = this.labels.get(value);
    if (known !== undefined) return `#${known}#`;
    const label = this.labels.size + 1;
    this.labels.set(value, label);
    return prefixed(`#${label}=`, this.printObject(value, backquotes));
  }

  private printObject(value: Value, backquotes: number): Text {
    if (value instanceof Cons) return this.printPrefixed(value, backquotes) ?? this.printList(value, backquotes);
    if (!(value instanceof LispArray) || isString(value) || isBitVector(value)) return printAtom(value, this.current);
    const items = elementsOf(value).map((item: Value) => this.print(item, backquotes));
    if (value.rank === 1) return group("#(", items);
    const elements = items.values();
    const nest = ([length, ...inner]: readonly number[]): Text =>
      length === undefined
        ? (elements.next().value ?? "")
        : group(
            "(",
            Array.from({ length }, () => nest(inner)),
          );
    return prefixed(`#${value.rank}A`, nest(value.dimensions));
  }

  private printPrefixed({ car, cdr }: Cons, backquotes: number): Text | undefined {
    const [prefix, change = 0] = prefixes.get(car) ?? [];
    if (prefix === undefined || !(cdr instanceof Cons) || cdr.cdr !== NIL || this.shared.has(cdr)) return undefined;
    const splices = cdr.car instanceof Cons && /^,./.test(prefixes.get(cdr.car.car)?.[0] ?? "");
    if (backquotes + change < 0 || (change > 0 && splices)) return undefined;
    const text = this.print(cdr.car, backquotes + change);
    // A comma must not join the first character of a name such as @x.
    return prefixed(prefix === "," && typeof text === "string" && /^[@.]/.test(text) ? ", " : prefix, text);
  }

  private printList(first: Cons, backquotes: number): Text {
    const items = [this.print(first.car, backquotes)];
    let tail = first.cdr;
    for (; tail instanceof Cons && !this.shared.has(tail); tail = tail.cdr)
      items.push(this.print(tail.car, backquotes));
    if (tail !== NIL) items.push(prefixed(". ", this.print(tail, backquotes)));
    return group("(", items, first.car instanceof LispSymbol ? 2 : 1);
  }
}

/**
 * A form in the standard syntax of Common Lisp, such that `read` gives a similar one. What it holds twice, such as an
 * uninterned symbol, has a `#1=` label. An object that only an image can print, such as a structure, is shown as `#<...>`.
 */
export function printForm(form: Value, options: PrintOptions = {}): string {
  const text = new FormPrinter(findShared(form), options.package).print(form, 0);
  return layOut(text, 0, options.width ?? Infinity);
}
