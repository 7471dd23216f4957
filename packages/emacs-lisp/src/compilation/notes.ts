// What the compiler learns of a top-level form that it does not evaluate. It holds for the rest of that file alone.

import { compilerNotes, macros } from "@situ-lisp/expander/internal";
import { isProperList, listItems, NIL, type Signature, T, type Value } from "@situ-lisp/reader";
import { lambdaListPattern, unknownOrigin } from "@situ-lisp/reader/internal";
import { currentActivity } from "@situ-lisp/runtime/internal";
import { asSymbol, asText } from "../support/arguments.ts";
import { imageOf, phaseOf } from "../support/environments.ts";
import { noteWhileCompiling } from "../support/forms.ts";
import { macroOfExpander } from "../support/macroexpand.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { compilerState } from "./compilation.ts";

export const notes = new Section();

for (const note of ["%note-function", "%note-declared-function", "%note-inline"])
  notes.define(compilerNotes, note, true);

/** Anything but a plain lambda list, such as t, leaves the arguments unchecked. */
function signatureOf(lambdaList: Value): Signature | "defined" {
  if (!isProperList(lambdaList) || listItems(lambdaList).includes(el("&key"))) return "defined";
  const word = (name: Value): string => (name === el("&optional") ? "&optional" : name === el("&rest") ? "&rest" : "x");
  return lambdaListPattern(listItems(lambdaList).map(word).join(" "));
}

notes.defineFunction("%note-function", "name lambda-list", (image, name, lambdaList) => {
  const compilation = compilerState(image).current;
  compilation?.notedFunctions.set(asSymbol(name), signatureOf(lambdaList));
  // From here on the name is a function, whatever macro it was.
  const definitions = compilation?.environment.definitions;
  if (definitions?.get(macros, asSymbol(name))?.function) definitions.set(macros, asSymbol(name), undefined);
  return name;
});

/** The macro expands the rest of the file, but it is not `fboundp`. */
notes.defineFunction("%define-macro-for-compiler", "name expander", (image, name, expander) => {
  const compilation = compilerState(image).current;
  compilation?.notedFunctions.delete(asSymbol(name));
  compilation?.environment.definitions.set(macros, asSymbol(name), macroOfExpander(image, expander));
  image.observer?.define(macros.name, asSymbol(name), T);
  return name;
});

notes.defineSpecialForm("declare-function", "name file &rest details", (environment, name, _, [lambdaList = T]) => {
  const phase = phaseOf(environment);
  if (phase === "top-level") return noteWhileCompiling(elisp`(%note-declared-function '${name} '${lambdaList})`);
  if (phase !== "interpreted") imageOf(environment).call(el("%note-declared-function"), name, lambdaList);
  return NIL;
});

notes.defineFunction("%note-declared-function", "name lambda-list", (image, name, lambdaList) => {
  const noted = compilerState(image).current?.notedFunctions;
  if (!noted?.has(asSymbol(name))) noted?.set(asSymbol(name), signatureOf(lambdaList));
  return NIL;
});

// warnings.ts finds these two among the macros that led to a piece of code.
notes.defineSpecialForm("with-no-warnings", "&body forms", (_, forms) => elisp`(core:progn ${forms})`);
notes.defineSpecialForm(
  "with-suppressed-warnings",
  "warnings &body forms",
  (_, __, forms) => elisp`(core:progn ${forms})`,
);

/** A macro's own warning, which is given for the form that is being expanded. */
notes.defineFunction(
  "macroexp-warn-and-return",
  "message form &optional category compile-only argument",
  (image, message, form) => {
    const origin = currentActivity(image)?.origin() ?? unknownOrigin;
    if (message !== NIL)
      compilerState(image).current?.report({
        severity: "style-warning",
        code: "macro-warning",
        message: asText(message),
        origin,
      });
    return form;
  },
);
notes.defineAlias("macroexp--warn-and-return", "macroexp-warn-and-return");
