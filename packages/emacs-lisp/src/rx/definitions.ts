// The names that a program adds to the `rx` notation, and `eval`.
import { car, cdr, isProperList, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, listOnto } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { findPair } from "../lists/traversal.ts";
import { asFixnum } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { getProperty } from "../support/properties.ts";
import { el, elisp } from "../support/symbols.ts";
import { characterClasses, namedPieces, operators } from "./names.ts";

export interface Scope {
  readonly image: Image;
  /** Local definitions, innermost first: `(name form)` or `(name parameters form)`. */
  readonly definitions: readonly Value[];
}

export function soleOperand(form: Value): Value {
  const [head, ...operands] = formItems(form);
  if (operands.length !== 1) throw error`rx ‘${head}’ form takes exactly one argument`;
  return operands[0];
}

/** Puts arguments in the place of a definition's parameters. That of `&rest` is spliced. */
function substitute(tree: Value, replacements: ReadonlyMap<Value, readonly Value[]>): readonly Value[] {
  if (!(tree instanceof Cons)) return replacements.get(tree) ?? [tree];
  if (isProperList(tree)) return [listOf(formItems(tree).flatMap((item: Value) => substitute(item, replacements)))];
  return [listOnto(substitute(tree.car, replacements), substitute(tree.cdr, replacements)[0] ?? NIL)];
}

function applyDefinition(name: Value, parameters: readonly Value[], body: Value, args: readonly Value[]): Value {
  const restAt = parameters.indexOf(el("&rest"));
  const required = restAt < 0 ? parameters : parameters.slice(0, restAt);
  if (args.length < required.length || (restAt < 0 && args.length > required.length))
    throw error`Expanding rx def ‘${name}’: too ${args.length < required.length ? "few" : "many"} arguments (got ${args.length}, need ${required.length})`;
  const replacements = new Map(required.map((parameter: Value, index: number) => [parameter, [args[index]]]));
  if (restAt >= 0) replacements.set(parameters[restAt + 1], args.slice(restAt));
  const forms = substitute(body, replacements);
  return forms.length === 1 ? forms[0] : elisp`(seq ${forms})`;
}

/** `rx-constituents` gives a name a regexp, another name, or a function from the form to a regexp. */
function oldStyleDefinition(form: Value, name: LispSymbol, scope: Scope): Value | undefined {
  const { image } = scope;
  const isBuiltIn = form instanceof Cons ? operators.has(name) : namedPieces.has(name) || characterClasses.has(name);
  const meaning = isBuiltIn
    ? NIL
    : cdr(findPair(image.value(el("rx-constituents")), (pair: Cons) => pair.car === name));
  if (meaning === NIL) return undefined;
  if (meaning instanceof LispSymbol)
    return oldStyleDefinition(form, meaning, scope) ?? (form instanceof Cons ? new Cons(meaning, form.cdr) : meaning);
  if (!(meaning instanceof Cons)) return elisp`(regexp ${meaning})`;
  const [[translator, fewest = 0, most = NIL, predicate = NIL], args] = [formItems(meaning), formItems(cdr(form))];
  const isWrong = (argument: Value): boolean => predicate !== NIL && image.toFunction(predicate)(argument) === NIL;
  if (args.length < asFixnum(fewest) || (most !== NIL && args.length > asFixnum(most)) || args.some(isWrong))
    throw error`Bad arguments in the rx form ${form}`;
  return elisp`(regexp ${image.toFunction(translator)(form)})`;
}

/** What a form stands for, one step on. Nothing, if its meaning is built in or unknown. */
function expandOnce(form: Value, scope: Scope): Value | undefined {
  const name = form instanceof Cons ? form.car : form;
  if (!(name instanceof LispSymbol)) return undefined;
  if (form instanceof Cons && name === el("eval")) return scope.image.call(name, soleOperand(form));
  const local = scope.definitions.find((definition: Value) => car(definition) === name);
  const parts = formItems(local === undefined ? getProperty(scope.image, name, el("rx-definition")) : cdr(local));
  if (parts.length === 0) return oldStyleDefinition(form, name, scope);
  const hasParameters = parts.length > 1;
  if (hasParameters !== form instanceof Cons)
    throw error`Not an ‘rx’ ${el(hasParameters ? "symbol" : "form")} definition: ${name}`;
  return hasParameters ? applyDefinition(name, formItems(parts[0]), parts[1], formItems(cdr(form))) : parts[0];
}

export function expand(form: Value, scope: Scope): Value {
  const expansion = expandOnce(form, scope);
  return expansion === undefined ? form : expand(expansion, scope);
}
