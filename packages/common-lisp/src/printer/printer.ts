import { isInteger, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, Package, Readtable, typeError } from "@situ-lisp/reader/internal";
import type { Cell, Image } from "@situ-lisp/runtime/internal";
import type { Stream } from "../streams/stream.ts";
import { StringOutputStream } from "../streams/string-streams.ts";
import { DiscardingStream } from "./printer-stream.ts";
import { Sharing } from "./sharing.ts";

type PrinterVariable =
  | "array"
  | "base"
  | "case"
  | "circle"
  | "escape"
  | "gensym"
  | "length"
  | "level"
  | "lines"
  | "miserWidth"
  | "pprintDispatch"
  | "pretty"
  | "radix"
  | "readably"
  | "rightMargin"
  | "floatFormat"
  | "package"
  | "readEval"
  | "readtable";
type PrinterCells = Readonly<Record<PrinterVariable, Cell>>;

function printerCells(image: Image): PrinterCells {
  const cell = (name: string): Cell => image.cell(symbol(`*${name}*`));
  return {
    array: cell("print-array"),
    base: cell("print-base"),
    case: cell("print-case"),
    circle: cell("print-circle"),
    escape: cell("print-escape"),
    gensym: cell("print-gensym"),
    length: cell("print-length"),
    level: cell("print-level"),
    lines: cell("print-lines"),
    miserWidth: cell("print-miser-width"),
    pprintDispatch: cell("print-pprint-dispatch"),
    pretty: cell("print-pretty"),
    radix: cell("print-radix"),
    readably: cell("print-readably"),
    rightMargin: cell("print-right-margin"),
    floatFormat: cell("read-default-float-format"),
    package: cell("package"),
    readEval: cell("read-eval"),
    readtable: cell("readtable"),
  };
}

/** An image's printer variables and the state of the printing that is under way. `write` is the way to recur. */
export abstract class Printer {
  readonly cells: PrinterCells;
  /** How many lists, arrays, structures and logical blocks are open. */
  depth = 0;
  backquoteDepth = 0;
  sharing: Sharing | undefined = undefined;

  constructor(readonly image: Image) {
    this.cells = printerCells(image);
  }

  /** Prints an object as the printer variables say. */
  abstract write(object: Value, stream: Stream): void;

  /** Prints as `prin1` or as `princ` does. */
  print(object: Value, stream: Stream, escaped: boolean): void {
    const { escape: escapeCell, readably } = this.cells;
    const savedEscape = escapeCell.value;
    const savedReadably = readably.value;
    escapeCell.value = escaped ? T : NIL;
    if (!escaped) readably.value = NIL;
    try {
      this.write(object, stream);
    } finally {
      escapeCell.value = savedEscape;
      readably.value = savedReadably;
    }
  }

  printedText(object: Value, escaped: boolean): string {
    const stream = new StringOutputStream();
    this.print(object, stream, escaped);
    return stream.text;
  }

  get readably(): boolean {
    return this.cells.readably.value !== NIL;
  }

  get escaping(): boolean {
    return this.cells.escape.value !== NIL || this.readably;
  }

  get pretty(): boolean {
    return this.cells.pretty.value !== NIL;
  }

  get base(): number {
    const base = this.cells.base.value;
    if (typeof base === "number" && base >= 2 && base <= 36) return base;
    return this.reject(this.cells.base, lisp`(integer 2 36)`, 10);
  }

  get package(): Package {
    const current = this.cells.package.value ?? NIL;
    if (current instanceof Package) return current;
    throw typeError(current, "package");
  }

  get readtable(): Readtable {
    const current = this.cells.readtable.value ?? NIL;
    if (current instanceof Readtable) return current;
    throw typeError(current, "readtable");
  }

  /** The value of a variable that is NIL or a count. */
  count(cell: Cell): number | undefined {
    const value = cell.value ?? NIL;
    if (value === NIL) return undefined;
    return isInteger(value) && value >= 0 ? Number(value) : this.reject(cell, lisp`(or null (integer 0 *))`, NIL);
  }

  /** The limit that *PRINT-LEVEL*, *PRINT-LENGTH* or *PRINT-LINES* sets. */
  limit(cell: Cell): number {
    return cell.value === NIL || this.readably ? Infinity : (this.count(cell) ?? Infinity);
  }

  /** A variable with an unusable value is reset first, or the error could not be reported. */
  reject(cell: Cell, type: Value, replacement: Value): never {
    const value = cell.value ?? NIL;
    cell.value = replacement;
    throw typeError(value, type);
  }

  /** Prints one level further in, or prints `#` if that is too deep. */
  descend(stream: Stream, print: () => void): void {
    if (this.depth >= this.limit(this.cells.level)) {
      stream.writeText("#");
      return;
    }
    this.depth++;
    try {
      print();
    } finally {
      this.depth--;
    }
  }

  /** Calls `print`, twice if *PRINT-CIRCLE* is true and the search for shared objects has yet to be made. */
  findingSharing(stream: Stream, print: (stream: Stream) => void): void {
    if (this.sharing !== undefined || this.cells.circle.value === NIL) {
      print(stream);
      return;
    }
    const sharing = new Sharing();
    this.sharing = sharing;
    try {
      const nowhere = new DiscardingStream();
      nowhere.column = stream.column;
      print(nowhere);
      sharing.searching = false;
      print(stream);
    } finally {
      this.sharing = undefined;
    }
  }

  /** Prints an object's `#n=` or `#n#`, if it has one, and tells whether the object itself is still to be printed. */
  label(object: Value, stream: Stream): boolean {
    if (this.sharing === undefined || this.cells.circle.value === NIL) return true;
    const label = this.sharing.visit(object);
    if (label !== 0) stream.writeText(label > 0 ? `#${label}=` : `#${-label}#`);
    return label >= 0;
  }

  /** Notes that an object has had its label, and is being given to a function of the dispatch table. */
  handOver(object: Value): void {
    if (this.sharing !== undefined) this.sharing.handedOver = object;
  }

  /** Whether this is the first that is seen of the object since `handOver`, and so not another occurrence of it. */
  takeHandedOver(object: Value): boolean {
    if (this.sharing === undefined) return false;
    const { handedOver } = this.sharing;
    this.sharing.handedOver = undefined;
    return handedOver === object;
  }

  /** Whether the rest of a list must be printed after a dot, so that it can have a label. */
  isSharedTail(tail: Value): boolean {
    if (this.sharing === undefined || this.cells.circle.value === NIL) return false;
    return tail instanceof Cons && this.sharing.isShared(tail);
  }
}
