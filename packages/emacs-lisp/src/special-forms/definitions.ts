// Defining functions, macros and variables. What the compiler learns of a top-level definition is in compilation/notes.ts.

import type { Environment } from "@situ-lisp/expander";
import { globalVariables } from "@situ-lisp/expander/internal";
import { car, cdr, listItems, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, SimpleString, startsWith } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { defaultCell } from "../buffers/local-variables.ts";
import { proclaimSpecial } from "../evaluation/late-declarations.ts";
import { asSymbol } from "../support/arguments.ts";
import { asIfCompiled, imageOf, phaseOf } from "../support/environments.ts";
import { error } from "../support/errors.ts";
import {
  interactiveFormIn,
  lambdaExpressionIn,
  literalValue,
  noteWhileCompiling,
  quotedName,
  splitPreamble,
} from "../support/forms.ts";
import { setSymbolFunction } from "../support/function-cells.ts";
import { putProperty } from "../support/properties.ts";
import { declarationHandlers, Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { asVariable } from "./bodies.ts";

export const definitions = new Section();

const DECLARE = el("declare");

/** These concern only Emacs's own compiler and its help. */
const ignoredDeclarations: readonly Value[] =
  "advertised-calling-convention speed completion modes no-font-lock-keyword important-return-value ftype"
    .split(" ")
    .map(el);

/** The forms for a property of `declare` that a program has defined. */
function programDeclaration(image: Image, name: Value, lambdaList: Value, specification: Value): Value[] {
  if (ignoredDeclarations.includes(car(specification))) return [];
  return ["defun-declarations-alist", "macro-declarations-alist"]
    .flatMap((variable: string) => listItems(image.cell(el(variable)).value ?? NIL))
    .filter((entry: Value) => car(entry) === car(specification))
    .slice(0, 1)
    .map((entry: Value) => image.toFunction(car(cdr(entry)))(name, lambdaList, ...formItems(cdr(specification))));
}

/** `wrap` makes the definition from the form that gives the function. */
function definer(
  environment: Environment,
  name: Value,
  lambdaList: Value,
  body: Value[],
  wrap: (form: Value) => Value,
): Value {
  if (!(name instanceof LispSymbol) || name === NIL) throw error`Cannot define ‘${name}’ as a function`;
  if (!formItems(lambdaList).every((each: Value) => each instanceof LispSymbol))
    throw error`Malformed arglist: ${lambdaList}`;
  const { preamble, forms } = splitPreamble(body);
  const kept = preamble.filter((form: Value) => !startsWith(form, DECLARE));
  const declared = preamble
    .flatMap((form: Value) => (startsWith(form, DECLARE) ? formItems(cdr(form)) : []))
    .flatMap((specification: Value): Value[] => {
      const handler = environment.definitions.get(declarationHandlers, asSymbol(car(specification)));
      if (handler !== undefined) return [handler(name, lambdaList, formItems(cdr(specification)))];
      return programDeclaration(imageOf(environment), name, lambdaList, specification);
    });
  const lambda = elisp`#'(lambda ${lambdaList} ${kept} ${forms.length === 0 ? [NIL] : forms})`;
  const definition = elisp`(defalias '${name} ${wrap(lambda)})`;
  return declared.length === 0 ? definition : elisp`(progn ${definition} ${declared} '${name})`;
}

definitions.defineMacro("defun", "name lambda-list &body forms", (environment, name, lambdaList, body) => {
  return definer(environment, name, lambdaList, body, (lambda: Value) => lambda);
});

definitions.defineMacro("defmacro", "name lambda-list &body forms", (environment, name, lambdaList, body) => {
  return definer(environment, name, lambdaList, body, (lambda: Value) => elisp`(cons 'macro ${lambda})`);
});

definitions.defineFunction(
  "defalias",
  "symbol definition &optional documentation",
  (image, name, definition, documentation) => {
    setSymbolFunction(image, asSymbol(name), definition);
    if (documentation !== NIL) putProperty(image, asSymbol(name), el("function-documentation"), documentation);
    return name;
  },
);

/** The expander's lambda expression in `(cons 'macro #'(lambda ...))`. */
function macroLambdaIn(form: Value): Value | undefined {
  if (!startsWith(form, el("cons"))) return undefined;
  const [, tag = NIL, expander = NIL] = formItems(form);
  return literalValue(tag) === el("macro") ? lambdaExpressionIn(expander) : undefined;
}

// `defalias` is a function. This rule names the function that it defines, and tells the compiler of it.
definitions.defineSpecialForm("defalias", "&rest arguments", (_, args) => {
  const [nameForm = NIL, value = NIL, ...others] = args;
  const name = quotedName(nameForm);
  const call = (...forms: Value[]): Value => elisp`(core:funcall (core:function defalias) ${forms})`;
  if (name === undefined || args.length < 2) return call(...args);
  const [lambda, expander] = [lambdaExpressionIn(value), macroLambdaIn(value)];
  const named = (expression: Value): Value => elisp`(%named-function ${name} ${expression})`;
  const definition = lambda ? named(lambda) : expander ? elisp`(cons 'macro ${named(expander)})` : value;
  const note = expander
    ? elisp`(%define-macro-for-compiler '${name} ${asIfCompiled(named(expander))})`
    : elisp`(%note-function '${name} '${lambda ? car(cdr(lambda)) : el("t")})`;
  const command = lambda && interactiveFormIn(lambda);
  const marking = command ? [elisp`(put '${name} 'interactive-form '${command})`] : [];
  return elisp`(core:progn ${noteWhileCompiling(note)} ${marking} ${call(nameForm, definition, ...others)})`;
});

function declareSpecial(image: Image, name: LispSymbol, documentation: Value): void {
  proclaimSpecial(image, name);
  if (documentation !== NIL) putProperty(image, name, el("variable-documentation"), documentation);
}

/** Whether the variable still needs its value. */
definitions.defineFunction("%defvar", "name documentation", (image, name, documentation) => {
  declareSpecial(image, asSymbol(name), documentation);
  return defaultCell(image, name).value === undefined;
});

function variableDefinition(environment: Environment, name: Value, rest: readonly Value[], always: boolean): Value {
  const variable = asVariable(name);
  // The declaration holds for the rest of the file, whether or not the form is run. `scopedBody` sees to a local one.
  const isFileWide = phaseOf(environment) === "top-level" || environment.scopes.variables === undefined;
  if (isFileWide && !imageOf(environment).cell(variable).constant)
    environment.definitions.set(globalVariables, variable, { kind: "special" });
  if (rest.length === 0) return elisp`(core:quote ${name})`;
  if (rest.length > 2) throw error`Too many arguments`;
  const documentation = rest[1] instanceof SimpleString || rest[1] instanceof Cons ? rest[1] : NIL;
  const declaration = elisp`(%defvar '${name} '${documentation})`;
  const assignment = elisp`(set-default '${name} ${rest[0]})`;
  return elisp`(core:let () ${always ? [declaration, assignment] : elisp`(core:if ${declaration} ${assignment})`} '${name})`;
}

definitions.defineSpecialForm("defvar", "name &rest value-and-documentation", (environment, name, rest) => {
  return variableDefinition(environment, name, rest, false);
});

definitions.defineSpecialForm("defconst", "name value &rest documentation", (environment, name, value, rest) => {
  return variableDefinition(environment, name, [value, ...rest], true);
});
