// The objects that the core has no class for.
import { NIL, type Value } from "@situ-lisp/reader";
import { LispObject } from "@situ-lisp/reader/internal";
import { HashTable, type HashTest } from "@situ-lisp/runtime/internal";

/** The first item is its type. The field has the name of a vector's, so one fast path serves `aref` on both. */
export class LispRecord extends LispObject {
  constructor(readonly items: Value[]) {
    super();
  }

  get typeName(): string {
    return "record";
  }
}

export const defaultTableSize = 65;

/** `tableTest` in equality.ts gives the tests `eq`, `eql` and `equal`. */
export class EmacsHashTable extends HashTable {
  /**
   * Emacs gives a new key the place that was freed last, which shows in the order of `maphash`. Until a key is removed
   * that is the order of insertion, and nothing is kept here.
   */
  private order:
    | { readonly keys: (Value | undefined)[]; readonly places: HashTable; readonly free: number[] }
    | undefined = undefined;

  constructor(
    test: HashTest,
    private readonly initialSize: number = defaultTableSize,
    /** Only recorded: no entry is ever collected. */
    readonly weakness: Value = NIL,
  ) {
    super(test);
  }

  override set(key: Value, value: Value): void {
    const { count, order } = this;
    super.set(key, value);
    if (order === undefined || this.count === count) return;
    const place = order.free.pop() ?? order.keys.length;
    order.keys[place] = key;
    order.places.set(key, place);
  }

  override delete(key: Value): boolean {
    if (this.order === undefined) {
      if (this.get(key) === undefined) return false;
      const [keys, places]: [Value[], HashTable] = [[], new HashTable(this.test)];
      super.forEach((each: Value): void => {
        places.set(each, keys.push(each) - 1);
      });
      this.order = { keys, places, free: [] };
    }
    const place = this.order.places.get(key);
    if (typeof place !== "number") return false;
    this.order.places.delete(key);
    this.order.keys[place] = undefined;
    this.order.free.push(place);
    return super.delete(key);
  }

  override clear(): void {
    super.clear();
    this.order = undefined;
  }

  override forEach(visit: (key: Value, value: Value) => void): void {
    if (this.order === undefined) super.forEach(visit);
    else for (const key of this.order.keys) this.visitKey(key, visit);
  }

  private visitKey(key: Value | undefined, visit: (key: Value, value: Value) => void): void {
    const value = key === undefined ? undefined : this.get(key);
    if (key !== undefined && value !== undefined) visit(key, value);
  }

  /** Keys and their values, in turn. */
  contents(): Value[] {
    const contents: Value[] = [];
    this.forEach((key: Value, value: Value): void => {
      contents.push(key, value);
    });
    return contents;
  }

  /** The size that Emacs would report, having grown the table by half whenever it was full. */
  get size(): number {
    let size = Math.max(1, this.initialSize);
    while (size < this.count) size = Math.max(size + 1, Math.floor(size * 1.5));
    return size;
  }
}

/** An object without read syntax, such as a buffer or a marker. `typeName` is what `type-of` gives. */
export abstract class OpaqueObject extends LispObject {
  /** What the printer writes between `#<` and `>`. */
  abstract describe(): string;
  /** Present if the object is an output stream. */
  insertText?(text: string): void;
  /** Present if the object is an input stream: `read` is given the text ahead, and returns how much of it it used. */
  consumeText?(read: (text: string) => number): void;
  /** Present if the object can be `equal` to another. */
  equals?(other: Value, same: (a: Value, b: Value) => boolean): boolean;
}

export const largestCharacter = 0x3fffff;
