// JSON. JavaScript's own parser will not do: it loses the order of keys, big integers, and the difference of 1 from 1.0.
import { isInteger, isList, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import {
  Cons,
  checkpoint,
  DoubleFloat,
  GeneralVector,
  makeString,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { decodeText, plainUtf8 } from "../characters/codecs.ts";
import { printValue } from "../printer/printer.ts";
import { holdsBytes } from "../support/annotations.ts";
import { asCons, asString, asSymbol, asText } from "../support/arguments.ts";
import { equalTest } from "../support/equality.ts";
import { type Signal, signal, wrongType } from "../support/errors.ts";
import { EmacsHashTable } from "../support/objects.ts";
import { propertyEntries, propertyIn } from "../support/property-runs.ts";
import { Section } from "../support/section.ts";
import { el, internName, symbolName } from "../support/symbols.ts";
import { parseNumber } from "../syntax/numbers.ts";

export const json = new Section();

json.defineError("json-error", "generic JSON error");
json.defineError("json-parse-error", "could not parse JSON stream", ["json-error", "error"]);
json.defineError("json-object-too-deep", "object cyclic or Lisp evaluation too deep", ["json-error", "error"]);
json.defineError("json-end-of-file", "end of JSON stream", ["json-parse-error", "json-error", "error"]);
json.defineError("json-trailing-content", "trailing content after JSON stream", [
  "json-parse-error",
  "json-error",
  "error",
]);

interface Representation {
  readonly objectType: Value;
  readonly arrayType: Value;
  readonly nullObject: Value;
  readonly falseObject: Value;
}

const deepest = 2048;

function representationOf(options: readonly Value[], allowed: readonly string[]): Representation {
  if (options.length % 2 !== 0) throw wrongType("plistp", listOf(options));
  const choice = (given: Value, names: readonly string[]): Value => {
    if (names.some((name: string) => el(name) === given)) return given;
    throw wrongType(listOf(names.map(el)), given);
  };
  for (const [name] of propertyEntries(options)) choice(name, allowed);
  return {
    objectType: choice(propertyIn(options, el(":object-type")) ?? el("hash-table"), ["hash-table", "alist", "plist"]),
    arrayType: choice(propertyIn(options, el(":array-type")) ?? el("array"), ["array", "list"]),
    nullObject: propertyIn(options, el(":null-object")) ?? el(":null"),
    falseObject: propertyIn(options, el(":false-object")) ?? el(":false"),
  };
}

const writingOptions: readonly string[] = [":null-object", ":false-object"];

class JsonParser {
  offset = 0;
  private readonly representation: Representation;

  constructor(
    private readonly text: string,
    private readonly origin: string,
    options: readonly Value[],
  ) {
    this.representation = representationOf(options, [":object-type", ":array-type", ...writingOptions]);
  }

  value(depth: number = 0): Value {
    checkpoint();
    if (depth > deepest) throw this.failure("maximum parsing depth reached");
    if (this.take(/\[/y)) {
      const items = this.sequence(/]/y, () => this.value(depth + 1));
      return this.representation.arrayType === el("list") ? listOf(items) : new GeneralVector(items);
    }
    if (this.take(/\{/y)) return this.object(new Map(this.sequence(/}/y, () => this.member(depth + 1))));
    if (this.take(/(?=")/y) !== undefined) return makeString(this.string());
    const token = this.take(/true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y);
    if (token === undefined) throw this.failure("a value is expected");
    const { nullObject, falseObject } = this.representation;
    return { true: T, false: falseObject, null: nullObject }[token] ?? parseNumber(token) ?? NIL;
  }

  finish(): void {
    if (this.take(/$/y) === undefined) throw this.failure("end of file expected", "json-trailing-content");
  }

  private take(pattern: RegExp): string | undefined {
    while (/[ \t\n\r]/.test(this.text.charAt(this.offset))) this.offset++;
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0];
    this.offset += found?.length ?? 0;
    return found;
  }

  private sequence<Item>(closer: RegExp, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.take(closer)) {
      if (items.length > 0 && !this.take(/,/y)) throw this.failure("a comma or a closing bracket is expected");
      items.push(item());
    }
    return items;
  }

  private string(): string {
    if (!this.take(/"/y)) throw this.failure("a string is expected");
    const start = this.offset - 1;
    while (this.text[this.offset] !== '"') {
      if (this.offset >= this.text.length) throw this.failure("the string does not end");
      this.offset += this.text[this.offset] === "\\" ? 2 : 1;
    }
    try {
      const parsed: string = JSON.parse(this.text.slice(start, this.offset + 1));
      if (/\p{Cs}/u.test(parsed)) throw new SyntaxError();
      this.offset++;
      return parsed;
    } catch {
      throw this.failure("invalid character or escape in a string");
    }
  }

  private member(depth: number): [string, Value] {
    const key = this.string();
    if (!this.take(/:/y)) throw this.failure("a colon is expected");
    return [key, this.value(depth)];
  }

  private object(members: ReadonlyMap<string, Value>): Value {
    const { objectType } = this.representation;
    if (objectType === el("alist")) return listOf([...members].map(([key, value]) => new Cons(internName(key), value)));
    if (objectType === el("plist"))
      return listOf([...members].flatMap(([key, value]) => [internName(`:${key}`), value]));
    const table = new EmacsHashTable(equalTest(), members.size);
    for (const [key, value] of members) table.set(makeString(key), value);
    return table;
  }

  private failure(
    message: string,
    kind: string = this.offset >= this.text.length ? "json-end-of-file" : "json-parse-error",
  ): Signal {
    const lines = this.text.slice(0, this.offset).split("\n");
    return signal(kind, message, this.origin, lines.length, lines[lines.length - 1].length, this.offset);
  }
}

json.defineFunction("json-parse-string", "string &rest options", (_, string, options) => {
  const parser = new JsonParser(asText(unicodeString(string)), "<string>", options);
  const value = parser.value();
  parser.finish();
  return value;
});
json.defineFunction("json-parse-buffer", "&rest options", (image, options) => {
  let value: Value = NIL;
  currentBuffer(image).consumeText((text: string): number => {
    const parser = new JsonParser(text, "<buffer>", options);
    value = parser.value();
    return parser.offset;
  });
  return value;
});

/** Bytes are taken for UTF-8. */
function unicodeString(value: Value): SimpleString {
  const string = asString(value);
  const codes = holdsBytes(string) ? decodeText(stringCodes(string), plainUtf8) : stringCodes(string);
  if (codes.some((code: number) => code > 0x10ffff || code >> 11 === 0x1b)) throw wrongType("utf-8-string-p", value);
  return holdsBytes(string) ? new SimpleString(codes) : string;
}

/** Of two with one key, the first counts. */
function membersOf(object: Value): Map<string, Value> {
  const members = new Map<string, Value>();
  const include = (key: string, value: Value): void => void members.set(key, members.get(key) ?? value);
  if (object instanceof EmacsHashTable) {
    for (const [key, value] of propertyEntries(object.contents())) {
      if (members.has(asText(unicodeString(key)))) throw wrongType("json-value-p", object);
      include(asText(unicodeString(key)), value);
    }
    return members;
  }
  const items = listItems(object);
  if (items[0] instanceof Cons) for (const pair of items.map(asCons)) include(symbolName(asSymbol(pair.car)), pair.cdr);
  else if (items.length % 2 !== 0) throw wrongType("consp", NIL);
  else
    for (const [key, value] of propertyEntries(items)) include(symbolName(asSymbol(key)).replace(/^:(?!$)/, ""), value);
  return members;
}

function serialize(value: Value, representation: Representation, depth: number): string {
  const part = (each: Value): string => serialize(each, representation, depth + 1);
  checkpoint();
  if (depth > deepest) throw signal("json-object-too-deep");
  if (value === representation.nullObject) return "null";
  if (value === representation.falseObject) return "false";
  if (value === T) return "true";
  if (isInteger(value) || (value instanceof DoubleFloat && Number.isFinite(value.value))) return printValue(value);
  if (value instanceof SimpleString) return JSON.stringify(asText(unicodeString(value)));
  if (value instanceof GeneralVector) return `[${value.items.map(part).join()}]`;
  if (!(value instanceof EmacsHashTable || isList(value))) throw wrongType("json-value-p", value);
  return `{${[...membersOf(value)].map(([key, each]) => `${JSON.stringify(key)}:${part(each)}`).join()}}`;
}

json.defineFunction("json-serialize", "object &rest options", (_, object, options) =>
  makeString(serialize(object, representationOf(options, writingOptions), 0)),
);
json.defineFunction("json-insert", "object &rest options", (image, object, options) => {
  currentBuffer(image).insertText(serialize(object, representationOf(options, writingOptions), 0));
  return NIL;
});
json.defineFunction("json-available-p", "", () => true);
