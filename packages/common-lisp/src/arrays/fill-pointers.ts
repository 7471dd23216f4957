import { lisp, NIL, type Value } from "@situ-lisp/reader";
import {
  ArrayHeader,
  Character,
  GeneralVector,
  IntegerVector,
  SimpleString,
  simpleError,
  typeError,
} from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";
import { asIndex } from "./access.ts";
import { allocateVector, asArray, copyElements } from "./storage.ts";

export const fillPointers = new Section();

export type FillableVector = ArrayHeader & { fillPointer: number };

export function hasFillPointer(value: Value): value is FillableVector {
  return value instanceof ArrayHeader && value.fillPointer !== undefined;
}

function asFillableVector(value: Value): FillableVector {
  if (hasFillPointer(value)) return value;
  throw typeError(value, lisp`(and vector (satisfies array-has-fill-pointer-p))`);
}

function push(vector: FillableVector, element: Value): number {
  vector.set(vector.fillPointer, element);
  return vector.fillPointer++;
}

/** The size at least doubles, whatever extension is asked for, so that a push takes amortised constant time. */
function extend(vector: FillableVector, extension: number): void {
  const { size } = vector;
  const larger = allocateVector(vector.elementType, size + Math.max(size, extension));
  copyElements(vector, 0, larger, 0, size);
  vector.dimensions = [larger.length];
  vector.target = larger;
  vector.displaced = false;
  vector.offset = 0;
}

const defaultExtension = 4;

export function pushExtending(vector: FillableVector, element: Value, extension: number = defaultExtension): number {
  if (vector.fillPointer === vector.dimensions[0]) extend(vector, extension);
  return push(vector, element);
}

/** Makes room for this many more elements. */
export function reserve(vector: FillableVector, count: number): void {
  const lacking = vector.fillPointer + count - vector.dimensions[0];
  if (lacking > 0) extend(vector, Math.max(lacking, defaultExtension));
}

fillPointers.defineFunction("array-has-fill-pointer-p", "array", (_, array) => hasFillPointer(asArray(array)));
fillPointers.defineFunction("fill-pointer", "vector", (_, vector) => asFillableVector(vector).fillPointer);

fillPointers.defineFunction("(setf fill-pointer)", "value vector", (_, value, argument) => {
  const vector = asFillableVector(argument);
  vector.fillPointer = asIndex(value, vector.size + 1);
  return value;
});

fillPointers.defineFunction("vector-push", "element vector", (_, element, argument) => {
  const vector = asFillableVector(argument);
  return vector.fillPointer < vector.dimensions[0] ? push(vector, element) : NIL;
});

fillPointers.defineFunction(
  "vector-push-extend",
  "element vector &optional extension",
  (_, element, argument, extension = defaultExtension) => {
    const vector = asFillableVector(argument);
    if (typeof extension !== "number" || extension < 1) throw typeError(extension, lisp`(and fixnum (integer 1 *))`);
    return pushExtending(vector, element, extension);
  },
);

/** Nothing if the vector is full or displaced, or might refuse the element. */
function plainPush(element: Value, vector: Value): Value | undefined {
  if (!hasFillPointer(vector) || vector.displaced) return undefined;
  const { target, fillPointer } = vector;
  if (fillPointer === vector.dimensions[0]) return undefined;
  if (target instanceof SimpleString) {
    if (!(element instanceof Character && element.code < target.limit)) return undefined;
    target.setCode(fillPointer, element.code);
  } else if (target instanceof GeneralVector) target.set(fillPointer, element);
  else if (target instanceof IntegerVector && target.elementType.accepts(element)) target.set(fillPointer, element);
  else return undefined;
  return vector.fillPointer++;
}

defineShortCut(fillPointers, "vector-push", plainPush);
defineShortCut(fillPointers, "vector-push-extend", plainPush);

fillPointers.defineFunction("vector-pop", "vector", (_, argument) => {
  const vector = asFillableVector(argument);
  if (vector.fillPointer === 0) throw simpleError`There is nothing to pop, because the fill pointer is 0.`;
  return vector.get(--vector.fillPointer);
});
