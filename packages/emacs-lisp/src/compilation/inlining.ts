// `defsubst`. Compiled callers take the function's body; interpreted ones call it.
import type { Environment } from "@situ-lisp/expander";
import { globalVariables, inlineExpansions, transforms } from "@situ-lisp/expander/internal";
import { car, cdr, NIL, type Value } from "@situ-lisp/reader";
import { type Definitions, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { unitEnvironment } from "../evaluation/evaluate.ts";
import { macroexpandAll } from "../evaluation/macroexpand-all.ts";
import { coreLambda } from "../special-forms/bodies.ts";
import { asSymbol } from "../support/arguments.ts";
import { imageOf, inlinesCalls, isLexical, phaseOf } from "../support/environments.ts";
import { mentions, noteWhileCompiling, splitPreamble } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { elisp } from "../support/symbols.ts";
import { compilerState } from "./compilation.ts";

export const inlining = new Section();

/** The variables in a form that only this file has declared special. */
function privateSpecials(form: Value, environment: Environment): Value[] {
  const names = new Set<Value>();
  const isPrivate = (name: LispSymbol): boolean =>
    environment.definitions.get(globalVariables, name) !== undefined &&
    imageOf(environment).definitions.get(globalVariables, name) === undefined;
  mentions(form, (atom: Value) => atom instanceof LispSymbol && isPrivate(atom) && names.add(atom).has(atom));
  return [...names];
}

/** The body's macros are expanded now, since a caller's file may be compiled without them. */
inlining.defineMacro("defsubst", "name lambda-list &body forms", (environment, name, lambdaList, body) => {
  if (phaseOf(environment) !== "top-level") return elisp`(defun ${name} ${lambdaList} ${body})`;
  const { preamble, forms } = splitPreamble(body);
  const lambda = car(cdr(macroexpandAll(elisp`#'(lambda ${lambdaList} (progn ${forms}))`, environment)));
  const args = [
    elisp`'${name}`,
    elisp`'${lambda}`,
    elisp`'(${privateSpecials(lambda, environment)})`,
    elisp`${isLexical(environment)}`,
  ];
  return elisp`(progn (defun ${name} ${lambdaList} ${preamble} ${formItems(lambda).slice(2)})
                      ${noteWhileCompiling(elisp`(%note-inline ${args})`)}
                      (%define-inline ${args}))`;
});

function defineInline(
  image: Image,
  definitions: Definitions,
  name: LispSymbol,
  lambda: Value,
  specials: Value,
  lexical: Value,
): void {
  const [, lambdaList, ...body] = formItems(lambda);
  const declaration = elisp`(core:declare (core:special . ${specials}) (core:optimize (%lexical ${lexical === NIL ? 0 : 1})))`;
  const scoped = elisp`(lambda ${lambdaList} (core:locally ${declaration} ${body}))`;
  definitions.set(inlineExpansions, name, coreLambda(name, scoped, unitEnvironment(image, lexical !== NIL)));
  definitions.set(transforms, name, (args, { environment }) => {
    if (!inlinesCalls(environment) || environment.inlining(name) !== undefined) return undefined;
    return elisp`(core:locally (core:declare (core:inline ${name})) (${name} ${args}))`;
  });
}

inlining.defineFunction("%define-inline", "name lambda specials lexical", (image, name, lambda, specials, lexical) => {
  defineInline(image, image.definitions, asSymbol(name), lambda, specials, lexical);
  return name;
});

inlining.defineFunction("%note-inline", "name lambda specials lexical", (image, name, lambda, specials, lexical) => {
  const definitions = compilerState(image).current?.environment.definitions;
  if (definitions !== undefined) defineInline(image, definitions, asSymbol(name), lambda, specials, lexical);
  return name;
});
