// One piece of generated JavaScript. It is the body of a function whose parameters are the objects that it refers to,
// so it holds no text of the Lisp program, and V8 can treat those objects as constants.
import { NIL, T, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  DoubleFloat,
  LispSymbol,
  SimpleString,
  SimpleVector,
  SingleFloat,
} from "@situ-lisp/reader/internal";
import type { CodePoint } from "../../image/backtrace.ts";
import type { Image } from "../../image/image.ts";
import * as words from "../../numbers/words.ts";
import { Box } from "../../objects/box.ts";
import { hasType } from "../../types/lattice.ts";
import * as operations from "../operations.ts";
import { callInTail, passOn, pending } from "../unwinding.ts";
import type { Refer } from "./passes/choose-representations.ts";

/** What generated code can name besides `image` and `values`. A copy of a module has plain fields, and no getters. */
const support: Readonly<Record<string, unknown>> = {
  ...{ NIL, T, Cons, Box, Character, DoubleFloat, SingleFloat, LispSymbol, SimpleString, SimpleVector },
  ...{ Math, hasType, pending, passOn, callInTail },
  latin: Array.from({ length: 256 }, (_, code: number) => Character.of(code)),
  operations: { ...operations },
  words: { ...words },
};

export interface Line {
  readonly text: string;
  readonly point: CodePoint | undefined;
}

export class Unit {
  readonly lines: Line[] = [];
  private readonly names = new Map<unknown, string>();
  /** For a listing: the name of the library function that an object stands for. */
  readonly functionNames = new Map<unknown, Value>();

  constructor(readonly image: Image) {}

  readonly refer: Refer = (object, library) => {
    if (library !== undefined) this.functionNames.set(object, library.name);
    if (object === NIL) return "NIL";
    if (object === T) return "T";
    const name = this.names.get(object) ?? `k${this.names.size}`;
    this.names.set(object, name);
    return name;
  };

  /** Adds a line that comes from no instruction. */
  add(text: string): void {
    this.lines.push({ text, point: undefined });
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
