// Reading a JavaScript array outside its bounds, or by something other than a number, gives undefined. No element is
// undefined, so one test covers the index's type and both bounds.

import {
  arraySizeLimit,
  bitElements,
  Cons,
  doubleElements,
  type ElementType,
  integerElementTypes,
  lisp,
  NIL,
  singleElements,
  symbol,
  T,
  type Value,
  wordElementTypes,
} from "@situ-lisp/reader/internal";
import { parseCheckedType } from "../../../bytecode/checked-types.ts";
import {
  all,
  type Case,
  choose,
  type Expression,
  type Guard,
  isBetween,
  isFixnum,
  type Operand,
} from "../expressions.ts";
import { type Primitive, type PrimitiveCall, type PrimitiveTable, predicate } from "../primitive.ts";
import {
  anyType,
  characterType,
  doubleType,
  integerType,
  isUnboxed,
  largestFixnum,
  type StaticType,
  singleType,
  storageField,
} from "../static-types.ts";

/** How to reach an element: the guard, the simple vector that has it, and the index there. */
interface Place {
  readonly guard: Guard;
  readonly vector: string;
  readonly index: string;
  /** Code for one of the vector's storage fields. */
  storage(field: string): string;
}

function placeOf(array: Operand, [first, second, third]: readonly Operand[]): Place {
  const { object, type, register } = array;
  if (second === undefined)
    return { guard: true, vector: object, index: first.object, storage: (field) => `${object}.${field}` };
  const vector = `${object}.target`;
  const fields = (field: string): string => `${vector}.${field}`;
  if (third !== undefined) {
    const within = (index: Operand, axis: number): Guard =>
      all(isBetween(index, 0, largestFixnum), `${index.code} < u[${axis}]`);
    const isCube = `${object}.displaced === false && (u = ${object}.dimensions).length === 3`;
    const guard = all(isCube, isFixnum(first), within(second, 1), within(third, 2));
    return { guard, vector, index: `(${first.code} * u[1] + ${second.code}) * u[2] + ${third.code}`, storage: fields };
  }
  const inRow = (width: string): Guard =>
    all(isFixnum(first), isBetween(second, 0, largestFixnum), `${second.code} < ${width}`);
  if (type.kind === "array" && type.rank === 2)
    return {
      guard: inRow(`w${register}`),
      vector,
      index: `${first.code} * w${register} + ${second.code}`,
      storage: () => `s${register}`,
    };
  const guard = all(
    `${object}.displaced === false && ${object}.dimensions.length === 2`,
    inRow(`(u = ${object}.dimensions[1])`),
  );
  return { guard, vector, index: `${first.code} * u + ${second.code}`, storage: fields };
}

/** The type of the elements of an array whose own type is known. */
function elementTypeOf({ type }: Operand): StaticType | undefined {
  if (type.kind !== "array") return undefined;
  const elements: ElementType = type.elements;
  const range = integerElementTypes.find((candidate) => candidate === elements);
  if (range !== undefined) return integerType(range.lowest, range.highest);
  return elements === doubleElements ? doubleType : elements === singleElements ? singleType : anyType;
}

function readCharacter(call: PrimitiveCall, string: Operand, index: Operand): Expression {
  return {
    type: characterType,
    code: `(t = ${string.object}.codes?.[${index.object}]) !== undefined ? Character.of(t) : ${call.general}`,
  };
}

function readElement(call: PrimitiveCall, array: Operand, ...indices: Operand[]): Expression {
  if (array.type.kind === "simple-string" && indices.length === 1) return readCharacter(call, array, indices[0]);
  const isBits = array.type.kind === "array" && array.type.elements === bitElements;
  if (isBits)
    return indices.length === 1 ? readBit(call, array, indices[0]) : { type: integerType(0, 1), code: call.general };
  if (wordElementTypes.some((each) => array.type.kind === "array" && each === array.type.elements))
    return { type: anyType, code: call.general };
  const { guard, vector, index, storage } = placeOf(array, indices);
  const type = elementTypeOf(array) ?? anyType;
  const general = isUnboxed(type) ? `${call.general}.value` : call.general;
  const element =
    array.type.kind === "array"
      ? `${storage(storageField(array.type.elements))}${array.type.rank === indices.length ? "" : "?."}[${index}]`
      : `(${vector}.items ?? ${vector}.integers)?.[${index}] ?? vectorElement(${vector}, ${index})`;
  return { type, code: choose([[guard, `(${element} ?? ${general})`]], general) };
}

function storing({ guard, storage, index }: Place, field: string, fits: Guard, stored: string, result: string): Case {
  return [
    all(guard, `(t = ${storage(field)})?.[${index}] !== undefined`, fits),
    `(t[${index}] = ${stored}, ${result})`,
  ];
}

function writeElement(call: PrimitiveCall, value: Operand, array: Operand, ...indices: Operand[]): Expression {
  if (array.type.kind === "array" && array.type.elements === bitElements && indices.length === 1)
    return writeBit(call, value, array, indices[0]);
  const place = placeOf(array, indices);
  const known = elementTypeOf(array);
  const elementType = `${place.vector}.elementType`;
  const integerFits =
    known?.kind === "integer"
      ? isBetween(value, known.lowest, known.highest)
      : all(
          known === undefined,
          isFixnum(value),
          `${value.code} >= ${elementType}.lowest`,
          `${value.code} <= ${elementType}.highest`,
        );
  const floatElements = call.refer(value.type.kind === "double-float" ? doubleElements : singleElements);
  const floatFits =
    isUnboxed(value.type) && (known ? known.kind === value.type.kind : `${elementType} === ${floatElements}`);
  const cases = [
    storing(place, "items", known === undefined || known === anyType, value.object, value.code),
    storing(place, "integers", integerFits, value.code, value.code),
    storing(place, "floats", floatFits, value.code, value.code),
  ];
  return { type: value.type, code: choose(cases, `(${call.general}, ${value.code})`) };
}

const characterReader: Primitive = { arity: [2], open: readCharacter };

const characterWriter: Primitive = {
  arity: [3],
  open(call, value, string, index) {
    const fits = `${value.object} instanceof Character && ${value.object}.code < ${string.object}.limit`;
    return {
      type: characterType,
      code: choose(
        [storing(placeOf(string, [index]), "codes", fits, `${value.object}.code`, value.object)],
        call.general,
      ),
    };
  },
};

function hasBit({ object }: Operand, index: Operand): Guard {
  return all(`${object}.words !== undefined`, isBetween(index, 0, largestFixnum), `${index.code} < ${object}.length`);
}

function readBit(call: PrimitiveCall, vector: Operand, index: Operand): Expression {
  const bit = `(${vector.object}.words[${index.code} >>> 5] >>> ${index.code}) & 1`;
  return { type: integerType(0, 1), code: choose([[hasBit(vector, index), `(${bit})`]], call.general) };
}

function writeBit(call: PrimitiveCall, value: Operand, vector: Operand, index: Operand): Expression {
  const word = `${vector.object}.words[${index.code} >>> 5]`;
  const store = `(${word} = (${word} & ~(1 << ${index.code})) | (${value.code} << ${index.code}), ${value.code})`;
  const fits = all(hasBit(vector, index), isBetween(value, 0, 1));
  return { type: integerType(0, 1), code: choose([[fits, store]], call.general) };
}

const bitReader: Primitive = { arity: [2], open: readBit };
const bitWriter: Primitive = { arity: [3], open: writeBit };

const ELEMENT_TYPE = symbol(":element-type");
const keepsSimple: readonly unknown[] = [ELEMENT_TYPE, symbol(":initial-element"), symbol(":initial-contents")];

/** No fast path, but constant keywords tell what kind of array it gives. */
const makeArray: Primitive = {
  arity: [1, 3, 5],
  open(call, dimensions, ...options) {
    const keys = options.filter((_, index: number) => index % 2 === 0).map(({ constant }: Operand) => constant);
    const specifier = keys.includes(ELEMENT_TYPE) ? options[2 * keys.indexOf(ELEMENT_TYPE) + 1].constant : T;
    if (specifier === undefined || !keys.every((key) => keepsSimple.includes(key))) return undefined;
    const type = parseCheckedType(
      lisp`(simple-array ${specifier} ${dimensions.type.kind === "integer" ? 1 : symbol("*")})`,
    );
    return type?.kind === "array" ? { type, code: call.general } : undefined;
  },
};

/** A longer list is left to the library, which looks for cycles. */
const longestShortList = 1000;

function listElement(list: Value, index: Value): Value | undefined {
  if (typeof index !== "number" || index < 0 || index > longestShortList) return undefined;
  let tail = list;
  for (let count = index; count > 0 && tail instanceof Cons; count--) tail = tail.cdr;
  return tail instanceof Cons ? tail.car : undefined;
}

function shortLength(list: Value): number | undefined {
  let length = 0;
  let tail = list;
  for (; tail instanceof Cons && length < longestShortList; tail = tail.cdr) length++;
  return tail === NIL ? length : undefined;
}

export const arrayPrimitives: PrimitiveTable = {
  "make-array": makeArray,
  aref: { arity: [2, 3, 4], open: readElement },
  "(setf aref)": { arity: [3, 4, 5], open: writeElement },
  elt: {
    arity: [2],
    open: (call, { object }, index) => ({
      type: anyType,
      code: `(${object}.items ?? ${object}.integers)?.[${index.object}] ?? ${call.refer(listElement)}(${object}, ${index.object}) ?? ${call.general}`,
    }),
  },
  svref: {
    arity: [2],
    open: (call, vector, index) => ({
      type: anyType,
      code: `${vector.object}.items?.[${index.object}] ?? ${call.general}`,
    }),
  },
  "(setf svref)": {
    arity: [3],
    open: (call, { object }, vector, index) => ({
      type: anyType,
      code: choose([storing(placeOf(vector, [index]), "items", true, object, object)], call.general),
    }),
  },
  bit: bitReader,
  sbit: bitReader,
  "(setf bit)": bitWriter,
  "(setf sbit)": bitWriter,
  char: characterReader,
  schar: characterReader,
  "(setf char)": characterWriter,
  "(setf schar)": characterWriter,
  length: {
    arity: [1],
    open: (call, { object }) => ({
      type: integerType(0, Math.max(arraySizeLimit, 2 ** 31 - 1)),
      code: `${object} instanceof LispArray && ${object}.rank === 1 ? ${object}.length : ${call.refer(shortLength)}(${object}) ?? ${call.general}`,
    }),
  },
  stringp: predicate(({ object }) => `isString(${object})`),
};
