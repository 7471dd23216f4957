// Objects to text. It needs no image: output.ts turns the printer's variables into options.
import { type LispFunction, listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  BitVector,
  type Codes,
  Cons,
  checkpoint,
  DoubleFloat,
  GeneralVector,
  LispObject,
  LispSymbol,
  SimpleString,
} from "@situ-lisp/reader/internal";
import { codeOf } from "@situ-lisp/runtime/internal";
import { annotationOf, characterOfByte, multibyteCodes, textOf } from "../support/annotations.ts";
import { EmacsHashTable, LispRecord, OpaqueObject } from "../support/objects.ts";
import type { Run } from "../support/property-runs.ts";
import { el, symbolName } from "../support/symbols.ts";
import { packBits } from "../syntax/bool-vectors.ts";
import { floatText, parseNumber } from "../syntax/numbers.ts";

/** Each but `escape` stands for the variable `print-NAME`. */
export interface PrintOptions {
  /** False for `princ`. */
  readonly escape?: boolean;
  readonly length?: number | undefined;
  readonly level?: number | undefined;
  readonly circle?: boolean;
  readonly gensym?: boolean;
  readonly quoted?: boolean;
  readonly escapeNewlines?: boolean;
  readonly escapeControlCharacters?: boolean;
  readonly escapeMultibyte?: boolean;
}

const prefixes = new Map<Value, string>([
  [el("quote"), "'"],
  [el("function"), "#'"],
  [el("`"), "`"],
  [el(","), ","],
  [el(",@"), ",@"],
]);

function partsOf(value: Value): readonly Value[] | undefined {
  if (value instanceof Cons) return [value.car, value.cdr];
  if (value instanceof GeneralVector || value instanceof LispRecord) return value.items;
  return value instanceof EmacsHashTable ? value.contents() : undefined;
}

/** The objects that occur more than once. */
function findShared(root: Value, gensym: boolean): Set<Value> {
  const [seen, shared] = [new Set<Value>(), new Set<Value>()];
  const pending = [root];
  for (let value = pending.pop(); value !== undefined; value = pending.pop()) {
    const parts = partsOf(value);
    const isUninterned = gensym && value instanceof LispSymbol && value.home === undefined;
    if (seen.has(value)) shared.add(value);
    else if (parts !== undefined || isUninterned) {
      seen.add(value);
      for (const part of parts ?? []) pending.push(part);
    }
  }
  return shared;
}

function functionText(callee: LispFunction): string {
  const name = callee.description?.name;
  const kind = codeOf(callee) === undefined && name !== undefined ? "subr" : "compiled-function";
  return `#<${kind} ${name instanceof LispSymbol ? symbolName(name) : "lambda"}>`;
}

class Printer {
  private readonly labels = new Map<Value, number>();
  /** The containers being printed, outermost first. */
  private readonly open: Value[] = [];
  private backquotes = 0;

  constructor(
    private readonly options: PrintOptions,
    private readonly shared: ReadonlySet<Value> | undefined,
  ) {}

  print(value: Value): string {
    checkpoint();
    if (!this.shared?.has(value)) return this.unlabelled(value);
    if (this.labels.has(value)) return `#${this.labels.get(value)}#`;
    this.labels.set(value, this.labels.size + 1);
    return `#${this.labels.size}=${this.unlabelled(value)}`;
  }

  private unlabelled(value: Value): string {
    if (typeof value === "function") return functionText(value);
    if (typeof value !== "object") return `${value}`;
    if (value instanceof LispSymbol) return this.symbol(value);
    if (value instanceof SimpleString) return this.annotatedString(value);
    if (value instanceof DoubleFloat) return floatText(value.value);
    if (value instanceof BitVector) return this.boolVector(value);
    if (value instanceof OpaqueObject) return `#<${value.describe()}>`;
    if (this.open.includes(value)) return `#${this.open.indexOf(value)}`;
    this.open.push(value);
    const text = this.container(value);
    this.open.pop();
    return text;
  }

  private symbol(value: LispSymbol): string {
    const name = symbolName(value);
    const isMarked = this.options.gensym === true && value.home === undefined;
    if (this.options.escape === false) return name;
    if (name === "" && !isMarked) return "##";
    const escaped = name.replace(/[\0- \u00a0"\\';#(),.`[\]?]/g, "\\$&");
    return `${isMarked ? "#:" : ""}${parseNumber(name) !== undefined && !escaped.startsWith("\\") ? "\\" : ""}${escaped}`;
  }

  private annotatedString(string: SimpleString): string {
    const codes = multibyteCodes(string);
    if (this.options.escape === false) return textOf(codes);
    const text = this.string(codes);
    const runs = annotationOf(string)?.properties.runs ?? [];
    if (runs.length === 0 || this.open.includes(string)) return text;
    this.open.push(string);
    const described = runs.map(
      ({ from, to, properties }: Run) => `${from} ${to} (${this.elements(listOf(properties))})`,
    );
    this.open.pop();
    return `#(${text} ${described.join(" ")})`;
  }

  private string(codes: Codes): string {
    let escaped = textOf(Array.from(codes).flatMap((code: number) => (code === 34 || code === 92 ? [92, code] : code)));
    if (this.options.escapeMultibyte) {
      // A digit that follows must not be read as part of the code.
      escaped = escaped.replace(
        /([^\0-\x7f])(?=([\da-f]?))/giu,
        (_, character: string, digit: string) =>
          `\\x${(character.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}${digit === "" ? "" : "\\ "}`,
      );
    }
    if (this.options.escapeNewlines) escaped = escaped.replaceAll("\n", "\\n").replaceAll("\f", "\\f");
    if (this.options.escapeControlCharacters) {
      escaped = escaped.replace(/[^ -~\u0080-\uffff](?=([0-7]?))/g, (control: string, digit: string) => {
        return `\\${control
          .charCodeAt(0)
          .toString(8)
          .padStart(digit === "" ? 1 : 3, "0")}`;
      });
    }
    return `"${escaped}"`;
  }

  private boolVector(value: BitVector): string {
    return `#&${value.length}${this.string(packBits(value).map(characterOfByte))}`;
  }

  private container(value: Value): string {
    if (value instanceof Cons) return this.open.length > (this.options.level ?? Infinity) ? "..." : this.list(value);
    if (value instanceof GeneralVector) return `[${this.elements(listOf(value.items))}]`;
    if (value instanceof LispRecord) return `#s(${this.elements(listOf(value.items))})`;
    if (!(value instanceof EmacsHashTable))
      return `#<${value instanceof LispObject ? value.typeName.replace("%", "") : "object"}>`;
    const weakness = value.weakness === NIL ? "" : ` weakness ${this.print(value.weakness)}`;
    const data = this.elements(listOf(value.contents()), 2);
    return `#s(hash-table size ${value.size} test ${value.test.name}${weakness} rehash-size 1.5 rehash-threshold 0.8125 data (${data}))`;
  }

  private list(value: Cons): string {
    const prefix = this.options.quoted === false ? undefined : prefixes.get(value.car);
    const change = prefix === "`" ? 1 : prefix?.startsWith(",") ? -1 : 0;
    if (prefix === undefined || !(value.cdr instanceof Cons) || value.cdr.cdr !== NIL || this.backquotes + change < 0)
      return `(${this.elements(value)})`;
    this.backquotes += change;
    const text = prefix + this.print(value.cdr.car);
    this.backquotes -= change;
    return text;
  }

  private elements(first: Value, perElement: number = 1): string {
    const parts: string[] = [];
    let [mark, marked]: [Value, number] = [NIL, 0];
    let tail = first;
    for (; tail instanceof Cons && (parts.length === 0 || !this.shared?.has(tail)); tail = tail.cdr) {
      if (tail === mark) return `${parts.join(" ")} . #${marked}`;
      if (parts.length >= (this.options.length ?? Infinity) * perElement) return [...parts, "..."].join(" ");
      // A cycle returns to the cons that was marked at the last power of two.
      if ((parts.length & (parts.length - 1)) === 0) [mark, marked] = [tail, parts.length];
      parts.push(this.print(tail.car));
    }
    return tail === NIL ? parts.join(" ") : `${parts.join(" ")} . ${this.print(tail)}`;
  }
}

/** By default as `prin1` does with its variables at their initial values. */
export function printValue(value: Value, options: PrintOptions = {}): string {
  return new Printer(options, options.circle ? findShared(value, options.gensym === true) : undefined).print(value);
}
