// The operators that change only the environment of their body. Top-level processing passes through them too.
import { isKeyword, type LispSymbol, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, destructure } from "@situ-lisp/reader/internal";
import { splitBody } from "../declarations.ts";
import { type Environment, globalVariables } from "../environment.ts";
import { argumentsOf, type ExpansionContext, elementsOf, malformed, type Syntax, symbolOf } from "../syntax.ts";

export interface ScopedBody {
  readonly forms: readonly Syntax[];
  readonly environment: Environment;
  /** To be called when the body is done with. */
  readonly leave?: () => void;
}

export type ScopeOperator = (syntax: Syntax, environment: Environment, context: ExpansionContext) => ScopedBody;

const progn: ScopeOperator = (syntax, environment, context) => {
  return { forms: argumentsOf(syntax, "&body forms", context), environment };
};

const locally: ScopeOperator = (syntax, environment, context) => {
  const { declarations, forms } = splitBody(argumentsOf(syntax, "&body forms", context), environment);
  return { forms, environment: declarations.applyTo(environment) };
};

const macrolet: ScopeOperator = (syntax, environment, context) => {
  const [definitions, ...body] = argumentsOf(syntax, "definitions &body forms", context);
  const { declarations, forms } = splitBody(body, environment);
  const outer = environment.withoutRunTimeBindings();
  let inner = environment;
  for (const definition of elementsOf(definitions, context)) {
    const [name] = destructure("name lambda-list &body forms", definition.form);
    const [{ origin }] = elementsOf(definition, context);
    const macro = environment.host.makeLocalMacro(definition.form, outer);
    inner = inner.extend("functions", symbolOf({ form: name, origin }, "a macro's name"), {
      kind: "macro",
      macro,
      definition: definition.form,
      origin,
    });
  }
  return { forms, environment: declarations.applyTo(inner) };
};

const symbolMacrolet: ScopeOperator = (syntax, environment, context) => {
  const [definitions, ...body] = argumentsOf(syntax, "definitions &body forms", context);
  const { declarations, forms } = splitBody(body, environment);
  let inner = environment;
  for (const definition of elementsOf(definitions, context)) {
    const [form, expansion] = destructure("name expansion", definition.form);
    const name = symbolOf({ form, origin: definition.origin }, "a symbol macro");
    const found = environment.definitions.get(globalVariables, name);
    const global = found?.kind === "special" && environment.host.hidesSpecials ? undefined : found;
    if (declarations.declaresSpecial(name) || isKeyword(name) || (global && global.kind !== "symbol-macro")) {
      throw malformed(definition)`${name} is a special variable or a constant, so it cannot be a symbol macro.`;
    }
    const [{ origin }] = elementsOf(definition, context);
    inner = inner.extend("variables", name, { kind: "symbol-macro", expansion, origin });
  }
  return { forms, environment: declarations.applyTo(inner) };
};

/** CLtL2's operator: the variables are bound while the body is processed, and not when it runs. */
const compilerLet: ScopeOperator = (syntax, environment, context) => {
  const [bindings, ...forms] = argumentsOf(syntax, "bindings &body forms", context);
  const names: LispSymbol[] = [];
  const values: Value[] = [];
  for (const { form, origin } of elementsOf(bindings, context)) {
    const [name, value = NIL] = form instanceof Cons ? destructure("variable &optional value", form) : [form];
    names.push(symbolOf({ form: name, origin }, "a variable"));
    values.push(value);
  }
  return { forms, environment, leave: environment.host.bindSpecials(names, values) };
};

export const scopeOperators: ReadonlyMap<Value, ScopeOperator> = new Map([
  [symbol("progn"), progn],
  [symbol("locally"), locally],
  [symbol("macrolet"), macrolet],
  [symbol("symbol-macrolet"), symbolMacrolet],
  [symbol("situ:compiler-let"), compilerLet],
]);
