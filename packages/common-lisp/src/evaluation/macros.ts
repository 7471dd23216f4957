// Defining, finding and expanding macros.

import {
  compilerMacros,
  globalVariables,
  macroexpand,
  macroexpandOnce,
  macroOfForm,
  macros,
  specialOperators,
} from "@situ-lisp/expander/internal";
import { type LispSymbol, lisp, NIL, stringText, symbol, T, type Value } from "@situ-lisp/reader";
import { parseFunctionName, programError, showForm } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { assertOperatorUnlocked, assertUnlocked } from "../packages/locks.ts";
import { asFunction, asFunctionName, asSymbol } from "../support/arguments.ts";
import { always, nameIn } from "../support/forms.ts";
import { macroLambdaLists, Section } from "../support/section.ts";
import { macroLambda } from "./destructuring.ts";
import { asEnvironment, functionOfMacro, macroOfFunction } from "./environments.ts";

export const macroDefinitions = new Section();

macroDefinitions.defineVariable("*macroexpand-hook*", () => symbol("funcall"));

macroDefinitions.defineMacro(
  "lambda",
  "lambda-list &body body",
  (_, lambdaList, body) => lisp`#'(lambda ${lambdaList} ${body})`,
);

macroDefinitions.defineMacro("situ:named-lambda", "name lambda-list &body body", (_, name, lambdaList, body) => {
  return lisp`#'(situ:named-lambda ${name} ${lambdaList} ${body})`;
});

macroDefinitions.defineMacro("defmacro", "name lambda-list &body body", (_, name, lambdaList, body) => {
  const expander = macroLambda("macro", nameIn(name, "a macro's name"), lambdaList, body);
  const shown = lambdaList === NIL ? "" : showForm(lambdaList).replace(/^\((.*)\)$/s, "$1");
  return always(lisp`(%define-macro '${name} ${expander} ${shown})`);
});

function defineMacro(image: Image, name: LispSymbol, expander: Value, lambdaList?: string): void {
  assertOperatorUnlocked(image, name, "defined as a macro");
  image.definitions.set(macros, name, macroOfFunction(asFunction(expander)));
  image.definitions.set(macroLambdaLists, name, lambdaList);
  image.setFunction(name, undefined);
}

macroDefinitions.defineFunction("%define-macro", "name expander lambda-list", (image, name, expander, lambdaList) => {
  defineMacro(image, asSymbol(name), expander, stringText(lambdaList));
  return name;
});

macroDefinitions.defineFunction("macro-function", "symbol &optional environment", (image, name, environment) => {
  const macro = asEnvironment(image, environment).macro(asSymbol(name));
  return macro === undefined ? NIL : functionOfMacro(image, macro, name);
});

macroDefinitions.defineFunction(
  "(setf macro-function)",
  "expander symbol &optional environment",
  (image, expander, name) => {
    defineMacro(image, asSymbol(name), expander);
    return expander;
  },
);

macroDefinitions.defineMacro("define-compiler-macro", "name lambda-list &body body", (_, name, lambdaList, body) => {
  const parsed = parseFunctionName(name);
  if (parsed === undefined) throw programError`${name} is not a function name.`;
  return always(lisp`(%define-compiler-macro '${name} ${macroLambda("compiler-macro", parsed, lambdaList, body)})`);
});

function defineCompilerMacro(image: Image, name: LispSymbol, expander: Value): void {
  assertUnlocked(image, name, "given a compiler macro");
  image.definitions.set(compilerMacros, name, expander === NIL ? undefined : macroOfFunction(asFunction(expander)));
}

macroDefinitions.defineFunction("%define-compiler-macro", "name expander", (image, name, expander) => {
  defineCompilerMacro(image, asFunctionName(name), expander);
  return name;
});

macroDefinitions.defineFunction("compiler-macro-function", "name &optional environment", (image, name, environment) => {
  const hidden = asEnvironment(image, environment).lookup("functions", asFunctionName(name)) !== undefined;
  return (hidden ? undefined : image.definitions.get(compilerMacros, asFunctionName(name))?.function) ?? NIL;
});

macroDefinitions.defineFunction(
  "(setf compiler-macro-function)",
  "expander name &optional environment",
  (image, expander, name) => {
    defineCompilerMacro(image, asFunctionName(name), expander);
    return expander;
  },
);

macroDefinitions.defineMacro("define-symbol-macro", "symbol expansion", (_, name, expansion) => {
  return always(lisp`(%define-symbol-macro '${nameIn(name, "a symbol macro")} '${expansion})`);
});

macroDefinitions.defineFunction("%define-symbol-macro", "symbol expansion", (image, written, expansion) => {
  const name = asSymbol(written);
  const kind = image.definitions.get(globalVariables, name)?.kind ?? "symbol-macro";
  if (kind !== "symbol-macro" || image.cell(name).constant)
    throw programError`${name} is a variable, so it cannot be a symbol macro.`;
  assertUnlocked(image, name, "defined as a symbol macro");
  image.definitions.set(globalVariables, name, { kind, expansion });
  return name;
});

macroDefinitions.defineFunction("macroexpand-1", "form &optional environment", (image, form, environment) => {
  const expansion = macroexpandOnce(form, asEnvironment(image, environment));
  return expansion === undefined ? [form, NIL] : [expansion, T];
});

macroDefinitions.defineFunction("macroexpand", "form &optional environment", (image, form, designator) => {
  const environment = asEnvironment(image, designator);
  return macroOfForm(form, environment) === undefined ? [form, NIL] : [macroexpand(form, environment), T];
});

macroDefinitions.defineFunction("special-operator-p", "symbol", (_, name) => specialOperators.has(asSymbol(name)));
