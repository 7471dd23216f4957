// Environments, global and lexical, and the interface through which expansion has its effects.
import type { Cons, LispFunction, Origin, Value } from "@situ-lisp/reader";
import { type Definitions, LispObject, LispSymbol, Namespace, unknownOrigin } from "@situ-lisp/reader/internal";
import { Scope } from "./scope.ts";
import type { Label, Variable } from "./variables.ts";

export interface Macro {
  /** Throws a Fault for a malformed form. */
  expand(form: Value, environment: Environment): Value;
  /** The Lisp function that `expand` calls, if the macro came from Lisp code. */
  readonly function?: LispFunction;
  /** Set for a dialect's special form, which is a macro only to the core: programs and tools do not expand it. */
  readonly special?: boolean;
}

export type GlobalVariable =
  | { readonly kind: "special" }
  | { readonly kind: "constant"; readonly value: Value }
  | { readonly kind: "symbol-macro"; readonly expansion: Value };

export const macros = new Namespace<Macro>("macro");
export const compilerMacros = new Namespace<Macro>("compiler macro");
export const globalVariables = new Namespace<GlobalVariable>("variable");
export const inlineProclamations = new Namespace<"inline" | "notinline">("inline proclamation");
/** The lambda expressions of functions that were defined while proclaimed inline. */
export const inlineExpansions = new Namespace<Value>("inline expansion");
/** Proclaimed optimize qualities, by the quality's name. */
export const qualities = new Namespace<number>("optimize quality");
/** Names that were proclaimed to be declarations, and so are not types. */
export const declarationNames = new Namespace<true>("declaration");

/** Everything that expansion needs from the world around it. */
export interface ExpanderHost {
  /** Whether a symbol macro may have the name of a special variable. */
  readonly hidesSpecials?: boolean;
  readonly definitions: Definitions;
  /** Calls an expander, as `*macroexpand-hook*` says. */
  applyMacro(macro: Macro, form: Value, environment: Environment): Value;
  /** Makes the expander for a `macrolet` definition, `(name lambda-list . body)`. */
  makeLocalMacro(definition: Value, environment: Environment): Macro;
  /** The symbol of this name in the current package, for macros such as `defstruct` that make up names. */
  intern(name: string): LispSymbol;
  /** For `compiler-let`: evaluates the forms, binds the special variables, and returns what undoes the bindings. */
  bindSpecials(names: readonly LispSymbol[], forms: readonly Value[]): () => void;
  /** Offered each compound form that is neither a macro form nor a local call. It may give a form to take its place. */
  rewriteCall?(form: Cons, environment: Environment): Value | undefined;
}

export type VariableMeaning =
  | { readonly kind: "lexical"; readonly variable: Variable; readonly type?: Value | undefined }
  | { readonly kind: "special"; readonly type?: Value | undefined }
  | {
      readonly kind: "symbol-macro";
      readonly expansion: Value;
      readonly origin?: Origin;
      readonly type?: Value | undefined;
    };

export type FunctionMeaning =
  | { readonly kind: "function"; readonly variable: Variable }
  | { readonly kind: "macro"; readonly macro: Macro; readonly definition?: Value; readonly origin: Origin };

interface Meanings {
  variables: VariableMeaning;
  functions: FunctionMeaning;
  blocks: Label;
  tags: Label;
  inlining: "inline" | "notinline";
  qualities: number;
  /** The declaration specifiers that only programs ask about, each with the environment in which it stands. */
  declarations: Environment;
}

export type Scopes = { readonly [Kind in keyof Meanings]: Scope<Meanings[Kind]> | undefined };

const emptyScopes: Scopes = {
  variables: undefined,
  functions: undefined,
  blocks: undefined,
  tags: undefined,
  inlining: undefined,
  qualities: undefined,
  declarations: undefined,
};

/** A name that is bound around a form. `origin` is where the name was written, if that is known. */
export type LocalBinding = { readonly name: LispSymbol; readonly origin: Origin } & (
  | { readonly kind: "variable" | "special" | "function" }
  | { readonly kind: "symbol-macro"; readonly expansion: Value }
  /** `definition` is `(name lambda-list . body)`. A macro that a program added to an environment has none. */
  | { readonly kind: "macro"; readonly definition: Value | undefined }
);

function describeBinding(name: LispSymbol, meaning: VariableMeaning | FunctionMeaning): LocalBinding {
  switch (meaning.kind) {
    case "lexical":
    case "function":
      return { kind: meaning.variable.namespace, name, origin: meaning.variable.origin };
    case "special":
      return { kind: "special", name, origin: unknownOrigin };
    case "symbol-macro":
      return { kind: "symbol-macro", name, origin: meaning.origin ?? unknownOrigin, expansion: meaning.expansion };
    case "macro":
      return { kind: "macro", name, origin: meaning.origin, definition: meaning.definition };
  }
}

function bindingsIn(innermost: Scope<VariableMeaning | FunctionMeaning> | undefined): LocalBinding[] {
  const found = new Map<Value, LocalBinding>();
  for (let scope = innermost; scope !== undefined; scope = scope.outer) {
    const { name, meaning } = scope;
    if (name instanceof LispSymbol && !found.has(name)) found.set(name, describeBinding(name, meaning));
  }
  return [...found.values()];
}

/** A lexical environment: what `&environment` receives. It never changes. */
export class Environment extends LispObject {
  /** @internal */
  constructor(
    /** @internal */
    readonly host: ExpanderHost,
    /** @internal */
    readonly scopes: Scopes = emptyScopes,
  ) {
    super();
  }

  /** @internal */
  get typeName(): string {
    return "%environment";
  }

  /** @internal */
  get definitions(): Definitions {
    return this.host.definitions;
  }

  /** @internal */
  extend<Kind extends keyof Meanings>(kind: Kind, name: Value, meaning: Meanings[Kind]): Environment {
    // Spreading would be a call into the engine.
    const { variables, functions, blocks, tags, inlining, qualities, declarations } = this.scopes;
    const scopes: { -readonly [Each in keyof Meanings]: Scope<Meanings[Each]> | undefined } = {
      variables,
      functions,
      blocks,
      tags,
      inlining,
      qualities,
      declarations,
    };
    const own: { [Each in Kind]: Scope<Meanings[Each]> | undefined } = scopes;
    own[kind] = new Scope(name, meaning, own[kind]);
    return new Environment(this.host, scopes);
  }

  /** @internal The innermost lexical meaning of a name. */
  lookup<Kind extends keyof Meanings>(kind: Kind, name: Value): Meanings[Kind] | undefined {
    const scope: Scope<Meanings[Kind]> | undefined = this.scopes[kind];
    return scope?.find(name);
  }

  /** @internal The local or global macro of this name, unless a local function hides it. */
  macro(name: LispSymbol): Macro | undefined {
    const local = this.scopes.functions?.find(name);
    if (local === undefined) return this.definitions.get(macros, name);
    return local.kind === "macro" ? local.macro : undefined;
  }

  /** The variables and symbol macros that are bound here, and then the functions and macros, each innermost first. */
  localBindings(): LocalBinding[] {
    return [...bindingsIn(this.scopes.variables), ...bindingsIn(this.scopes.functions)];
  }

  /** Whether a form that starts with this name is a macro call here. */
  isMacro(name: LispSymbol): boolean {
    return this.macro(name) !== undefined;
  }

  /** The symbol of exactly this name in the current package, as a macro needs for a name of its dialect's own. */
  intern(name: string): LispSymbol {
    return this.host.intern(name);
  }

  /** The expansion of the local or global symbol macro of this name, unless a variable hides it. */
  symbolMacro(name: LispSymbol): Value | undefined {
    const meaning = this.lookup("variables", name) ?? this.definitions.get(globalVariables, name);
    return meaning?.kind === "symbol-macro" ? meaning.expansion : undefined;
  }

  /** @internal */
  inlining(name: LispSymbol): "inline" | "notinline" | undefined {
    return this.scopes.inlining?.find(name) ?? this.definitions.get(inlineProclamations, name);
  }

  /** The level, from 0 to 3, of an optimize quality such as `speed`. */
  quality(name: LispSymbol): number {
    return this.lookup("qualities", name) ?? this.definitions.get(qualities, name) ?? 1;
  }

  /** @internal Whether code means here what it would mean at top level. */
  get bindsNothing(): boolean {
    const { variables, functions, blocks, tags } = this.scopes;
    return (variables ?? functions ?? blocks ?? tags) === undefined;
  }

  /** @internal The null lexical environment. */
  global(): Environment {
    return new Environment(this.host);
  }

  /** @internal What a local macro's own code sees: macros and declarations, but nothing that exists only at run time. */
  withoutRunTimeBindings(): Environment {
    return new Environment(this.host, {
      ...this.scopes,
      variables: this.scopes.variables?.keep((meaning: VariableMeaning) => meaning.kind !== "lexical"),
      functions: this.scopes.functions?.keep((meaning: FunctionMeaning) => meaning.kind === "macro"),
      blocks: undefined,
      tags: undefined,
    });
  }
}
