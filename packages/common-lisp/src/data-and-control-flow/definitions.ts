// Global functions, variables and constants. The macros have the compile-time effects of CLHS 3.2.3.1.1, and no more.

import {
  compilerNotes,
  globalVariables,
  inlineExpansions,
  macros,
  parameterDeclarations,
  parseBody,
  specialOperators,
} from "@situ-lisp/expander/internal";
import { eql, isString, type LispFunction, lisp, NIL, stringText, symbol, type Value } from "@situ-lisp/reader";
import {
  Cons,
  checkpoint,
  formItems,
  LispArray,
  LispObject,
  LispSymbol,
  lambdaListPattern,
  parseFunctionName,
  programError,
  simpleError,
} from "@situ-lisp/reader/internal";
import { type Image, makeFunction } from "@situ-lisp/runtime/internal";
import { currentUnit } from "../evaluation/compilation-unit.ts";
import { proclaimedFunctionTypes, proclaimSpecial } from "../evaluation/proclamations.ts";
import { assertOperatorUnlocked, assertUnlocked } from "../packages/locks.ts";
import { asFunction, asFunctionName, asSymbol } from "../support/arguments.ts";
import { always, nameIn, noteWhileCompiling } from "../support/forms.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";

export const definitions = new Section();

/** Gives a name a function, or none, in place of whatever function or macro it had. */
export function defineFunction(image: Image, name: LispSymbol, definition: LispFunction | undefined): void {
  assertOperatorUnlocked(image, name, definition === undefined ? "made unbound" : "defined as a function");
  image.definitions.set(macros, name, undefined);
  image.definitions.set(inlineExpansions, name, undefined);
  image.setFunction(name, definition);
}

/** The lambda list with only what its arity depends on, as `lambdaListPattern` takes it. */
export function lambdaListShape(lambdaList: Value): string {
  const isMarker = (item: Value): item is LispSymbol =>
    item instanceof LispSymbol && item.standardIndex >= 0 && item.name.startsWith("&");
  return formItems(lambdaList)
    .map((item: Value) => (isMarker(item) ? item.name.toLowerCase() : "x"))
    .join(" ");
}

definitions.defineMacro("defun", "name lambda-list &body body", (environment, name, lambdaList, body) => {
  const parsed = parseFunctionName(name);
  if (parsed === undefined) throw programError`${name} is not a function name.`;
  const { declarations, documentation, forms } = parseBody(body, true);
  const implied = parameterDeclarations(environment.definitions.get(proclaimedFunctionTypes, parsed), lambdaList);
  const preamble = [...(documentation === undefined ? [] : [documentation]), ...implied, ...declarations];
  const lambda = lisp`(situ:named-lambda ${name} ${lambdaList} ${preamble} (block ${parsed.setterOf ?? parsed} ${forms}))`;
  // A call is expanded in the null lexical environment, where a definition that has another would mean something else.
  const inline = environment.inlining(parsed) === "inline" && environment.bindsNothing ? [lisp`'${lambda}`] : [];
  return lisp`(progn ${noteWhileCompiling(lisp`(%note-function '${name} ${lambdaListShape(lambdaList)} ${inline})`)}
                     (%define-function '${name} #'${lambda} ${inline}))`;
});

for (const note of ["%note-function", "%note-variable", "%note-class", "%note-structure", "%note-condition"])
  definitions.define(compilerNotes, note, true);

definitions.defineFunction(
  "%note-function",
  "name &optional shape inline-expansion",
  (image, written, shape, inline) => {
    const name = asFunctionName(written);
    currentUnit(image)?.notedFunctions.set(
      name,
      shape === undefined ? "defined" : lambdaListPattern(stringText(shape)),
    );
    image.definitions.set(inlineExpansions, name, inline);
    // When a macro has been rewritten as a function, the rest of the file must not be expanded with the old macro.
    if (!name.home?.shared && image.definitions.get(macros, name)) image.definitions.set(macros, name, undefined);
    return written;
  },
);

definitions.defineFunction(
  "%define-function",
  "name function &optional inline-expansion",
  (image, written, definition, inline) => {
    const name = asFunctionName(written);
    defineFunction(image, name, asFunction(definition));
    image.definitions.set(inlineExpansions, name, inline);
    return written;
  },
);

function isOperator(image: Image, name: LispSymbol): boolean {
  return specialOperators.has(name) || image.definitions.get(macros, name) !== undefined;
}

/** For a macro or a special operator the standard asks only for some object: here, a function that refuses calls. */
function functionDefinition(image: Image, name: LispSymbol): LispFunction {
  if (!isOperator(image, name)) return image.toFunction(name);
  return makeFunction(image, name, "&rest arguments", () => image.undefinedFunction(name));
}

for (const [accessor, asName] of [
  ["fdefinition", asFunctionName],
  ["symbol-function", asSymbol],
] as const) {
  definitions.defineFunction(accessor, "name", (image, name) => functionDefinition(image, asName(name)));
  definitions.defineFunction(`(setf ${accessor})`, "function name", (image, definition, name) => {
    defineFunction(image, asName(name), asFunction(definition));
    return definition;
  });
}

definitions.defineFunction("fboundp", "name", (image, written) => {
  const name = asFunctionName(written);
  return image.cell(name).function !== undefined || isOperator(image, name);
});

definitions.defineFunction("fmakunbound", "name", (image, name) => {
  defineFunction(image, asFunctionName(name), undefined);
  return name;
});

function documentationForms(documentation: Value | undefined): Value[] {
  if (documentation !== undefined && !isString(documentation))
    throw programError`The documentation ${documentation} is not a string.`;
  return documentation === undefined ? [] : [documentation];
}

function variableDefinition(name: Value, assignment: readonly Value[], documentation: Value | undefined): Value {
  return lisp`(progn ${noteWhileCompiling(lisp`(%note-variable '${nameIn(name, "a variable")})`)}
                     (%define-variable '${name} ${documentationForms(documentation)})
                     ${assignment})`;
}

definitions.defineMacro("defvar", "name &optional value documentation", (_, name, value, documentation) => {
  const assignment =
    value === undefined ? [] : [lisp`(if (boundp '${name}) '${name} (%initialize-variable '${name} ${value}))`];
  return variableDefinition(name, assignment, documentation);
});

definitions.defineMacro("defparameter", "name value &optional documentation", (_, name, value, documentation) => {
  return variableDefinition(name, [lisp`(%initialize-variable '${name} ${value})`], documentation);
});

for (const definer of ["%note-variable", "%define-variable"]) {
  definitions.defineFunction(definer, "name &optional documentation", (image, name, documentation) => {
    proclaimSpecial(image, asSymbol(name));
    if (documentation !== undefined) setDocumentation(image, asSymbol(name), symbol("variable"), documentation);
    return name;
  });
}

definitions.defineFunction("%initialize-variable", "name value", (image, name, value) => {
  image.setValue(asSymbol(name), value);
  return name;
});

// The standard lets the value be computed at compile time too, and SBCL computes it.
definitions.defineMacro("defconstant", "name value &optional documentation", (_, name, value, documentation) => {
  return always(lisp`(%define-constant '${nameIn(name, "a constant")} ${value} ${documentationForms(documentation)})`);
});

/** Similarity as literals have it (CLHS 3.2.4.2.2). */
function similar(image: Image, first: Value, second: Value): boolean {
  let [a, b] = [first, second];
  for (; a !== b && a instanceof Cons && b instanceof Cons; a = a.cdr, b = b.cdr) {
    checkpoint();
    if (!similar(image, a.car, b.car)) return false;
  }
  if (eql(a, b)) return true;
  if (a instanceof LispSymbol && b instanceof LispSymbol)
    return a.home === undefined && b.home === undefined && a.name === b.name;
  if (!(a instanceof LispArray && b instanceof LispArray))
    return a instanceof LispObject && image.call("equalp", a, b) !== NIL;
  if (a.length !== b.length || (a.rank + b.rank !== 2 && a.dimensions.join() !== b.dimensions.join())) return false;
  for (let index = 0; index < a.length; index++) if (!similar(image, a.get(index), b.get(index))) return false;
  return true;
}

// Compiling and then loading evaluates the form twice. Libraries expect that to keep the first of two similar values.
definitions.defineFunction(
  "%define-constant",
  "name value &optional documentation",
  (image, written, value, documentation) => {
    const name = asSymbol(written);
    const known = image.definitions.get(globalVariables, name);
    const cell = image.cell(name);
    if (documentation !== undefined) setDocumentation(image, name, symbol("variable"), documentation);
    if (cell.constant && cell.value !== undefined) {
      if (!eql(cell.value, value)) image.observer?.notice({ type: "constant-replaced", name });
      if (similar(image, cell.value, value)) return name;
      const report = lisp`"The constant ~S is being redefined, from ~S to ~S."`;
      image.call("cerror", lisp`"Give it the new value."`, report, name, cell.value, value);
    } else if (known !== undefined)
      throw simpleError`${name} is a variable or a symbol macro, so it cannot be made a constant.`;
    assertUnlocked(image, name, "defined as a constant");
    cell.value = value;
    cell.constant = true;
    image.definitions.set(globalVariables, name, { kind: "constant", value });
    return name;
  },
);
