// The labelled parts of an object, which `describe` lists and `inspect` walks into.
import { isProperList, listItems, listOf, makeInteger, NIL, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  Character,
  Complex,
  Cons,
  LispArray,
  LispObject,
  LispSymbol,
  Ratio,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { LispClass } from "../objects/model.ts";
import { currentLayout, readSlot } from "../objects/slots.ts";
import { brief } from "./text.ts";

/** An undefined value is an unbound slot. */
export type Part = readonly [label: string, value: Value | undefined];

/** How many elements of a list or an array count as its parts. */
const elementLimit = 50;

const readersByType: Readonly<Record<string, readonly string[]>> = {
  "hash-table": ["hash-table-test", "hash-table-count"],
  pathname: ["pathname-directory", "pathname-name", "pathname-type", "pathname-version"],
  "logical-pathname": ["pathname-host", "pathname-directory", "pathname-name", "pathname-type", "pathname-version"],
  readtable: ["readtable-case"],
  package: ["package-nicknames", "package-use-list", "package-used-by-list", "package-shadowing-symbols"],
};

function elements(count: number, elementAt: (index: number) => Value): Part[] {
  return Array.from(
    { length: Math.min(count, elementLimit) },
    (_, index: number): Part => [`[${index}]`, elementAt(index)],
  );
}

function arrayParts(array: LispArray): Part[] {
  const fillPointer = array instanceof ArrayHeader ? array.fillPointer : undefined;
  const elementType = array.elementType.specifier();
  return [
    ["Element type", elementType],
    ["Dimensions", listOf(array.dimensions)],
    ...(fillPointer === undefined ? [] : [["Fill pointer", fillPointer] as const]),
    ...elements(elementType === NIL || array.typeName === "string" ? 0 : array.length, (index: number) =>
      array.get(index),
    ),
  ];
}

function classParts(described: LispClass): Part[] {
  return [
    ["Direct superclasses", listOf(described.directSuperclasses)],
    ["Direct subclasses", listOf([...described.directSubclasses])],
    ["Precedence list", listOf(described.precedenceList)],
    ["Slots", listOf([...described.instanceLayout.slotsByName.keys()])],
  ];
}

export function partsOf(image: Image, object: Value): Part[] {
  if (object instanceof Cons) {
    if (!isProperList(object)) return Object.entries({ Car: object.car, Cdr: object.cdr });
    const items = listItems(object);
    return [["Length", items.length], ...elements(items.length, (index: number) => items[index])];
  }
  if (object instanceof LispSymbol) {
    const cell = image.cell(object);
    const parts = {
      Package: object.home,
      Value: cell.value,
      Function: cell.function,
      Properties: cell.properties === NIL ? undefined : cell.properties,
    };
    return Object.entries(parts).filter(([, value]) => value !== undefined);
  }
  if (object instanceof LispArray) return arrayParts(object);
  if (object instanceof LispClass) return classParts(object);
  if (object instanceof Character) return [["Code", object.code]];
  if (object instanceof Ratio)
    return Object.entries({ Numerator: makeInteger(object.numerator), Denominator: makeInteger(object.denominator) });
  if (object instanceof Complex)
    return Object.entries({ "Real part": object.real, "Imaginary part": object.imaginary });
  if (object instanceof LispObject && Object.hasOwn(readersByType, object.typeName)) {
    return readersByType[object.typeName].map(
      (reader: string): Part => [reader.toUpperCase(), image.call(reader, object)],
    );
  }
  return [...currentLayout(image, object).slotsByName].map(
    ([name, slot]): Part => [brief(image, name), readSlot(object, slot)],
  );
}

export function showPart(image: Image, [label, value]: Part): string {
  return `${label}: ${value === undefined ? "unbound" : brief(image, value)}`;
}

/** The object and its type. */
export function heading(image: Image, object: Value): string {
  return `${brief(image, object)} is of type ${brief(image, image.call("type-of", object))}.`;
}
