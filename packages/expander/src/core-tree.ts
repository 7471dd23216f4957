// The core tree: a program with its macros expanded and every name resolved. This file holds no logic.
import type { LispSymbol, Origin, Value } from "@situ-lisp/reader";
import type { Environment } from "./environment.ts";
import type { DeclaredType, Label, Variable } from "./variables.ts";

export type { DeclaredType, Label, Variable };

/** A variable and the code of its first value. */
export interface Binding {
  readonly variable: Variable;
  readonly value: Node;
}

/** `value` is its default. */
export interface OptionalParameter extends Binding {
  readonly supplied: Variable | undefined;
}

/** A parameter after `&key`. */
export interface KeyParameter extends OptionalParameter {
  readonly keyword: LispSymbol;
}

/** `&aux` variables become a `let` in the body. */
export interface Parameters {
  readonly required: readonly Variable[];
  readonly optional: readonly OptionalParameter[];
  readonly rest: Variable | undefined;
  readonly keys: readonly KeyParameter[] | undefined;
  readonly allowOtherKeys: boolean;
}

/** The statements after a tag. Only the first segment of a tagbody can lack one. */
export interface Segment {
  readonly tag: Label | undefined;
  readonly statements: readonly Node[];
}

interface Nodes {
  constant: { value: Value };
  /** A lexical variable, or the function object of a local function. */
  lexical: { variable: Variable };
  setLexical: { variable: Variable; value: Node };
  /** `undeclared` marks a free variable that nothing has declared. */
  special: { name: LispSymbol; undeclared: boolean };
  setSpecial: { name: LispSymbol; undeclared: boolean; value: Node };
  globalFunction: { name: LispSymbol };
  /** `name` is absent for an anonymous function. `debug` is the optimize quality in its body. */
  lambda: {
    name: Value | undefined;
    documentation: string | undefined;
    parameters: Parameters;
    body: Node;
    debug: number;
  };
  call: { callee: Node; args: readonly Node[] };
  /** `notinline` forbids open coding. `environment` is the lexical one of the call; without it, the global one counts. */
  callGlobal: { name: LispSymbol; args: readonly Node[]; notinline: boolean; environment?: Environment };
  if: { test: Node; consequent: Node; alternative: Node };
  /** Never empty. */
  progn: { forms: readonly Node[] };
  /** `let`, `let*` and `flet`. */
  let: { bindings: readonly Binding[]; sequential: boolean; body: Node };
  labels: { bindings: readonly Binding[]; body: Node };
  block: { label: Label; body: Node };
  returnFrom: { label: Label; value: Node };
  tagbody: { segments: readonly Segment[] };
  go: { label: Label };
  catch: { tag: Node; body: Node };
  throw: { tag: Node; value: Node };
  unwindProtect: { body: Node; cleanup: Node };
  progv: { names: Node; values: Node; body: Node };
  multipleValueCall: { callee: Node; args: readonly Node[] };
  multipleValueProg1: { first: Node; rest: Node };
  loadTimeValue: { form: Node };
  the: { type: DeclaredType; value: Node };
  /** A form that could not be expanded. It has been reported, and signals an error if it is reached. */
  invalid: { message: string };
}

/** Later releases may add kinds. A pass that leaves what it does not know to `mapChildren` keeps working. */
export type NodeKind = keyof Nodes;
/** The nodes of one kind. */
export type NodeOf<Kind extends NodeKind> = { readonly kind: Kind; readonly origin: Origin } & Readonly<Nodes[Kind]>;
/** A node of the core tree. */
export type Node = { [Kind in NodeKind]: NodeOf<Kind> }[NodeKind];
