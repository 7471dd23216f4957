// What all binding forms share: which variables are dynamic, and how far a local `defvar` reaches.
import type { Environment } from "@situ-lisp/expander";
import { globalVariables } from "@situ-lisp/expander/internal";
import { gensym, isKeyword, list, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, SimpleString, startsWith } from "@situ-lisp/reader/internal";
import { asSymbol } from "../support/arguments.ts";
import { isLexical } from "../support/environments.ts";
import { signal } from "../support/errors.ts";
import { splitPreamble } from "../support/forms.ts";
import { el, elisp } from "../support/symbols.ts";

const DEFVAR = el("defvar");
const lambdaListKeywords = new Map<Value, Value>(["&optional", "&rest"].map((name) => [el(name), el(`core:${name}`)]));

export function asVariable(name: Value): LispSymbol {
  if (name === NIL || name === T || isKeyword(name)) throw signal("setting-constant", name);
  return asSymbol(name);
}

/** The forms of a body, in which a `defvar` makes its variable dynamic for the forms after it. */
export function scopedBody(forms: readonly Value[]): Value[] {
  for (const [index, form] of forms.slice(0, -1).entries()) {
    if (!(form instanceof Cons && form.car === DEFVAR && form.cdr instanceof Cons)) continue;
    const rest = scopedBody(forms.slice(index + 1));
    return [...forms.slice(0, index + 1), elisp`(core:locally (core:declare (core:special ${form.cdr.car})) ${rest})`];
  }
  return [...forms];
}

/** The declaration that binding these names needs, if any. The core itself knows the globally special ones. */
export function dynamicDeclaration(names: readonly LispSymbol[], environment: Environment): Value[] {
  // A scope without variables still ends the reach of a `defvar`, so it must show in the environment.
  if (names.length === 0) return [elisp`(core:declare (core:special %scope))`];
  // No other code can name an uninterned variable, so it may as well be lexical.
  const dynamic = names.filter((name: LispSymbol) =>
    isLexical(environment) ? environment.lookup("variables", name)?.kind === "special" : name.home !== undefined,
  );
  return dynamic.length === 0 ? [] : [elisp`(core:declare (core:special ${dynamic}))`];
}

/** A function's lambda list and body, as the core's `lambda` and `flet` take them. */
export function coreFunctionParts(lambdaList: Value, body: readonly Value[], environment: Environment): Value[] {
  const written = formItems(lambdaList);
  const shape = written
    .map((name: Value) => (name === el("&optional") ? "o" : name === el("&rest") ? "r" : "v"))
    .join("");
  if (!written.every((name: Value) => name instanceof LispSymbol) || !/^v*(ov*)?(rv)?$/.test(shape))
    throw signal("invalid-function", elisp`(lambda ${lambdaList} ${body})`);
  // With lexical binding a parameter is lexical even if its name is special, so then that name stands for another variable.
  const isSpecial = (name: LispSymbol): boolean =>
    isLexical(environment) &&
    (environment.lookup("variables", name) ?? environment.definitions.get(globalVariables, name))?.kind === "special";
  // A name such as `_` may be repeated, and then means the last of its parameters.
  const names = written.map((name: LispSymbol, index: number) =>
    written.includes(name, index + 1) || isSpecial(name) ? gensym(name.name) : asVariable(name),
  );
  const hidden = written.flatMap((name: LispSymbol, index: number) =>
    isSpecial(name) && !written.includes(name, index + 1) ? [list(name, names[index])] : [],
  );
  const variables = names.filter((name: LispSymbol) => !lambdaListKeywords.has(name));
  const { preamble, forms } = splitPreamble(body);
  return [
    elisp`(${names.map((name: LispSymbol) => lambdaListKeywords.get(name) ?? name)})`,
    ...preamble.filter((form: Value) => form instanceof SimpleString).slice(0, 1),
    ...dynamicDeclaration(variables, environment),
    hidden.length === 0
      ? elisp`(core:progn ${scopedBody(forms)})`
      : elisp`(core:symbol-macrolet (${hidden}) ${scopedBody(forms)})`,
  ];
}

/** The core's form for `#'(lambda ...)`. Every function has a name, since only then does it keep its lambda list. */
export function coreLambda(name: Value, lambda: Value, environment: Environment): Value {
  const [, lambdaList, ...body] = formItems(lambda);
  if (lambdaList === undefined || !startsWith(lambda, el("lambda"))) throw signal("invalid-function", lambda);
  return elisp`(core:situ:named-lambda ${name} ${coreFunctionParts(lambdaList, body, environment)})`;
}
