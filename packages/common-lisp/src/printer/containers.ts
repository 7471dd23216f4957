// How lists, arrays and structures are printed (CLHS 22.1.3.4 to 22.1.3.8, and 22.1.3.12).
import { isString, lisp, listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  baseCharacterElements,
  bitElements,
  type Codes,
  Cons,
  characterElements,
  generalElements,
  type LispArray,
  nilElements,
  stringCodes,
} from "@situ-lisp/reader/internal";
import type { Stream } from "../streams/stream.ts";
import type { NewlineKind } from "./pretty/layout.ts";
import { withLogicalBlock } from "./pretty/logical-block.ts";
import type { Printer } from "./printer.ts";
import { writeAsForm, writeUnreadable } from "./unreadable.ts";

const doubleQuote = 34;
const backslash = 92;

/** A list on one line. */
export function writeList(printer: Printer, list: Cons, stream: Stream): void {
  printer.descend(stream, (): void => {
    const limit = printer.limit(printer.cells.length);
    stream.writeText("(");
    for (let count = 0, cell = list; ; count++) {
      if (count >= limit) {
        stream.writeText("...");
        break;
      }
      printer.write(cell.car, stream);
      const rest = cell.cdr;
      if (rest === NIL) break;
      if (!(rest instanceof Cons) || (count + 1 < limit && printer.isSharedTail(rest))) {
        stream.writeText(" . ");
        printer.write(rest, stream);
        break;
      }
      stream.writeText(" ");
      cell = rest;
    }
    stream.writeText(")");
  });
}

export interface Items {
  /** It ends in the opening parenthesis. */
  readonly prefix: string;
  /** What comes before the items, and does not count towards *PRINT-LENGTH*. */
  readonly heading?: string;
  readonly count: number;
  readonly newline: NewlineKind;
  write(index: number, stream: Stream): void;
}

/** Numbered items in parentheses, abbreviated and laid out as the printer variables say. */
export function writeItems(
  printer: Printer,
  stream: Stream,
  { prefix, heading = "", count, newline, write }: Items,
): void {
  const writeAll = (inner: Stream, separate: () => void): void => {
    const limit = printer.limit(printer.cells.length);
    inner.writeText(heading);
    for (let index = 0; index < count && index <= limit; index++) {
      if (index > 0 || heading !== "") separate();
      if (index === limit) inner.writeText("...");
      else write(index, inner);
    }
  };
  if (printer.pretty) {
    withLogicalBlock(printer, stream, NIL, { prefix, suffix: ")" }, (block) => {
      writeAll(block.stream, () => block.separate(newline));
    });
    return;
  }
  printer.descend(stream, (): void => {
    stream.writeText(prefix);
    writeAll(stream, () => stream.writeText(" "));
    stream.writeText(")");
  });
}

function activeDimensions(array: LispArray): readonly number[] {
  return array.rank === 1 ? [array.length] : array.dimensions;
}

/** `row` numbers the parts of the array that the axes before `axis` select, in row-major order. */
function writeAxis(
  printer: Printer,
  array: LispArray,
  axis: number,
  row: number,
  prefix: string,
  stream: Stream,
): void {
  const count = activeDimensions(array)[axis];
  const isLast = axis === array.rank - 1;
  writeItems(printer, stream, {
    prefix,
    count,
    newline: isLast ? "fill" : "linear",
    write(index: number, inner: Stream): void {
      if (isLast) printer.write(array.get(row * count + index), inner);
      else writeAxis(printer, array, axis + 1, row * count + index, "(", inner);
    },
  });
}

function contentsOf(array: LispArray, axis: number, row: number): Value {
  if (axis === array.rank) return array.get(row);
  const length = activeDimensions(array)[axis];
  return listOf(Array.from({ length }, (_, index: number) => contentsOf(array, axis + 1, row * length + index)));
}

/** The standard syntax gives no element type, and cannot show the dimensions that follow a zero. */
function hasReadableSyntax({ elementType, rank, dimensions }: LispArray): boolean {
  if (rank === 1 && [characterElements, baseCharacterElements, bitElements].includes(elementType)) return true;
  const firstZero = dimensions.indexOf(0);
  return elementType === generalElements && (firstZero < 0 || dimensions.slice(firstZero).every((size) => size === 0));
}

function creationForm(array: LispArray): Value {
  const contents = array.elementType === nilElements ? NIL : lisp`(:initial-contents '${contentsOf(array, 0, 0)})`;
  return lisp`(make-array '(${activeDimensions(array)}) :element-type '${array.elementType.specifier()} . ${contents})`;
}

export function writeString(printer: Printer, codes: Codes, stream: Stream): void {
  if (printer.escaping) writeQuoted(codes, stream);
  else stream.writeCodes(codes, 0, codes.length);
}

export function writeQuoted(codes: Codes, stream: Stream): void {
  let start = 0;
  stream.writeCode(doubleQuote);
  for (let index = 0; index < codes.length; index++) {
    if (codes[index] !== doubleQuote && codes[index] !== backslash) continue;
    stream.writeCodes(codes, start, index);
    stream.writeCode(backslash);
    start = index;
  }
  stream.writeCodes(codes, start, codes.length);
  stream.writeCode(doubleQuote);
}

export function writeArray(printer: Printer, array: LispArray, stream: Stream): void {
  const hasElements = array.elementType !== nilElements || array.length === 0;
  if (printer.readably && !hasReadableSyntax(array)) writeAsForm(printer, array, creationForm(array), stream);
  else if (isString(array) && hasElements) writeString(printer, stringCodes(array), stream);
  else if (!hasElements || (printer.cells.array.value === NIL && !printer.readably)) {
    writeUnreadable(printer, array, stream, { type: printer.image.call("type-of", array), identity: true });
  } else if (array.rank === 1 && array.elementType === bitElements) {
    stream.writeText(`#*${Array.from({ length: array.length }, (_, index: number) => array.get(index)).join("")}`);
  } else if (array.rank === 0) {
    stream.writeText("#0A");
    printer.write(array.get(0), stream);
  } else writeAxis(printer, array, 0, 0, array.rank === 1 ? "#(" : `#${array.rank}A(`, stream);
}
