// What `analyse` tells of names. Everything here is public.
import type { Diagnostic, Range } from "@situ-lisp/reader";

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
  /** For a local one: whether a macro uses it where its name is not written, so that renaming would miss that use. */
  readonly captured: boolean;
}

/** One place where the text names a variable or an operator. Any other symbol is a `Mention`. */
export interface Occurrence {
  /** The symbol's name, such as "X", or "(SETF X)". */
  readonly name: string;
  /** The name of the symbol's home package. An uninterned one has none. */
  readonly package: string | undefined;
  readonly range: Range;
  readonly kind: NameKind;
  readonly role: NameRole;
  /** Nothing if neither the text nor an earlier one of the same host has a binding or definition of it. */
  readonly binding: Binding | undefined;
  /**
   * False where `kind`, `role` and `binding` are a guess: a program's macro may have swapped this occurrence with
   * another, or uses it in two meanings, or the form could not be expanded or is never closed.
   */
  readonly sure: boolean;
}

/** What a symbol that is not code stands for. It is "data" in a quoted form or a template, and as a block or a tag. */
export type MentionRole = "type" | "slot" | "export" | "data";

/** One place where the text has a symbol that is no `Occurrence`. Keywords, `nil` and `t` are not listed. */
export interface Mention {
  readonly name: string;
  /** For "export", which is any name in the clauses of a `defpackage`, this is the package that is defined. */
  readonly package: string | undefined;
  readonly range: Range;
  readonly role: MentionRole;
}

/** What a definition makes. */
export type DefinitionKind =
  | "function"
  | "macro"
  | "generic-function"
  | "method"
  | "accessor"
  | "variable"
  | "constant"
  | "symbol-macro"
  | "class"
  | "structure"
  | "type"
  | "package";

/** A global definition, be it written so or made by a macro. */
export interface GlobalDefinition {
  readonly name: string;
  readonly package: string | undefined;
  readonly kind: DefinitionKind;
  /** Where the name was written. For one that a macro made up, what it was made from, or else the call. */
  readonly range: Range;
  readonly madeUp: boolean;
  /** The written form that has the definition. */
  readonly form: Range;
  /** As it is printed, with its parentheses. */
  readonly lambdaList: string | undefined;
  readonly documentation: string | undefined;
}

/** A written top-level form, and the times at which some part of it runs. The forms in a `progn` count singly. */
export interface TopLevelForm {
  readonly range: Range;
  /** The package in which it was read. */
  readonly package: string;
  /** While the file is compiled. That the compiler takes note of a name does not count. */
  readonly compile: boolean;
  readonly loadCompiled: boolean;
  readonly loadSource: boolean;
  /** The name of the macro that it calls. */
  readonly macro: string | undefined;
  /** The index in `evalWhenTable` for the first `eval-when` that it is, has or expands into. */
  readonly row: number | undefined;
}

/** What `analyse` finds in a text. */
export interface Analysis {
  /** In the order of the text. */
  readonly occurrences: readonly Occurrence[];
  readonly mentions: readonly Mention[];
  readonly definitions: readonly GlobalDefinition[];
  readonly forms: readonly TopLevelForm[];
  readonly diagnostics: readonly Diagnostic[];
}
