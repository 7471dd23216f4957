// How a place is taken apart. An expander is given the place's arguments and a `use`; it binds what must be
// evaluated once, and within those bindings calls `use` with a form that reads the place and a way to write it.

import type { Environment } from "@situ-lisp/expander";
import { gensym, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, Namespace } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { imageOf } from "../support/environments.ts";
import { signal } from "../support/errors.ts";
import { literalValue, onceOnly, quotedName } from "../support/forms.ts";
import { symbolFunction } from "../support/function-cells.ts";
import { macroexpandOnce, withinEnvironment } from "../support/macroexpand.ts";
import { getProperty } from "../support/properties.ts";
import { emacsFunction } from "../support/section.ts";
import { supplierOf } from "../support/supplier.ts";
import { el, elisp, internName, symbolName } from "../support/symbols.ts";

/** Gives the form that stores the value of a form, which it evaluates once. */
export type Setter = (value: Value) => Value;
export type PlaceUse = (getter: Value, setter: Setter) => Value;
export type PlaceExpander = (args: readonly Value[], use: PlaceUse, environment: Environment) => Value;

/** The places of the library and of structures. A program's own are in the property `gv-expander`. */
export const places = new Namespace<PlaceExpander>("place");

/** Whether a form always has the same value. */
export function isConstantForm(form: Value): boolean {
  return literalValue(form) !== undefined || quotedName(form) !== undefined;
}

/** Whether a form is cheap and safe to evaluate twice in a row. */
export function isCopyable(form: Value): boolean {
  return form instanceof LispSymbol || isConstantForm(form);
}

/** Like `onceOnly` for one form, but a variable stands for itself. */
export function withCopyable(form: Value, body: (copy: Value) => Value): Value {
  if (isCopyable(form)) return body(form);
  const variable = gensym("value");
  return elisp`(let ((${variable} ${form})) ${body(variable)})`;
}

/** The name of the function that stores into a call that has no expander. It takes the new value first. */
export function setterName(name: LispSymbol): LispSymbol {
  return internName(`(setf ${symbolName(name)})`);
}

/** The place `(name . arguments)`, whose arguments are each evaluated once. */
export function accessorPlace(name: Value, store: (value: Value, ...args: Value[]) => Value): PlaceExpander {
  return (forms, use) => onceOnly(forms, (...args) => use(elisp`(${name} ${args})`, (value) => store(value, ...args)));
}

export function useOfFunction(image: Image, use: Value): PlaceUse {
  return (getter, setter) =>
    image.toFunction(use)(
      getter,
      emacsFunction(image, el("lambda"), "value", (_, value) => setter(value)),
    );
}

function programExpander(image: Image, name: LispSymbol): PlaceExpander | undefined {
  const expander = getProperty(image, name, el("gv-expander"));
  if (expander === NIL) return undefined;
  return (args, use, environment) => {
    const callback = emacsFunction(image, el("lambda"), "getter setter", (_, getter, setter) =>
      use(getter, (value: Value) => image.toFunction(setter)(value)),
    );
    return withinEnvironment(environment, () => image.toFunction(expander)(callback, ...args));
  };
}

/** The call itself, if it has no compiler macro or that declines. */
function compilerMacroExpansion(image: Image, name: LispSymbol, call: Cons): Value {
  const expander = getProperty(image, name, el("compiler-macro"));
  return expander === NIL ? call : image.toFunction(expander)(call, ...formItems(call.cdr));
}

/** As `gv-get`. */
export function withPlace(place: Value, environment: Environment, use: PlaceUse): Value {
  if (place instanceof LispSymbol) {
    const expansion = environment.symbolMacro(place);
    if (expansion !== undefined) return withPlace(expansion, environment, use);
    return use(place, (value: Value) => elisp`(setq ${place} ${value})`);
  }
  if (!(place instanceof Cons && place.car instanceof LispSymbol)) throw signal("gv-invalid-place", place);
  const image = imageOf(environment);
  const [name, args] = [place.car, formItems(place.cdr)];
  supplierOf(image)?.supplyPlace(name);
  const isLocalMacro = environment.lookup("functions", name)?.kind === "macro";
  const expander = isLocalMacro
    ? undefined
    : (programExpander(image, name) ?? environment.definitions.get(places, name));
  if (expander !== undefined) return expander(args, use, environment);
  const expansion = macroexpandOnce(place, environment) ?? compilerMacroExpansion(image, name, place);
  if (expansion !== place) return withPlace(expansion, environment, use);
  const alias = symbolFunction(image, name);
  if (alias instanceof LispSymbol && alias !== NIL) return withPlace(new Cons(alias, place.cdr), environment, use);
  return accessorPlace(name, (value, ...values) => elisp`(${setterName(name)} ${value} ${values})`)(
    args,
    use,
    environment,
  );
}

export interface OpenPlace {
  readonly getter: Value;
  readonly setter: Setter;
}

/** Takes several places apart, from left to right. */
export function withPlaces(
  forms: readonly Value[],
  environment: Environment,
  use: (opened: readonly OpenPlace[]) => Value,
): Value {
  const from = (opened: readonly OpenPlace[]): Value =>
    opened.length === forms.length
      ? use(opened)
      : withPlace(forms[opened.length], environment, (getter, setter) => from([...opened, { getter, setter }]));
  return from([]);
}
