// What `analyse` tells of names. Everything here is public.
import type { Diagnostic, Range } from "@situ-lisp/reader/internal";

/** What a name means where it stands. */
export type NameKind =
  | "lexical"
  | "special"
  | "constant"
  /** A variable that nothing has bound or declared. */
  | "undeclared"
  | "symbol-macro"
  /** Any operator that is not known to be something else. */
  | "function"
  | "macro"
  | "special-operator";

/** What an occurrence does with its name. */
export type NameRole =
  /** It is bound or defined here. */
  | "binding"
  | "reference"
  /** It is set here, and perhaps read as well, as by `incf`. */
  | "assignment"
  | "declaration"
  /** It stands in a form that could not be expanded, where it may or may not mean the local variable of that name. */
  | "mention";

/** One binding or definition. All its occurrences have the very same object. */
export interface Binding {
  /** Where the name was written or, for one that a macro made up, the call to that macro. */
  readonly range: Range;
  /** Whether it is a global definition. That is what a special variable has, however often it is bound. */
  readonly global: boolean;
  /** Whether anything in the text may read or call it. Code that macros make counts; assignment does not. */
  readonly used: boolean;
  /** Declared `ignore` or `ignorable`, by the programmer or by the macro that binds it. */
  readonly ignorable: boolean;
}

/** One place where the text names a variable or an operator. Quoted data, types, blocks and tags are not listed. */
export interface Occurrence {
  /** The symbol's name, such as "X", or "(SETF X)". */
  readonly name: string;
  readonly range: Range;
  readonly kind: NameKind;
  readonly role: NameRole;
  /** Nothing if the text has no binding or definition of it. */
  readonly binding: Binding | undefined;
}

/** What `analyse` finds in a text. */
export interface Analysis {
  /** In the order of the text. */
  readonly occurrences: readonly Occurrence[];
  readonly diagnostics: readonly Diagnostic[];
}
