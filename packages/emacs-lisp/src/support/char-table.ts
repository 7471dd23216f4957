// A table with a value for every character. The first 256 have an array, and the others sorted ranges.

import { NIL, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { firstIndexWhere } from "./bisection.ts";
import { largestCharacter, OpaqueObject } from "./objects.ts";
import { symbolName } from "./symbols.ts";

export interface CharacterRange {
  readonly from: number;
  /** Inclusive. */
  readonly to: number;
  readonly value: Value;
}

const directCount = 256;

export class CharTable extends OpaqueObject {
  parent: CharTable | undefined = undefined;
  /** For the characters whose own value is nil. The parent is asked only if this is nil too. */
  defaultValue: Value = NIL;
  /** Gives what a standard table holds for a character that has no entry, where a list of them all would be long. */
  rule: ((code: number) => Value) | undefined = undefined;
  private direct: Value[] = new Array<Value>(directCount).fill(NIL);
  private ranges: CharacterRange[] = [];

  constructor(
    readonly subtype: Value,
    readonly extras: Value[] = [],
  ) {
    super();
  }

  get typeName(): string {
    return "char-table";
  }

  describe(): string {
    return this.subtype instanceof LispSymbol && this.subtype !== NIL
      ? `char-table ${symbolName(this.subtype)}`
      : "char-table";
  }

  get(code: number): Value {
    const own = code < directCount ? this.direct[code] : this.beyondArray(code);
    if (own !== NIL) return own;
    return this.defaultValue !== NIL || this.parent === undefined ? this.defaultValue : this.parent.get(code);
  }

  set(from: number, to: number, value: Value): void {
    this.direct.fill(value, from, to + 1);
    if (to < directCount || to < from) return;
    const start = Math.max(from, directCount);
    const [first, last] = [this.firstReaching(start), this.firstReaching(to + 1)];
    const [lowest, highest] = [this.ranges.at(first), this.ranges.at(last)];
    const before = lowest !== undefined && lowest.from < start ? [{ ...lowest, to: start - 1 }] : [];
    const after = highest === undefined ? [] : [{ ...highest, from: Math.max(highest.from, to + 1) }];
    this.ranges.splice(first, last + 1 - first, ...before, { from: start, to, value }, ...after);
  }

  /** The longest ranges that have one value, other than nil. */
  entries(): CharacterRange[] {
    const starts = new Set(Array.from({ length: directCount + 1 }, (_, code: number) => code));
    for (let table: CharTable | undefined = this; table !== undefined; table = table.parent)
      for (const { from, to } of table.ranges) starts.add(from).add(to + 1);
    const changes = [...starts]
      .filter((code: number) => code <= largestCharacter)
      .sort((a: number, b: number) => a - b)
      .filter(
        (code: number, index: number, all: number[]) => index === 0 || this.get(code) !== this.get(all[index - 1]),
      );
    return changes
      .map((from: number, index: number) => ({
        from,
        to: (changes[index + 1] ?? largestCharacter + 1) - 1,
        value: this.get(from),
      }))
      .filter(({ value }: CharacterRange) => value !== NIL);
  }

  copy(): CharTable {
    const copy = new CharTable(this.subtype, [...this.extras]);
    [copy.parent, copy.defaultValue, copy.rule] = [this.parent, this.defaultValue, this.rule];
    [copy.direct, copy.ranges] = [[...this.direct], [...this.ranges]];
    return copy;
  }

  override equals(other: Value, same: (a: Value, b: Value) => boolean): boolean {
    if (!(other instanceof CharTable)) return false;
    const [mine, theirs] = [this, other].map((table: CharTable) => [
      table.subtype,
      table.defaultValue,
      ...table.extras,
      ...table.entries().flatMap(({ from, to, value }) => [from, to, value]),
    ]);
    return mine.length === theirs.length && mine.every((part: Value, index: number) => same(part, theirs[index]));
  }

  private beyondArray(code: number): Value {
    const range = this.ranges.at(this.firstReaching(code));
    return range !== undefined && range.from <= code ? range.value : (this.rule?.(code) ?? NIL);
  }

  private firstReaching(code: number): number {
    return firstIndexWhere(this.ranges, ({ to }: CharacterRange) => to >= code);
  }
}
