// Pretty print dispatch tables (CLHS 22.2.1.4).
import { lisp, NIL, type Real, type Value } from "@situ-lisp/reader";
import { LispObject, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { Printer } from "../printer.ts";

export interface DispatchEntry {
  readonly type: Value;
  /** A function designator. */
  readonly function: Value;
  readonly priority: Real;
}

/** The standard entries rank below all that a program can set, so they are not stored: they apply when none does. */
export class DispatchTable extends LispObject {
  /** Highest priority first. The array is never changed, so copies of the table share it. */
  constructor(public entries: readonly DispatchEntry[] = []) {
    super();
  }

  get typeName(): string {
    return "situ:pprint-dispatch-table";
  }

  find(image: Image, object: Value): DispatchEntry | undefined {
    for (const entry of this.entries) if (image.call("typep", object, entry.type) !== NIL) return entry;
    return undefined;
  }

  remove(image: Image, type: Value): void {
    this.entries = this.entries.filter((entry: DispatchEntry) => image.call("equal", entry.type, type) === NIL);
  }

  add(image: Image, added: DispatchEntry): void {
    const higher = this.entries.filter(({ priority }) => image.call(">", priority, added.priority) !== NIL);
    this.entries = this.entries.toSpliced(higher.length, 0, added);
  }
}

export function asDispatchTable(value: Value): DispatchTable {
  if (value instanceof DispatchTable) return value;
  throw typeError(value, "situ:pprint-dispatch-table");
}

export function currentDispatchTable(printer: Printer): DispatchTable {
  const cell = printer.cells.pprintDispatch;
  if (cell.value instanceof DispatchTable) return cell.value;
  return printer.reject(cell, lisp`situ:pprint-dispatch-table`, new DispatchTable());
}
