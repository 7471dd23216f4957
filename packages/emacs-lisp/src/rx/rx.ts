// The macros and functions that take the `rx` notation, and those that extend it.
import type { Environment } from "@situ-lisp/expander";
import { car, cdr, isProperList, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { patternMacros } from "../patterns/matcher.ts";
import { imageOf } from "../support/environments.ts";
import { error } from "../support/errors.ts";
import { always } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { characterClasses, namedPieces, operators } from "./names.ts";
import { type Context, parseSequence } from "./parse.ts";
import { asAtom, formOfPiece, type Piece } from "./pieces.ts";
import { printPattern } from "./print.ts";

export const rx = new Section();

/** `rx-let` keeps its definitions in a symbol macro, and `rx-let-eval` in a variable. */
const LEXICAL_DEFINITIONS = el("%rx-lexical-definitions");
const DYNAMIC_DEFINITIONS = el("%rx-definitions");

function lexicalDefinitions(environment: Environment): Value[] {
  return formItems(environment.symbolMacro(LEXICAL_DEFINITIONS) ?? NIL);
}

function checkDefinition(definition: Value): Value {
  const [name, ...parts] = formItems(definition);
  if (!(name instanceof LispSymbol) || parts.length < 1 || parts.length > 2)
    throw error`Bad ‘rx’ definition: ${definition}`;
  if (namedPieces.has(name) || characterClasses.has(name) || operators.has(name))
    throw error`Cannot redefine built-in rx name ‘${name}’`;
  return definition;
}

function translate(forms: readonly Value[], context: Context): Piece {
  return printPattern(context.image, parseSequence(forms, context));
}

rx.defineVariable("%rx-definitions", () => NIL);
rx.defineVariable("rx-constituents", () => NIL);
rx.defineFunction("%check-rx-definitions", "definitions", (_, definitions) =>
  listOf(formItems(definitions).map(checkDefinition)),
);

rx.defineMacro("rx", "&rest forms", (environment, forms) => {
  const definitions = lexicalDefinitions(environment);
  return formOfPiece(translate(forms, { image: imageOf(environment), definitions, allowsForms: true, greedy: true }));
});

rx.defineFunction("rx-to-string", "form &optional no-group", (image, form, bare) => {
  const definitions = formItems(image.value(DYNAMIC_DEFINITIONS)).map(checkDefinition);
  const piece = translate([form], { image, definitions, allowsForms: false, greedy: true });
  return formOfPiece(bare === NIL ? asAtom(piece) : piece);
});

rx.defineMacro("rx-define", "name &rest definition", (_, name, parts) => {
  return always(
    elisp`(put '${name} 'rx-definition '${cdr(checkDefinition(listOf([name, ...parts])))})`,
    elisp`'${name}`,
  );
});

rx.defineMacro("rx-let", "definitions &body forms", (environment, written, forms) => {
  const definitions = [...formItems(written).map(checkDefinition), ...lexicalDefinitions(environment)];
  return elisp`(cl-symbol-macrolet ((${LEXICAL_DEFINITIONS} (${definitions}))) ${forms})`;
});

rx.defineMacro("rx-let-eval", "definitions &body forms", (_, definitions, forms) => {
  return elisp`(%progv '(${DYNAMIC_DEFINITIONS}) (list (append (%check-rx-definitions ${definitions}) (symbol-value '${DYNAMIC_DEFINITIONS}))) ${forms})`;
});

/** In a pattern, `(let name ...)` is a numbered group, and `backref` can name it. */
function numberGroups(form: Value, names: Value[]): Value {
  if (!(form instanceof Cons) || !isProperList(form)) return form;
  const operator = operators.get(form.car);
  if (operator === "literal" || operator === "regexp" || operator === "eval") return form;
  const name = car(form.cdr);
  if (operator === "backref" && name instanceof LispSymbol) {
    if (!names.includes(name)) throw error`rx ‘backref’ variable must be one of: ${listOf(names)}`;
    return elisp`(backref ${names.indexOf(name) + 1})`;
  }
  const inner = (forms: Value): Value[] => formItems(forms).map((each: Value) => numberGroups(each, names));
  if (form.car !== el("let")) return elisp`(${form.car} ${inner(form.cdr)})`;
  if (!names.includes(name)) names.push(name);
  return elisp`(group-n ${names.indexOf(name) + 1} ${inner(cdr(form.cdr))})`;
}

rx.define(patternMacros, "rx", (forms) => {
  const names: Value[] = [];
  const regexp = elisp`(rx ${forms.map((form: Value) => numberGroups(form, names))})`;
  const groups = names.map((name: Value, index: number) => elisp`(app (match-string ${index + 1}) ${name})`);
  // Unlike a `pred`, an `app` is evaluated even where the match is taken for granted, and so sets the match data.
  return elisp`(and (pred stringp) (app (string-match ${regexp}) (pred identity)) ${groups})`;
});
