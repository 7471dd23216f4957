// Text to forms. Emacs Lisp has no readtable, so reading needs no image and has no effect but interning.

import { gensym, list, listItems, NIL, type Range, type Ranges, type Value } from "@situ-lisp/reader";
import {
  Cons,
  checkpoint,
  GeneralVector,
  LispSymbol,
  ListBuilder,
  nestingLimit,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { ownProperties } from "../support/annotations.ts";
import { tableTest } from "../support/equality.ts";
import { defaultTableSize, EmacsHashTable, LispRecord } from "../support/objects.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";
import { unpackBits } from "./bool-vectors.ts";
import { parseInRadix, parseNumber } from "./numbers.ts";
import { Scanner } from "./scanner.ts";

const radixes: Readonly<Record<string, number>> = { x: 16, o: 8, b: 2 };

function withoutBackslashes(token: string): string {
  return token.replace(/\\([\s\S])/g, "$1");
}

/** Puts an object in the place of the marker that stood for it while it was read. */
function substitute(object: Value, marker: Value): void {
  const containers = new Set<Value>([object]);
  const replaced = (part: Value): Value => {
    containers.add(part);
    return part === marker ? object : part;
  };
  for (const container of containers) {
    if (container instanceof Cons) [container.car, container.cdr] = [replaced(container.car), replaced(container.cdr)];
    else if (container instanceof GeneralVector || container instanceof LispRecord)
      for (const [index, item] of container.items.entries()) container.items[index] = replaced(item);
    else if (container instanceof EmacsHashTable)
      container.forEach((key: Value, value: Value): void => {
        container.set(key, replaced(value));
      });
  }
}

export class EmacsReader extends Scanner {
  /** Where to record the ranges of what is read. */
  ranges: Ranges | undefined = undefined;
  /** The value of `#$`. */
  fileName: Value = NIL;
  private readonly labels = new Map<string, Value>();
  private depth = 0;

  /** The next form, or nothing at the end of the text. Throws a Signal that has a range. */
  read(): { readonly form: Value; readonly range: Range } | undefined {
    if (this.peek() === "") return undefined;
    const start = this.offset;
    this.labels.clear();
    this.depth = 0;
    return { form: this.object(start), range: this.rangeFrom(start) };
  }

  /** `outer` is where the object that needs this one began. */
  private object(outer: number): Value {
    checkpoint();
    this.peek();
    if (++this.depth > nestingLimit) throw this.invalid(`Objects nest more than ${nestingLimit} deep`, this.offset);
    const object = this.datum(outer);
    this.depth--;
    return object;
  }

  private datum(outer: number): Value {
    const first = this.peek();
    const start = this.offset;
    if (first === "") throw this.ended(outer);
    const prefix = this.take(/['`]|,@?|#'/y);
    if (prefix !== undefined) return this.prefixed({ "'": "quote", "#'": "function" }[prefix] ?? prefix, start);
    if (!'()[]"?#'.includes(first)) return this.atom(start);
    this.offset++;
    if (first === "(") return this.list(start);
    if (first === "[") return new GeneralVector(this.items("]", start));
    if (first === '"') return this.string(start);
    if (first === "#") return this.sharpsign(start);
    if (first !== "?") throw this.invalid(first, start);
    const isBlank = /[ \t]/.test(this.text.charAt(this.offset));
    const code = this.character(start, false);
    if (!isBlank && this.take(/(?=[\0- "';()[\]#?`,.]|$)/y) === undefined) throw this.invalid("?", start);
    return code;
  }

  private atom(start: number): Value {
    const token = this.token();
    // Right before a closing bracket, a dot is a symbol.
    if (token === "." && !/[)\]]/.test(this.text.charAt(this.offset))) throw this.invalid(".", start);
    return parseNumber(token) ?? internName(withoutBackslashes(token));
  }

  private element(builder: ListBuilder, outer: number): void {
    this.peek();
    const start = this.offset;
    const cell = builder.add(this.object(outer));
    this.ranges?.elements.set(cell, this.rangeFrom(start));
  }

  private finish(form: Value, start: number): Value {
    if (form instanceof Cons) this.ranges?.lists.set(form, this.rangeFrom(start));
    return form;
  }

  private prefixed(operator: string, start: number): Value {
    const builder = new ListBuilder();
    builder.add(el(operator));
    this.element(builder, start);
    return this.finish(builder.finish(), start);
  }

  private list(start: number): Value {
    const builder = new ListBuilder();
    let tail: Value = NIL;
    for (let next = this.peek(); next !== ")"; next = this.peek()) {
      if (next === "." && this.take(/\.(?=[\0- "';([#?`,]|$)/y) !== undefined) {
        const dot = this.offset - 1;
        tail = this.object(start);
        if (this.peek() === "") throw this.ended(start);
        if (this.peek() !== ")") throw this.invalid(". in wrong context", dot);
      } else this.element(builder, start);
    }
    this.offset++;
    return this.finish(builder.finish(tail), start);
  }

  private items(closer: string, start: number): Value[] {
    const items: Value[] = [];
    while (this.peek() !== closer) items.push(this.object(start));
    this.offset++;
    return items;
  }

  private sharpsign(start: number): Value {
    const dispatch = this.take(/s\(|&\d+|\d+[=#r]|[#:_$([xob]/iy) ?? "";
    if (dispatch === "#") return internName("");
    if (dispatch === ":") return gensym(withoutBackslashes(this.token()));
    if (dispatch === "_") return internName(withoutBackslashes(this.token()));
    if (dispatch === "$") return this.fileName;
    if (dispatch === "s(") return this.record(this.items(")", start), start);
    if (dispatch === "[") return this.byteCode(this.items("]", start), start);
    if (dispatch.startsWith("&")) return this.boolVector(Number(dispatch.slice(1)), start);
    if (dispatch.endsWith("=")) return this.labelled(dispatch.slice(0, -1), start);
    const radix = /r$/i.test(dispatch) ? Number.parseInt(dispatch, 10) : radixes[dispatch.toLowerCase()];
    if (radix !== undefined) {
      const integer = radix >= 2 && radix <= 36 ? parseInRadix(this.token(), radix) : undefined;
      if (integer === undefined) throw this.invalid(`integer, radix ${radix}`, start);
      return integer;
    }
    if (dispatch === "(") return this.propertizedString(this.items(")", start), start);
    const found = this.labels.get(dispatch.slice(0, -1));
    if (found === undefined) throw this.invalid("#", start);
    return found;
  }

  private propertizedString([string, ...runs]: Value[], start: number): Value {
    if (!(string instanceof SimpleString)) throw this.invalid("#", start);
    for (let index = 0; index < runs.length; index += 3) {
      const [from, to, plist] = runs.slice(index, index + 3);
      const fits = typeof from === "number" && typeof to === "number" && from >= 0 && from <= to && to <= string.length;
      if (!fits || plist === undefined || listItems(plist).length % 2 !== 0)
        throw this.invalid("Invalid string property list", start);
      ownProperties(string).change(from, to, () => listItems(plist));
    }
    return string;
  }

  /** A few sources hold a function in Emacs's own byte code. They load, and only a call of that function fails. */
  private byteCode(parts: readonly Value[], start: number): Value {
    if (parts.length < 4) throw this.invalid("Invalid byte-code object", start);
    return elisp`(lambda (&rest _) (signal 'situ-unsupported '(${"Situ cannot run the byte code of Emacs"})))`;
  }

  private boolVector(length: number, start: number): Value {
    const bytes = this.object(start);
    const vector = bytes instanceof SimpleString ? unpackBits(length, stringCodes(bytes)) : undefined;
    if (vector === undefined) throw this.invalid("#&...", start);
    return vector;
  }

  private labelled(label: string, start: number): Value {
    const marker = list(NIL);
    this.labels.set(label, marker);
    const object = this.object(start);
    this.labels.set(label, object);
    substitute(object, marker);
    return object;
  }

  private record(items: Value[], start: number): Value {
    if (items.length === 0) throw this.invalid("#s", start);
    if (items[0] !== el("hash-table")) return new LispRecord(items);
    const option = (name: string): Value => {
      const index = items.findIndex((item: Value, position: number) => position % 2 === 1 && item === el(name));
      return index < 0 ? NIL : (items[index + 1] ?? NIL);
    };
    const [name, size, data] = [option("test"), option("size"), listItems(option("data"))];
    const test = name instanceof LispSymbol ? tableTest(name === NIL ? "eql" : symbolName(name)) : undefined;
    if (test === undefined) throw this.invalid("Invalid hash table test", start);
    if (data.length % 2 !== 0) throw this.invalid("Hash table data is not a list of even length", start);
    const table = new EmacsHashTable(test, typeof size === "number" ? size : defaultTableSize, option("weakness"));
    for (let index = 0; index < data.length; index += 2) table.set(data[index], data[index + 1]);
    return table;
  }
}
