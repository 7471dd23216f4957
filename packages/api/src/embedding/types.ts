// What an application sees of an image. Everything here is public, and stays compatible.

import type { Dialect } from "@situ-lisp/compiler";

export type { Dialect };

/** Texts or bytes, by path. A relative path starts at `/`, which is the image's current directory. */
export type Files = Readonly<Record<string, string | Uint8Array>>;

/** Bounds on what Lisp code may use. Only a worker can bound its memory. */
export interface Limits {
  /** The real time that each call into Lisp may take. Past it, the call throws a `TimeLimitError`. */
  readonly milliseconds?: number | undefined;
}

/** An image reaches nothing outside itself but what it is given here, and the functions that are passed to it. */
export interface LispOptions {
  /** Common Lisp by default. */
  readonly dialect?: Dialect | undefined;
  /** The files that the image starts with. They are copied into memory, where Lisp's own files also go. */
  readonly files?: Files | undefined;
  /** Receives the standard output, in pieces of any size. By default it is dropped. */
  readonly output?: ((text: string) => void) | undefined;
  /** Receives the error output, and so the compiler's warnings. By default it is dropped. */
  readonly errorOutput?: ((text: string) => void) | undefined;
  /** The standard input: all of it, or a function that gives the next piece, and nothing at the end. */
  readonly input?: string | (() => string | null | undefined) | undefined;
  /** Environment variables. */
  readonly environment?: Readonly<Record<string, string | undefined>> | undefined;
  readonly limits?: Limits | undefined;
  /** "interpreter" never generates JavaScript. The default falls back to it where `new Function` is forbidden. */
  readonly tier?: "javascript" | "interpreter" | undefined;
  /** Gives Common Lisp the package JS, and with it all that the application itself can reach. Off by default. */
  readonly javascript?: boolean | undefined;
}

/** The options of `define`. */
export interface DefineOptions {
  /** If false, every argument arrives as a `LispHandle`, so that `1/3` and `2.0` can go back as they came. */
  readonly convert?: boolean | undefined;
}

/** The options of whatever takes a source text. */
export interface SourceOptions {
  /** The file name that positions give. */
  readonly name?: string | undefined;
}

/** A Lisp object that has no counterpart in JavaScript. One object always has the same handle. */
export abstract class LispHandle {
  /**
   * A copy as plain data, which keeps sharing and cycles. Lists and vectors become arrays, vectors of octets
   * `Uint8Array`s, symbols and characters strings, and hash tables objects if all their keys are strings, or else
   * `Map`s. Anything else converts as it would alone.
   */
  abstract copy(): unknown;
  /** The object as `prin1` writes it. */
  abstract toString(): string;
}

/**
 * A Lisp image. Values convert as they cross:
 *
 * - To Lisp: a safe integer or a bigint is an integer, and any other finite number a double float. A string is a
 *   new string, and an array a new list. `true` is T; `false`, `null` and `undefined` are NIL. A function is a
 *   function, and a handle is its object. Anything else is opaque to Lisp, and comes back as itself.
 * - From Lisp: an integer is a number if that is safe, or else a bigint. A float or a ratio is a number. A string is
 *   a string, T is `true`, NIL is `null` and a function is a function. Anything else is a `LispHandle`.
 *
 * A condition that Lisp does not handle is thrown as a `LispError`. The image stays usable after any error.
 */
export interface Lisp {
  /** Evaluates the forms of a text in turn, and returns the first value of the last. */
  evaluate(text: string, options?: SourceOptions): unknown;
  /** Calls a global function, and returns its first value. The name is written as in source: "shop:price". */
  call(name: string, ...args: unknown[]): unknown;
  /** Defines a global function. It may call back into Lisp, and what it throws is signalled as a condition. */
  define(name: string, implementation: (...args: never[]) => unknown, options?: DefineOptions): void;
  /** Compiles a source text as `compile-file` does, and returns the compiled file. Throws a `CompileError`. */
  compile(text: string, options?: SourceOptions): Uint8Array;
  /** Loads a source text, or the bytes of a source or compiled file, as `load` does. */
  load(contents: string | Uint8Array, options?: SourceOptions): void;
  /**
   * Copies plain data into Lisp, keeping sharing and cycles. Objects and `Map`s become `equal` hash tables, and
   * `Uint8Array`s vectors of octets. Returns the copy as any Lisp value is returned.
   */
  copy(data: unknown): unknown;
  /** The contents of one of the image's files, or nothing if there is no such file. */
  readFile(path: string): Uint8Array | undefined;
  /** Adds or replaces one of the image's files, and makes its directory. */
  writeFile(path: string, contents: string | Uint8Array): void;
}

/** Lines and columns count from 1. A column counts code points. */
export interface SourcePosition {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** One call in a backtrace. */
export interface LispFrame {
  /** Nothing for a top-level form or an anonymous function. */
  readonly name: string | undefined;
  readonly position: SourcePosition | undefined;
}

/** Something that the compiler has to say about a piece of source. */
export interface Problem {
  readonly severity: "error" | "warning" | "style-warning";
  /** The kind of problem, such as "undefined-function". */
  readonly code: string;
  readonly message: string;
  readonly position: SourcePosition | undefined;
  /** What to do about it. */
  readonly hint: string | undefined;
}
