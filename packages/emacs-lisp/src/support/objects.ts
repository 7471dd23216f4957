// The objects that the core has no class for.
import { LispObject, NIL, type Value } from "@situ-lisp/reader/internal";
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
  constructor(
    test: HashTest,
    private readonly initialSize: number = defaultTableSize,
    /** Only recorded: no entry is ever collected. */
    readonly weakness: Value = NIL,
  ) {
    super(test);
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
  equals?(other: Value): boolean;
}
