// One piece of generated JavaScript. It is the body of a function whose parameters are the objects that it refers to,
// so it holds no text of the Lisp program, and V8 can treat those objects as constants.
import {
  ArrayHeader,
  Character,
  Cons,
  DoubleFloat,
  eql,
  GeneralVector,
  isNumber,
  isString,
  LispArray,
  LispSymbol,
  listOf,
  NIL,
  SimpleString,
  SimpleVector,
  SingleFloat,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import { hasCheckedType } from "../../bytecode/checked-types.ts";
import type { CodePoint } from "../../image/backtrace.ts";
import { ExitPoint } from "../../image/exits.ts";
import type { Image } from "../../image/image.ts";
import { Box } from "../../objects/box.ts";
import { LargeStructure, SmallStructure } from "../../objects/structures.ts";
import * as operations from "../operations.ts";

/** An element of any vector, or nothing where `aref` would signal an error. */
function vectorElement(vector: Value, index: Value): Value | undefined {
  const isPlainHeader = vector instanceof ArrayHeader && !vector.displaced && vector.dimensions.length === 1;
  const storage = isPlainHeader ? vector.target : vector;
  if (typeof index !== "number") return undefined;
  if (storage instanceof GeneralVector) return storage.items[index];
  return storage instanceof SimpleVector && index >= 0 && index < storage.length ? storage.get(index) : undefined;
}

/** What generated code can name besides `image` and `values`. */
const support: Readonly<Record<string, unknown>> = {
  ...{
    NIL,
    T,
    Cons,
    Box,
    Character,
    DoubleFloat,
    SingleFloat,
    LispSymbol,
    LispArray,
    SimpleString,
    SimpleVector,
    ExitPoint,
    SmallStructure,
    LargeStructure,
  },
  ...{ eql, isNumber, isString, listOf, hasCheckedType, vectorElement, operations },
};

export interface Line {
  text: string;
  readonly point: CodePoint | undefined;
}

export class Unit {
  readonly lines: Line[] = [];
  private readonly names = new Map<unknown, string>();
  /** For a listing: the library function that each direct caller calls. */
  readonly functionNames = new Map<unknown, LispSymbol>();
  private functionCount = 0;

  constructor(readonly image: Image) {}

  /** The name by which the code can refer to an object. */
  refer(object: unknown, standsFor?: LispSymbol): string {
    if (standsFor !== undefined) this.functionNames.set(object, standsFor);
    if (object === NIL) return "NIL";
    if (object === T) return "T";
    const name = this.names.get(object) ?? `k${this.names.size}`;
    this.names.set(object, name);
    return name;
  }

  /** Adds a line that comes from no instruction. */
  add(text: string): void {
    this.lines.push({ text, point: undefined });
  }

  nextFunctionName(): string {
    return `make${this.functionCount++}`;
  }

  /** The objects that the names `k0`, `k1` and so on stand for. */
  get referents(): unknown[] {
    return [...this.names.keys()];
  }

  /** Runs the code, and returns what `result` then is. `url` is what stack traces call it. */
  evaluate(result: string, url: string): unknown {
    const { image } = this;
    const body = `"use strict";\n${this.lines.map(({ text }: Line) => text).join("\n")}\nreturn ${result};\n//# sourceURL=${url}`;
    const parameters = ["image", "values", ...Object.keys(support), ...this.names.values()].join(",");
    return new Function(parameters, body)(image, image.valueBuffer, ...Object.values(support), ...this.names.keys());
  }
}

/** The number, in a stack trace, of the first of a unit's lines: `new Function` adds two, and strict mode one. */
export const firstLineNumber = 4;
