// The operators that bind, assign or name variables and functions.

import { isKeyword, type LispSymbol, lisp, list, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, parseFunctionName, programError, startsWith } from "@situ-lisp/reader/internal";
import type { Binding, Node, Variable } from "../core-tree.ts";
import { splitBody } from "../declarations.ts";
import { type Environment, globalVariables } from "../environment.ts";
import { parameterDeclarations } from "../function-types.ts";
import { expandLambda } from "../lambda.ts";
import {
  argumentsOf,
  type Expander,
  elementsOf,
  malformed,
  type SpecialOperator,
  type Syntax,
  symbolOf,
} from "../syntax.ts";

const LAMBDA = symbol("lambda");
const NAMED_LAMBDA = symbol("situ:named-lambda");

function variableBinder(sequential: boolean): SpecialOperator {
  return (syntax, environment, expander) => {
    const args = argumentsOf(syntax, "bindings &body forms", expander.context);
    const { declarations, forms } = splitBody(args.slice(1), environment);
    let inner = environment;
    const bindings = elementsOf(args[0], expander.context).map((binding: Syntax): Binding => {
      const parts = binding.form instanceof Cons ? elementsOf(binding, expander.context) : [binding];
      if (parts.length > 2) throw malformed(binding)`The binding ${binding.form} has more than one value form.`;
      const value = expander.expandBody(parts.slice(1), sequential ? inner : environment, binding.origin);
      const { variable, environment: extended } = declarations.bind(parts[0], inner);
      inner = extended;
      return { variable, value };
    });
    const { origin } = syntax;
    return {
      kind: "let",
      origin,
      bindings,
      sequential,
      body: expander.expandBody(forms, declarations.applyTo(inner), origin),
    };
  };
}

function functionNameOf(syntax: Syntax): LispSymbol {
  const name = parseFunctionName(syntax.form);
  if (name === undefined) throw malformed(syntax)`${syntax.form} is not a function name.`;
  return name;
}

function functionBinder(recursive: boolean): SpecialOperator {
  return (syntax, environment, expander) => {
    const [specifications, ...body] = argumentsOf(syntax, "definitions &body forms", expander.context);
    const { declarations, forms } = splitBody(body, environment);
    let inner = environment;
    const definitions = elementsOf(specifications, expander.context).map((definition: Syntax) => {
      const parts = elementsOf(definition, expander.context);
      if (parts.length < 2) throw malformed(definition)`${definition.form} needs a name and a lambda list.`;
      const name = functionNameOf(parts[0]);
      const { origin } = parts[0];
      const variable: Variable = {
        name,
        namespace: "function",
        special: false,
        declaredType: undefined,
        ignorable: true,
        origin,
      };
      inner = inner.extend("functions", name, { kind: "function", variable });
      return { variable, parts, origin: definition.origin };
    });
    const bindings = definitions.map(({ variable, parts: [written, lambdaList, ...body], origin }): Binding => {
      const name = list(symbol(recursive ? "labels" : "flet"), written.form);
      const blockName = variable.name.setterOf ?? variable.name;
      const implied = parameterDeclarations(declarations.functionType(variable.name), lambdaList.form);
      const declared = [...implied.map((form: Value) => ({ form, origin })), ...body];
      const lambda = { name, blockName, lambdaList, body: declared, origin };
      return { variable, value: expandLambda(lambda, recursive ? inner : environment, expander) };
    });
    const { origin } = syntax;
    const inside = expander.expandBody(forms, declarations.applyTo(inner), origin);
    return recursive
      ? { kind: "labels", origin, bindings, body: inside }
      : { kind: "let", origin, bindings, sequential: false, body: inside };
  };
}

export function isLambdaExpression(form: Value): boolean {
  return startsWith(form, LAMBDA) || startsWith(form, NAMED_LAMBDA);
}

/** `(lambda list . body)` or `(situ:named-lambda name list . body)`. */
export function expandLambdaExpression(syntax: Syntax, environment: Environment, expander: Expander): Node {
  const named = startsWith(syntax.form, NAMED_LAMBDA);
  const args = argumentsOf(
    syntax,
    named ? "name lambda-list &body forms" : "lambda-list &body forms",
    expander.context,
  );
  const name = named ? args.shift()?.form : undefined;
  const [lambdaList, ...body] = args;
  return expandLambda({ name, blockName: undefined, lambdaList, body, origin: syntax.origin }, environment, expander);
}

const functionOperator: SpecialOperator = (syntax, environment, expander) => {
  const [designator] = argumentsOf(syntax, "name", expander.context);
  if (isLambdaExpression(designator.form)) return expandLambdaExpression(designator, environment, expander);
  const name = functionNameOf(designator);
  const { origin } = designator;
  const local = environment.lookup("functions", name);
  if (local?.kind === "macro") throw programError`${name} names a local macro here, not a function.`;
  return local ? { kind: "lexical", origin, variable: local.variable } : { kind: "globalFunction", origin, name };
};

function expandAssignment(target: Syntax, source: Syntax, environment: Environment, expander: Expander): Node {
  const name = symbolOf(target, "assigned by SETQ");
  const { origin } = target;
  const meaning = environment.lookup("variables", name) ?? environment.definitions.get(globalVariables, name);
  if (meaning?.kind === "symbol-macro") {
    const value = new Cons(source.form, NIL);
    if (source.origin.range !== undefined) expander.context.ranges?.elements.set(value, source.origin.range);
    return expander.expand({ form: lisp`(setf ${name} . ${value})`, origin }, environment);
  }
  if (meaning?.kind === "constant" || isKeyword(name))
    throw malformed(target)`${name} is a constant, so it cannot be set.`;
  const value = expander.expand(source, environment);
  if (meaning?.kind === "lexical") return { kind: "setLexical", origin, variable: meaning.variable, value };
  return { kind: "setSpecial", origin, name, undeclared: meaning === undefined, value };
}

const setq: SpecialOperator = (syntax, environment, expander) => {
  const args = argumentsOf(syntax, "&rest pairs", expander.context);
  if (args.length % 2 !== 0)
    throw programError`SETQ needs a value for each variable, but has ${args.length} arguments.`;
  const forms: Node[] = [];
  for (let index = 0; index < args.length; index += 2) {
    forms.push(expandAssignment(args[index], args[index + 1], environment, expander));
  }
  const { origin } = syntax;
  return forms.length > 1 ? { kind: "progn", origin, forms } : (forms[0] ?? { kind: "constant", origin, value: NIL });
};

export const bindingOperators: Readonly<Record<string, SpecialOperator>> = {
  let: variableBinder(false),
  "let*": variableBinder(true),
  flet: functionBinder(false),
  labels: functionBinder(true),
  function: functionOperator,
  setq,
};
