// Emacs's interpreter asks whether a variable is special each time that it reaches a `let`. Situ compiles what it
// evaluates, and a test at every `let` would slow every loop. So the test is made in two places:
//
// - On entry to an outermost function, of all the variables that it binds lexically. While none of the image's has
//   been declared special since, that is one comparison. If one of its own has, the function is compiled again.
// - At a `let` that a declaration may have overtaken since that entry: one that follows a call which loads, evaluates
//   or declares, and one that binds a variable without using it, which can only be meant for a callee.

import type { Environment } from "@situ-lisp/expander";
import { globalVariables } from "@situ-lisp/expander/internal";
import { gensym, isProperList, type LispSymbol, listItems, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { coreLambda } from "../special-forms/bodies.ts";
import { asCons, asFixnum, asSymbol } from "../support/arguments.ts";
import { hostOf, imageOf, isLexical, phaseOf } from "../support/environments.ts";
import { mentions, splitPreamble } from "../support/forms.ts";
import { OpaqueObject } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { el, elisp, obarray } from "../support/symbols.ts";
import { expandingLate } from "./late-forms.ts";

export const lateDeclarations = new Section();

/** What an outermost function, or a top-level form, has bound lexically so far. */
class Watch extends OpaqueObject {
  readonly names = new Set<LispSymbol>();
  followsLoading = false;

  get typeName(): string {
    return "watch";
  }

  describe(): string {
    return this.typeName;
  }
}

const [FORM_WATCH, FUNCTION_WATCH, DECLARATION_COUNT] = ["%form-watch", "%function-watch", "%declaration-count"].map(
  el,
);
const loadingOperators: readonly Value[] =
  "require load load-file load-library eval eval-buffer eval-region autoload-do-load %defvar custom-declare-variable"
    .split(" ")
    .map(el);

/** Every name that interpreted code has bound lexically. */
const boundLexically = imageState(() => new Set<LispSymbol>());

function watchOf(environment: Environment, name: LispSymbol): Watch | undefined {
  const meaning = environment.lookup("variables", name);
  return meaning?.kind === "symbol-macro" && meaning.expansion instanceof Watch ? meaning.expansion : undefined;
}

function mayChange(environment: Environment): boolean {
  return phaseOf(environment) === "interpreted" && isLexical(environment) && !hostOf(environment).unit.isLibrary;
}

function isSpecial(image: Image, name: LispSymbol): boolean {
  return image.definitions.get(globalVariables, name) !== undefined;
}

/** Makes a variable special in the whole image. */
export function proclaimSpecial(image: Image, name: LispSymbol): void {
  if (isSpecial(image, name)) return;
  image.definitions.set(globalVariables, name, { kind: "special" });
  if (boundLexically(image).has(name)) image.setValue(DECLARATION_COUNT, asFixnum(image.value(DECLARATION_COUNT)) + 1);
}

/** Told of each call as it is expanded, which is in the order of evaluation. */
export function noteCall(name: Value, environment: Environment): void {
  const watch = loadingOperators.includes(name) ? watchOf(environment, FORM_WATCH) : undefined;
  if (watch !== undefined) watch.followsLoading = true;
}

/** `lexical` is the core's form for the `let` form that binds `names`. */
export function watchedBinding(
  form: Cons,
  names: readonly LispSymbol[],
  lexical: Value,
  environment: Environment,
): Value {
  if (!mayChange(environment)) return lexical;
  const image = imageOf(environment);
  const watch = watchOf(environment, FORM_WATCH);
  const undeclared = names.filter(
    (name) => name.home === obarray && environment.definitions.get(globalVariables, name) === undefined,
  );
  for (const name of undeclared) {
    boundLexically(image).add(name);
    watchOf(environment, FUNCTION_WATCH)?.names.add(name);
  }
  const doubtful = watch?.followsLoading ? undeclared : unusedIn(form, undeclared);
  const binding =
    watch === undefined ? elisp`(core:symbol-macrolet ((${FORM_WATCH} ${new Watch()})) ${lexical})` : lexical;
  if (doubtful.length === 0) return binding;
  return elisp`(core:if (%any-special-p '(${doubtful})) ${expandingLate(form, environment)} ${binding})`;
}

/** By convention, a name that starts with an underscore is meant to be unused. */
function unusedIn(form: Value, names: readonly LispSymbol[]): LispSymbol[] {
  const counts = new Map<Value, number>(names.map((name: LispSymbol) => [name, 0]));
  if (names.length > 0)
    mentions(form, (atom: Value) => counts.has(atom) && counts.set(atom, (counts.get(atom) ?? 0) + 1).has(atom));
  return names.filter((name: LispSymbol) => counts.get(name) === 1 && !name.name.startsWith("_"));
}

/** The core's form for a function, which gives way to a new one if a variable that it binds becomes special. */
export function watchedFunction(name: Value, lambda: Value, environment: Environment): Value {
  const plain = (expression: Value): Value => elisp`(core:function ${coreLambda(name, expression, environment)})`;
  const [, lambdaList = NIL, ...body] = formItems(lambda);
  const parameters = isProperList(lambdaList) ? formItems(lambdaList) : undefined;
  const isOutermost = mayChange(environment) && watchOf(environment, FUNCTION_WATCH) === undefined;
  if (!isOutermost || parameters === undefined || body.length === 0) return plain(lambda);
  const watch = new Watch();
  const { preamble, forms } = splitPreamble(body);
  const [token, renew] = [new Cons(imageOf(environment).value(DECLARATION_COUNT), watch), gensym("renew")];
  const variables = parameters.filter((each: Value) => each !== el("&optional") && each !== el("&rest"));
  const renewed = expandingLate(elisp`(%named-function ${name} ${lambda})`, environment);
  const callee = environment.bindsNothing ? renewed : elisp`(core:funcall ${renew})`;
  const made = plain(elisp`(lambda ${lambdaList} ${preamble}
    (core:if (core:if (eq (car '${token}) ${DECLARATION_COUNT}) nil (%outdated-p '${token}))
             (${el(parameters.includes(el("&rest")) ? "apply" : "funcall")} ${callee} ${variables})
             (core:symbol-macrolet ((${FORM_WATCH} ${watch}) (${FUNCTION_WATCH} ${watch})) (progn ${forms}))))`);
  return environment.bindsNothing
    ? made
    : elisp`(core:let ((${renew} (core:function (core:lambda () ${renewed})))) ${made})`;
}

lateDeclarations.defineVariable("%declaration-count", () => 0);

/** The token holds the count at which the function was last found up to date, and its watch. */
lateDeclarations.defineFunction("%outdated-p", "token", (image, given) => {
  const token = asCons(given);
  if (token.cdr instanceof Watch && [...token.cdr.names].some((name: LispSymbol) => isSpecial(image, name)))
    return true;
  token.car = image.value(DECLARATION_COUNT);
  return false;
});

lateDeclarations.defineFunction("%any-special-p", "names", (image, names) =>
  listItems(names).some((name: Value) => isSpecial(image, asSymbol(name))),
);
