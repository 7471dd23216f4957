// The functions on environments that CLtL2 describes in its section 8.5.

import type { Environment, Variable } from "@situ-lisp/expander";
import {
  Declarations,
  declarationNames,
  type FunctionMeaning,
  globalVariables,
  macros,
  qualities,
  specialOperators,
  type VariableMeaning,
} from "@situ-lisp/expander/internal";
import {
  car,
  cdr,
  isKeyword,
  type LispFunction,
  type LispSymbol,
  lisp,
  listItems,
  listOf,
  NIL,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  destructure,
  fromBoolean,
  Namespace,
  simpleError,
  startsWith,
  unknownOrigin,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunction, asFunctionName, asSymbol } from "../support/arguments.ts";
import { always, nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { currentUnit } from "./compilation-unit.ts";
import { macroLambda } from "./destructuring.ts";
import { asEnvironment, macroOfFunction } from "./environments.ts";
import { evaluate } from "./evaluate.ts";
import { proclaimedFunctionTypes, proclaimedVariableTypes } from "./proclamations.ts";

export const environmentAccess = new Section();

const declarationHandlers = new Namespace<LispFunction>("declaration handler");

type Subject = "variables" | "functions" | "declaration";

/** One thing that a declaration says about a variable, a function, or the code in its scope. */
interface Annotation {
  readonly subject: Subject;
  readonly name: LispSymbol;
  readonly key: Value;
  readonly value: Value;
}

function handlerAnnotations(
  image: Image,
  handler: LispFunction,
  specifier: Value,
  environment: Environment,
): Annotation[] {
  const [kind = NIL, data = NIL] = image.valuesOf(handler(specifier, environment));
  if (kind === symbol(":declare"))
    return [{ subject: "declaration", name: asSymbol(car(data)), key: NIL, value: cdr(data) }];
  if (kind !== symbol(":variable") && kind !== symbol(":function"))
    throw simpleError`The handler of ${specifier} returned ${kind}, and not :VARIABLE, :FUNCTION or :DECLARE.`;
  return listItems(data).map((entry: Value): Annotation => {
    const [name, key, value] = destructure("name key value", entry);
    return {
      subject: kind === symbol(":variable") ? "variables" : "functions",
      name: asFunctionName(name),
      key,
      value,
    };
  });
}

function annotationsOf(image: Image, specifier: Value, environment: Environment): Annotation[] {
  const [key, ...items] = listItems(specifier);
  if (key === symbol("ftype"))
    return items.slice(1).map((name) => ({ subject: "functions", name: asFunctionName(name), key, value: items[0] }));
  if (key === symbol("dynamic-extent")) {
    return items.map((item: Value): Annotation => {
      if (!startsWith(item, symbol("function"))) return { subject: "variables", name: asSymbol(item), key, value: T };
      return { subject: "functions", name: asFunctionName(car(cdr(item))), key, value: T };
    });
  }
  const handler = image.definitions.get(declarationHandlers, asSymbol(key));
  return handler === undefined ? [] : handlerAnnotations(image, handler, specifier, environment);
}

/** What tells one binding of a name from another. */
function bindingOf(meaning: VariableMeaning | FunctionMeaning | undefined): Variable | Value | object | undefined {
  if (meaning === undefined || meaning.kind === "special") return undefined;
  return "variable" in meaning ? meaning.variable : meaning.kind === "macro" ? meaning.macro : meaning.expansion;
}

/** Innermost first, and without those about a binding that has since been shadowed. */
function annotations(image: Image, environment: Environment, subject: Subject, name: LispSymbol): Annotation[] {
  const binding = (within: Environment): unknown =>
    subject !== "declaration" && bindingOf(within.lookup(subject, name));
  const found: Annotation[] = [];
  for (let scope = environment.scopes.declarations; scope !== undefined; scope = scope.outer) {
    if (binding(scope.meaning) !== binding(environment)) continue;
    const all = annotationsOf(image, scope.name, scope.meaning);
    found.push(...all.filter((each: Annotation) => each.subject === subject && each.name === name));
  }
  return found;
}

type Entry = readonly [key: Value, value: Value | undefined];

function information(kind: string | undefined, local: boolean, entries: readonly Entry[]): Value[] {
  const pairs = entries.flatMap(([key, value]) => (value === undefined ? [] : [new Cons(key, value)]));
  return [kind === undefined ? NIL : symbol(`:${kind}`), fromBoolean(local), listOf(pairs)];
}

environmentAccess.defineFunction(
  "situ:variable-information",
  "variable &optional environment",
  (image, written, designator) => {
    const [name, environment] = [asSymbol(written), asEnvironment(image, designator)];
    const local = environment.lookup("variables", name);
    const kind = isKeyword(name) ? "constant" : (local ?? image.definitions.get(globalVariables, name))?.kind;
    const proclaimed =
      local === undefined || kind === "special" ? image.definitions.get(proclaimedVariableTypes, name) : undefined;
    return information(kind, local !== undefined, [
      [symbol("type"), local?.type ?? proclaimed],
      [symbol("ignore"), local?.kind === "lexical" && local.variable.ignorable ? T : undefined],
      ...annotations(image, environment, "variables", name).map(({ key, value }): Entry => [key, value]),
    ]);
  },
);

function globalFunctionKind(image: Image, name: LispSymbol): string | undefined {
  if (specialOperators.has(name)) return "special-form";
  if (image.definitions.get(macros, name) !== undefined) return "macro";
  const known = image.cell(name).function ?? image.definitions.get(proclaimedFunctionTypes, name);
  return known !== undefined || currentUnit(image)?.notedFunctions.has(name) ? "function" : undefined;
}

environmentAccess.defineFunction(
  "situ:function-information",
  "function &optional environment",
  (image, written, designator) => {
    const [name, environment] = [asFunctionName(written), asEnvironment(image, designator)];
    const local = environment.lookup("functions", name);
    const inlining = local === undefined ? environment.inlining(name) : environment.lookup("inlining", name);
    return information(local?.kind ?? globalFunctionKind(image, name), local !== undefined, [
      [symbol("inline"), inlining && symbol(inlining)],
      ...annotations(image, environment, "functions", name).map(({ key, value }): Entry => [key, value]),
      [symbol("ftype"), local === undefined ? image.definitions.get(proclaimedFunctionTypes, name) : undefined],
    ]);
  },
);

const standardQualities = ["compilation-speed", "debug", "safety", "space", "speed"].map(symbol);

environmentAccess.defineFunction(
  "situ:declaration-information",
  "name &optional environment",
  (image, written, designator) => {
    const [name, environment] = [asSymbol(written), asEnvironment(image, designator)];
    if (name === symbol("declaration")) return listOf(image.definitions.names(declarationNames));
    if (name !== symbol("optimize")) return annotations(image, environment, "declaration", name)[0]?.value ?? NIL;
    const names = new Set([...standardQualities, ...image.definitions.names(qualities)]);
    for (let scope = environment.scopes.qualities; scope !== undefined; scope = scope.outer)
      names.add(asSymbol(scope.name));
    return listOf([...names].map((quality: LispSymbol) => lisp`(${quality} ${environment.quality(quality)})`));
  },
);

/** The environment with a local function of this name, which hides any macro. */
export function withLocalFunction(environment: Environment, name: LispSymbol): Environment {
  const variable: Variable = {
    name,
    namespace: "function",
    special: false,
    declaredType: undefined,
    ignorable: true,
    origin: unknownOrigin,
  };
  return environment.extend("functions", name, { kind: "function", variable });
}

environmentAccess.defineFunction(
  "situ:augment-environment",
  "environment &key variable symbol-macro function macro declare",
  (image, designator, keys) => {
    const { variable = NIL, symbolMacro = NIL, function: functions = NIL, macro = NIL, declare = NIL } = keys;
    let result = asEnvironment(image, designator);
    const declarations = Declarations.parse(listItems(declare), result);
    for (const form of listItems(variable))
      result = declarations.bind({ form, origin: unknownOrigin }, result).environment;
    for (const definition of listItems(symbolMacro)) {
      const [name, expansion] = destructure("name expansion", definition);
      result = result.extend("variables", asSymbol(name), { kind: "symbol-macro", expansion });
    }
    for (const name of listItems(functions)) result = withLocalFunction(result, asFunctionName(name));
    for (const definition of listItems(macro)) {
      const [name, expander] = destructure("name expander", definition);
      const meaning = { kind: "macro", macro: macroOfFunction(asFunction(expander)), origin: unknownOrigin } as const;
      result = result.extend("functions", asSymbol(name), meaning);
    }
    return declarations.applyTo(result);
  },
);

environmentAccess.defineMacro("situ:define-declaration", "name lambda-list &body body", (_, name, lambdaList, body) => {
  const handler = lisp`#'(situ:named-lambda ${nameIn(name, "a declaration's name")} ${lambdaList} ${body})`;
  return always(lisp`(%define-declaration '${name} ${handler})`);
});

environmentAccess.defineFunction("%define-declaration", "name handler", (image, name, handler) => {
  assertUnlocked(image, asSymbol(name), "defined as a declaration");
  image.call("proclaim", lisp`(declaration ${name})`);
  image.definitions.set(declarationHandlers, asSymbol(name), asFunction(handler));
  return name;
});

function expanderLambda(kind: "macro" | "compiler-macro", name: LispSymbol, lambdaList: Value, body: Value): Value {
  const [, lambda] = destructure("function lambda", macroLambda(kind, name, lambdaList, listItems(body)));
  const [, , parameters, forms] = destructure("named-lambda name parameters &body forms", lambda);
  return lisp`(lambda ${parameters} ${forms})`;
}

environmentAccess.defineFunction("%parse-compiler-macro", "name lambda-list body", (_, name, lambdaList, body) =>
  expanderLambda("compiler-macro", asFunctionName(name), lambdaList, body),
);

environmentAccess.defineFunction(
  "situ:parse-macro",
  "name lambda-list body &optional environment",
  (_, name, lambdaList, body) => expanderLambda("macro", asSymbol(name), lambdaList, body),
);

environmentAccess.defineFunction(
  "situ:enclose",
  "lambda-expression &optional environment",
  (image, lambda, designator) => {
    return evaluate(image, lisp`#'${lambda}`, asEnvironment(image, designator).withoutRunTimeBindings())[0];
  },
);
