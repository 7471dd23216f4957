// The special forms that bind, assign or name variables and functions.

import type { Environment } from "@situ-lisp/expander";
import { globalVariables } from "@situ-lisp/expander/internal";
import { car, isKeyword, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, destructure, formItems, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import { watchedBinding } from "../evaluation/late-declarations.ts";
import { asList } from "../support/arguments.ts";
import { imageOf, isLexical } from "../support/environments.ts";
import { error, signal } from "../support/errors.ts";
import { interactiveFormIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { asVariable, coreFunctionParts, dynamicDeclaration, scopedBody } from "./bodies.ts";

export const binding = new Section();

const LAMBDA = el("lambda");

binding.defineSpecialForm("quote", "object", (_, object) => elisp`(core:quote ${object})`);

binding.defineSpecialForm("function", "name", (environment, name) => {
  if (startsWith(name, LAMBDA)) {
    const [made, command] = [elisp`(%named-function lambda ${name})`, interactiveFormIn(name)];
    return command === undefined ? made : elisp`(%command ${made} '${command})`;
  }
  const isLocal = name instanceof LispSymbol && environment.lookup("functions", name)?.kind === "function";
  return isLocal ? elisp`(core:function ${name})` : elisp`(core:quote ${name})`;
});

binding.defineMacro("lambda", "&rest parts", (_, parts) => elisp`#'(lambda ${parts})`);

function boundName(specification: Value): LispSymbol {
  if (!(specification instanceof Cons)) return asVariable(specification);
  if (formItems(specification).length > 2)
    throw signal("error", "`let' bindings can have only one value-form", ...formItems(specification));
  return asVariable(specification.car);
}

/** Tells an observer, which can find out whether a variable is declared special later. */
function noteLexicalBindings(names: readonly LispSymbol[], environment: Environment): void {
  const { observer } = imageOf(environment);
  if (observer === undefined || !isLexical(environment)) return;
  for (const name of names) {
    const meaning = environment.lookup("variables", name) ?? environment.definitions.get(globalVariables, name);
    if (meaning?.kind !== "special") observer.notice({ type: "lexical-binding", name });
  }
}

for (const operator of ["let", "let*"]) {
  binding.defineSpecialForm(operator, "bindings &body forms", (environment, bindings, forms) => {
    const names = formItems(asList(bindings)).map(boundName);
    const binder = elisp`(${el(`core:${operator}`)} ${bindings} ${dynamicDeclaration(names, environment)} ${scopedBody(forms)})`;
    noteLexicalBindings(names, environment);
    return watchedBinding(new Cons(el(operator), new Cons(bindings, listOf(forms))), names, binder, environment);
  });
}

function assignment(name: Value, value: Value, environment: Environment): Value {
  if (isKeyword(name) && value === name) return name;
  const place = environment.symbolMacro(asVariable(name));
  return place === undefined ? elisp`(core:setq ${name} ${value})` : elisp`(setf ${place} ${value})`;
}

binding.defineSpecialForm("setq", "&rest pairs", (environment, pairs) => {
  if (pairs.length % 2 !== 0) throw signal("wrong-number-of-arguments", el("setq"), pairs.length);
  const forms = pairs.flatMap((name: Value, index: number) =>
    index % 2 === 0 ? [assignment(name, pairs[index + 1], environment)] : [],
  );
  return forms.length === 1 ? forms[0] : elisp`(core:let () ${forms})`;
});

for (const operator of ["flet", "labels"]) {
  binding.defineSpecialForm(`%${operator}`, "definitions &body forms", (environment, definitions, forms) => {
    const translated = formItems(definitions).map((definition: Value): Value => {
      const [name, lambdaList, body] = destructure("name lambda-list &body forms", definition);
      return new Cons(name, listOf(coreFunctionParts(lambdaList, body, environment)));
    });
    return elisp`(${el(`core:${operator}`)} (${translated}) ${scopedBody(forms)})`;
  });
}

binding.defineSpecialForm("cl-macrolet", "definitions &body forms", (_, definitions, forms) => {
  return elisp`(core:macrolet ${definitions} ${forms})`;
});

binding.defineSpecialForm("cl-symbol-macrolet", "definitions &body forms", (_, definitions, forms) => {
  const malformed = formItems(definitions).find((each: Value) => car(each) === NIL || formItems(each).length !== 2);
  if (malformed !== undefined) throw error`Malformed ‘cl-symbol-macrolet’ binding: ${malformed}`;
  return elisp`(core:symbol-macrolet ${definitions} ${forms})`;
});
