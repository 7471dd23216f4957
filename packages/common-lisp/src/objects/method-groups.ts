// The method groups and the `:arguments` option of the long form of `define-method-combination`.
import {
  car,
  cdr,
  gensym,
  isList,
  lisp,
  listItems,
  listOf,
  NIL,
  type Signature,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  destructure,
  formItems,
  isTrue,
  LispSymbol,
  programError,
  simpleError,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { asMethod } from "./arguments.ts";
import { asGenericFunction } from "./generic-functions.ts";
import { lambdaListMarkers, parseLambdaList } from "./lambda-lists.ts";
import type { Method } from "./methods.ts";

export const methodGroups = new Section();

const ANY = symbol("*");
const groupOptions: readonly Value[] = [":description", ":order", ":required"].map(symbol);

export function isMostSpecificFirst(order: Value | undefined): boolean {
  if (order === undefined || order === symbol(":most-specific-first")) return true;
  if (order === symbol(":most-specific-last")) return false;
  throw simpleError`The order of methods is ${order}, but must be :MOST-SPECIFIC-FIRST or :MOST-SPECIFIC-LAST.`;
}

/** The group's variable, and the form that describes the group to `%group-methods`. */
export function groupSpecifier(specifier: Value): { readonly variable: Value; readonly form: Value } {
  const [variable, items] = destructure("name &rest patterns", specifier);
  const end = items.findIndex((item: Value) => groupOptions.includes(item));
  const patterns = end < 0 ? items : items.slice(0, end);
  if (patterns.length === 0) throw programError`The method group ${specifier} needs a pattern or a predicate.`;
  const [keys] = destructure("&key description order required", listOf(items.slice(patterns.length)));
  const { order = symbol(":most-specific-first"), required } = keys;
  return {
    variable: nameIn(variable, "the name of a method group"),
    form: lisp`(list '${variable} '(${patterns}) ${order} ${isTrue(required)})`,
  };
}

function matches(image: Image, pattern: Value, qualifiers: Value): boolean {
  if (pattern === ANY) return true;
  if (pattern instanceof LispSymbol && !isList(pattern)) return image.toFunction(pattern)(qualifiers) !== NIL;
  if (!(pattern instanceof Cons && qualifiers instanceof Cons)) return pattern === qualifiers;
  const same = pattern.car === ANY || image.call("equal", pattern.car, qualifiers.car) !== NIL;
  return same && matches(image, pattern.cdr, qualifiers.cdr);
}

/** Two methods of one group that have the same specializers are in no defined order. */
function assertOrdered(name: Value, members: readonly Method[]): void {
  members.forEach((method: Method, position: number): void => {
    const previous: Method | undefined = members[position - 1];
    if (previous?.specializers.every((each, index: number) => each === method.specializers[index]))
      throw simpleError`${previous} and ${method} have the same specializers, and are both in the method group ${name}.`;
  });
}

methodGroups.defineFunction("%group-methods", "methods &rest groups", (image, methods, descriptions) => {
  const groups = descriptions.map((description: Value) => {
    const [name, patterns, order, required] = listItems(description);
    const members: Method[] = [];
    return { name, patterns: listItems(patterns), order, required, members };
  });
  for (const method of listItems(methods).map(asMethod)) {
    const qualifiers = listOf(method.qualifiers);
    const group = groups.find(({ patterns }) => patterns.some((each: Value) => matches(image, each, qualifiers)));
    if (group === undefined) throw simpleError`The qualifiers ${qualifiers} of ${method} fit no method group.`;
    group.members.push(method);
  }
  return listOf(
    groups.map(({ name, patterns, order, required, members }): Value => {
      if (required !== NIL && members.length === 0) throw simpleError`No method of the required group ${name} applies.`;
      if (groups.length > 1 || patterns[0] !== ANY) assertOrdered(name, members);
      return listOf(isMostSpecificFirst(order) ? members : members.toReversed());
    }),
  );
});

/** The variables that one item of a lambda list binds. */
function variablesOf(item: Value): Value[] {
  if (!(item instanceof Cons)) return lambdaListMarkers.includes(item) ? [] : [item];
  const [head, , ...supplied] = formItems(item);
  return [head instanceof Cons ? car(head.cdr) : head, ...supplied];
}

/** Binds each variable of an `:arguments` lambda list to the form that gives its value in an effective method. */
export function argumentBindings(generic: Value, written: Value): Value[] {
  const hasWhole = car(written) === symbol("&whole");
  const lambdaList = hasWhole ? cdr(cdr(written)) : written;
  const bindings = parseLambdaList(lambdaList)
    .items.flatMap(variablesOf)
    .map((variable: Value) => lisp`(${variable} (%argument-form ${generic} '${lambdaList} '${variable}))`);
  return hasWhole ? [lisp`(${car(cdr(written))} '%arguments)`, ...bindings] : bindings;
}

/** Pads and cuts the required and the optional parameters to match the generic function's; the excess become `&aux`. */
function alignedParameters(written: Value, generic: Signature): Value[] {
  const { items, required, optional, rest, keys, allowOtherKeys } = parseLambdaList(written);
  const auxiliaryStart = items.includes(symbol("&aux")) ? items.indexOf(symbol("&aux")) : items.length;
  const optionalStart = items[required] === symbol("&optional") ? required + 1 : required;
  const [requireds, optionals] = [items.slice(0, required), items.slice(optionalStart, optionalStart + optional)];
  const fitted = (parameters: readonly Value[], length: number): Value[] =>
    Array.from({ length }, (_, index: number) => parameters[index] ?? gensym());
  const excess = [...requireds.slice(generic.required), ...optionals.slice(generic.optional)].flatMap((item: Value) => {
    const [variable, ...supplied] = variablesOf(item);
    return [lisp`(${variable} ${item instanceof Cons ? car(item.cdr) : NIL})`, ...supplied];
  });
  return listItems(lisp`(${fitted(requireds, generic.required)} &optional ${fitted(optionals, generic.optional)}
                         ${rest ? [] : [symbol("&rest"), gensym()]} ${items.slice(optionalStart + optional, auxiliaryStart)}
                         ${keys === undefined || allowOtherKeys ? [] : [symbol("&allow-other-keys")]}
                         &aux ${excess} ${items.slice(auxiliaryStart + 1)})`);
}

methodGroups.defineFunction("%argument-form", "generic lambda-list variable", (_, generic, written, variable) => {
  const parameters = alignedParameters(written, asGenericFunction(generic).lambdaList ?? parseLambdaList(NIL));
  return lisp`(apply #'(lambda (${parameters}) (declare (ignorable ${parameters.flatMap(variablesOf)})) ${variable})
                     %arguments)`;
});
