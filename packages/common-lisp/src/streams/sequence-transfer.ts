// Reading and writing whole sequences.

import { isInteger, lisp, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  characterElements,
  checkpoint,
  endOfInput,
  generalElements,
  holdsCharacters,
  LispArray,
  listLength,
  SimpleString,
  SimpleVector,
  typeError,
} from "@situ-lisp/reader/internal";
import { boundingIndices, endIndex, startIndex } from "../sequences/bounds.ts";
import { asSequence, spanOf } from "../sequences/span.ts";
import { Section } from "../support/section.ts";
import { asOpenStream } from "./designators.ts";
import type { Stream } from "./stream.ts";

export const sequenceTransfer = new Section();

function lengthOf(value: Value): number {
  if (value instanceof SimpleVector) return value.length;
  const sequence = asSequence(value);
  return sequence instanceof LispArray ? sequence.length : listLength(sequence);
}

export function boundsIn(sequence: Value, start: Value | undefined, end: Value | undefined): readonly [number, number] {
  return boundingIndices(start, end, lengthOf(sequence));
}

/** A specialized vector says what to read from a stream that has both characters and bytes. */
function elementReader(stream: Stream, sequence: Value): () => Value | undefined {
  const elements = sequence instanceof LispArray ? sequence.elementType : generalElements;
  if (elements === generalElements ? stream.isBinary : !holdsCharacters(elements)) return () => stream.readByte();
  return (): Value | undefined => {
    const code = stream.readCode();
    return code === endOfInput ? undefined : Character.of(code);
  };
}

const chunkLength = 4096;

function readString(stream: Stream, string: SimpleString, start: number, end: number): number {
  const chunk: number[] = [];
  for (let index = start; index < end; index += chunkLength) {
    const wanted = Math.min(chunkLength, end - index);
    const count = stream.readCodes(chunk, 0, wanted);
    string.setCodes(chunk, 0, index, count);
    if (count < wanted) return index + count;
  }
  return end;
}

/** Reads one element at a time, and returns the index after the last. */
export function readElements(stream: Stream, sequence: Value, start: number, end: number): number {
  if (sequence instanceof SimpleString && sequence.elementType === characterElements)
    return readString(stream, sequence, start, end);
  const read = elementReader(stream, sequence);
  let tail = sequence;
  for (let index = 0; index < start && tail instanceof Cons; index++, tail = tail.cdr) checkpoint();
  for (let index = start; index < end; index++) {
    const element = read();
    if (element === undefined) return index;
    if (tail instanceof LispArray) tail.set(index, element);
    else if (tail instanceof Cons) {
      tail.car = element;
      tail = tail.cdr;
    }
  }
  return end;
}

function writeElement(stream: Stream, element: Value): void {
  if (element instanceof Character) stream.writeCode(element.code);
  else if (isInteger(element)) stream.writeByte(element);
  else throw typeError(element, lisp`(or character integer)`);
}

export function writeElements(stream: Stream, sequence: Value, start: number, end: number): void {
  if (sequence instanceof LispArray && holdsCharacters(sequence.elementType)) {
    stream.writeString(sequence, start, end);
    return;
  }
  const cursor = spanOf(sequence, start, end).cursor();
  for (let element = cursor.next(); element !== undefined; element = cursor.next()) writeElement(stream, element);
}

sequenceTransfer.defineFunction("read-sequence", "sequence stream &key start end", (image, sequence, value, keys) => {
  const end = endIndex(keys.end, lengthOf(sequence));
  const start = startIndex(keys.start, end);
  const stream = asOpenStream(image, value);
  return stream.readSequence(sequence, start, end) ?? readElements(stream, sequence, start, end);
});

sequenceTransfer.defineFunction("write-sequence", "sequence stream &key start end", (image, sequence, value, keys) => {
  const end = endIndex(keys.end, lengthOf(sequence));
  const start = startIndex(keys.start, end);
  const stream = asOpenStream(image, value);
  if (!stream.writeSequence(sequence, start, end)) writeElements(stream, sequence, start, end);
  return sequence;
});
