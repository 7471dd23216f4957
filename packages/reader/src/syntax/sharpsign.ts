// The standard macros that follow # (CLHS 2.4.8).

import {
  ArrayHeader,
  arraySizeLimit,
  type ElementType,
  GeneralVector,
  generalElements,
  LispArray,
} from "../data/arrays.ts";
import { bitElements } from "../data/bit-vectors.ts";
import { codeOfName } from "../data/characters.ts";
import { nestingLimit } from "../data/limits.ts";
import { isProperList, listItems } from "../data/lists.ts";
import { makeComplex } from "../data/numbers.ts";
import { NIL, symbol } from "../data/shared-symbols.ts";
import { gensym, LispSymbol } from "../data/symbols.ts";
import { Character, Cons, type Integer, isReal, type Value } from "../data/values.ts";
import { defineLabel, useLabel } from "./labels.ts";
import { parseRationalText } from "./number-tokens.ts";
import type { MacroReader, ReaderMacro, Token } from "./readtable.ts";

type Builder<Read> = (reader: MacroReader, read: Read, argument: Integer | undefined) => Value;

/** A macro that reads something and, unless forms are being skipped, makes an object of it. */
function building<Read>(read: (reader: MacroReader) => Read, build: Builder<Read>): ReaderMacro {
  return {
    read(reader, _code, argument): Value {
      const raw = read(reader);
      return reader.client.suppressed() ? NIL : build(reader, raw, argument);
    },
  };
}

const fromToken = (build: Builder<Token>): ReaderMacro => building((reader) => reader.readToken(), build);
const fromObject = (build: Builder<Value>): ReaderMacro => building((reader) => reader.readObject(), build);

/** A vector of a stated length repeats its last element. */
function filledVector(reader: MacroReader, type: ElementType, items: Value[], length: Integer = items.length): Value {
  if (length >= arraySizeLimit) throw reader.error`A vector must have fewer than ${arraySizeLimit} elements.`;
  if (items.length > length) throw reader.error`The vector has more than the stated ${length} elements.`;
  if (items.length === 0 && length > 0) throw reader.error`A vector of length ${length} needs at least one element.`;
  const vector = type.allocate(Number(length));
  for (let index = 0; index < length; index++) vector.set(index, items[Math.min(index, items.length - 1)]);
  return vector;
}

const character: ReaderMacro = building(
  (reader): [number, Token] => [reader.nextCode("a character"), reader.readToken()],
  (reader, [first, { text }]): Value => {
    if (text === "") return Character.of(first);
    const name = String.fromCodePoint(first) + text;
    const code = codeOfName(name) ?? reader.client.codeOfName?.(name);
    if (code === undefined) throw reader.error`There is no character named ${name}.`;
    return Character.of(code);
  },
);

const vector: ReaderMacro = building(
  (reader) => reader.readList(41, false),
  (reader, items, length) => filledVector(reader, generalElements, listItems(items), length),
);

const bitVector: ReaderMacro = fromToken((reader, { text, lastEscape }, length) => {
  if (lastEscape >= 0 || /[^01]/.test(text)) throw reader.error`A bit vector holds only 0 and 1, not ${text}.`;
  return filledVector(reader, bitElements, [...text].map(Number), length);
});

const uninterned: ReaderMacro = fromToken((reader, { text, colons }) => {
  if (colons.length > 0) throw reader.error`The name after #: cannot have a package marker: ${text}.`;
  return gensym(text);
});

function rationalIn(fixedRadix: number | undefined): ReaderMacro {
  return fromToken((reader, { text, lastEscape }, argument) => {
    const radix = fixedRadix ?? argument;
    if (radix === undefined || radix < 2 || radix > 36) throw reader.error`#R needs a radix from 2 to 36, as in #3r.`;
    const number = lastEscape < 0 ? parseRationalText(text, Number(radix)) : undefined;
    if (number === undefined) throw reader.error`"${text}" is not a rational number in radix ${radix}.`;
    return number;
  });
}

const complex: ReaderMacro = fromObject((reader, parts) => {
  const items = isProperList(parts) ? listItems(parts) : [];
  const [real, imaginary] = items;
  if (items.length === 2 && isReal(real) && isReal(imaginary)) return makeComplex(real, imaginary);
  throw reader.error`#C needs a list of two real numbers, not ${parts}.`;
});

const array: ReaderMacro = fromObject((reader, contents, rank) => {
  if (rank === undefined || rank > 128) throw reader.error`#A needs a rank of at most 128, as in #2A.`;
  const elementsOf = (sequence: Value): Value[] => {
    if (isProperList(sequence)) return listItems(sequence);
    if (!(sequence instanceof LispArray && sequence.rank === 1)) throw reader.error`${sequence} is not a sequence.`;
    return Array.from({ length: sequence.length }, (_, index: number) => sequence.get(index));
  };
  const dimensions: number[] = [];
  let level: Value[] = [contents];
  while (dimensions.length < rank) {
    const rows = level.map(elementsOf);
    const dimension = rows[0]?.length ?? 0;
    if (rows.some((row: Value[]) => row.length !== dimension)) throw reader.error`The array's rows differ in length.`;
    dimensions.push(dimension);
    level = rows.flat();
  }
  return rank === 1 ? new GeneralVector(level) : new ArrayHeader(dimensions, new GeneralVector(level));
});

function holds(reader: MacroReader, expression: Value, depth: number = 0): boolean {
  if (depth > nestingLimit) throw reader.error`A feature expression nests more than ${nestingLimit} deep.`;
  if (expression instanceof LispSymbol) return reader.client.hasFeature(expression);
  if (expression instanceof Cons && expression.car instanceof LispSymbol && isProperList(expression)) {
    const operands = listItems(expression.cdr);
    const test = (operand: Value): boolean => holds(reader, operand, depth + 1);
    if (expression.car.name === "AND") return operands.every(test);
    if (expression.car.name === "OR") return operands.some(test);
    if (expression.car.name === "NOT" && operands.length === 1) return !test(operands[0]);
  }
  throw reader.error`${expression} is not a feature expression.`;
}

function conditional(wanted: boolean): ReaderMacro {
  return {
    read(reader): Value | undefined {
      const read = (): Value => reader.readObject();
      if (holds(reader, reader.client.readingFeatures(read)) === wanted) return read();
      reader.client.suppressing(read);
      return undefined;
    },
  };
}

const evaluated: ReaderMacro = building(
  (reader): Value => {
    // The form is code of its own, so a backquote around the #. does not reach into it.
    const depth = reader.state.backquoteDepth;
    reader.state.backquoteDepth = 0;
    const form = reader.readObject();
    reader.state.backquoteDepth = depth;
    return form;
  },
  (reader, form) => reader.client.evaluate(form),
);

const blockComment: ReaderMacro = {
  read(reader): undefined {
    for (let depth = 1, previous = 0; depth > 0; ) {
      const code = reader.nextCode("a #| comment");
      const change = previous === 124 && code === 35 ? -1 : previous === 35 && code === 124 ? 1 : 0;
      depth += change;
      previous = change === 0 ? code : 0;
    }
    return undefined;
  },
};

const invalid: ReaderMacro = {
  read(reader, code): never {
    throw reader.error`# followed by ${Character.of(code)} cannot be read.`;
  },
};

const macros: Readonly<Record<string, ReaderMacro>> = {
  "\\": character,
  "'": { read: (reader) => reader.readPrefixed(symbol("function")) },
  "(": vector,
  "*": bitVector,
  ":": uninterned,
  ".": evaluated,
  B: rationalIn(2),
  O: rationalIn(8),
  X: rationalIn(16),
  R: rationalIn(undefined),
  C: complex,
  A: array,
  S: fromObject((reader, description) => reader.client.makeStructure(description)),
  P: fromObject((reader, namestring) => reader.client.makePathname(namestring)),
  "=": defineLabel,
  "#": useLabel,
  "+": conditional(true),
  "-": conditional(false),
  "|": blockComment,
  ...Object.fromEntries([..."<) \t\n\f\r\b"].map((text: string) => [text, invalid])),
};

export const sharpsignMacros: ReadonlyMap<number, ReaderMacro> = new Map(
  Object.entries(macros).map(([text, macro]) => [text.charCodeAt(0), macro]),
);
