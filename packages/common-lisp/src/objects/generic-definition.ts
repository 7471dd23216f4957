// Making and changing generic functions at run time: what `defgeneric` expands into.

import { macros, specialOperators } from "@situ-lisp/expander/internal";
import { type LispSymbol, listItems, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Cons,
  checkKeywords,
  functionNameValue,
  lambdaListPattern,
  programError,
  simpleError,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { defineFunction } from "../data-and-control-flow/definitions.ts";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunctionName, asSymbol } from "../support/arguments.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { asMethod, initargReader, withoutInitargs } from "./arguments.ts";
import { designatedClass, libraryClass } from "./classes.ts";
import { defineGenericWithMethod, defineMethod, defineStep } from "./declarations.ts";
import { updateDependents } from "./dependents.ts";
import { combinationTypes } from "./effective-methods.ts";
import { asGenericFunction, GenericFunction, genericFunctionOf } from "./generic-functions.ts";
import { isPlainMetaobjectClass } from "./hooks.ts";
import { classPrototype, reinitialize } from "./initialization.ts";
import { updateDiscriminator } from "./invocation.ts";
import { impliedLambdaList, type LambdaList, parseGenericLambdaList } from "./lambda-lists.ts";
import { removeMethod } from "./method-functions.ts";
import { MethodCombination } from "./methods.ts";
import { isSubclass, type LispClass } from "./model.ts";
import { fillNamedSlots } from "./slots.ts";

export const genericDefinition = new Section();

/** A method combination, or a list of a type's name and its options. */
function designatedCombination(image: Image, designator: Value): MethodCombination {
  if (designator instanceof MethodCombination) return designator;
  const [name, ...options] = designator instanceof Cons ? listItems(designator) : [designator];
  const type = image.definitions.get(combinationTypes, asSymbol(name));
  if (type === undefined) throw simpleError`There is no method combination named ${name}.`;
  type.checkOptions?.(options);
  return new MethodCombination(asSymbol(name), options);
}

const findCombination = defineStep(
  genericDefinition,
  "situ:find-method-combination",
  ["generic-function"],
  "generic name options",
  (image, _, name, options) => designatedCombination(image, new Cons(name, options)),
);

export const methodClassOf = defineStep(
  genericDefinition,
  "situ:generic-function-method-class",
  ["generic-function"],
  "generic",
  (_, generic) => asGenericFunction(generic).methodClass,
);

/** The positions of the required parameters in the order of `:argument-precedence-order`. */
export function precedenceIndices({ items, required }: LambdaList, order: readonly Value[]): number[] {
  const parameters = items.slice(0, required);
  if (order.length !== required || !parameters.every((parameter: Value) => order.includes(parameter)))
    throw programError`The argument precedence order ${listOf(order)} must name each of ${listOf(parameters)} once.`;
  return order.map((parameter: Value) => parameters.indexOf(parameter));
}

function initializeGeneric(image: Image, generic: GenericFunction, initargs: readonly Value[]): void {
  const initarg = initargReader(initargs);
  const [lambdaList, order] = [initarg(":lambda-list"), initarg(":argument-precedence-order") ?? NIL];
  generic.combination = designatedCombination(image, initarg(":method-combination") ?? generic.combination);
  generic.methodClass = designatedClass(image, initarg(":method-class") ?? generic.methodClass);
  generic.documentation = initarg(":documentation") ?? generic.documentation;
  generic.declarations = initarg(":declarations") ?? initarg(":declare") ?? generic.declarations;
  generic.setName(initarg(":name") ?? generic.name);
  if (lambdaList !== undefined) generic.setLambdaList(parseGenericLambdaList(lambdaList));
  if (order !== NIL) {
    if (generic.lambdaList === undefined) throw programError`An argument precedence order needs a lambda list.`;
    generic.precedenceOrder = precedenceIndices(generic.lambdaList, listItems(order));
  }
  generic.forget();
  updateDiscriminator(image, generic);
}

const genericKeywords =
  "&key name lambda-list argument-precedence-order method-class method-combination documentation declarations declare";

defineMethod(
  genericDefinition,
  "shared-initialize",
  ["generic-function"],
  `generic slot-names &rest initargs ${genericKeywords}`,
  (image, generic, slotNames, initargs) => {
    fillNamedSlots(image, generic, slotNames, initargs);
    initializeGeneric(image, asGenericFunction(generic), initargs);
    return generic;
  },
);

defineMethod(
  genericDefinition,
  "reinitialize-instance",
  ["generic-function"],
  "generic &rest initargs",
  (image, generic, initargs) => {
    reinitialize(image, generic, initargs);
    updateDependents(image, generic, initargs);
    return generic;
  },
);

defineGenericWithMethod(
  genericDefinition,
  "(setf situ:generic-function-name)",
  ["t", "generic-function"],
  "name generic",
  (image, name, generic) => {
    image.call("reinitialize-instance", generic, symbol(":name"), name);
    return name;
  },
);

/** The generic function of a name, if the name has no other meaning as an operator. */
function existingGeneric(image: Image, name: LispSymbol): GenericFunction | undefined {
  if (specialOperators.has(name) || image.definitions.get(macros, name) !== undefined)
    throw programError`${name} names a macro or a special operator, so it cannot name a generic function.`;
  const defined = image.cell(name).function;
  const generic = genericFunctionOf(defined);
  if (defined !== undefined && generic === undefined)
    throw programError`${name} names an ordinary function; use FMAKUNBOUND before making it a generic function.`;
  return generic;
}

/** The initargs of a generic function, in which metaobjects take the place of their names. */
function genericInitargs(image: Image, wanted: LispClass, name: Value, options: readonly Value[]): Value[] {
  const resolve = (value: Value, key: Value | undefined): Value => {
    if (key === symbol(":method-class")) return designatedClass(image, value);
    if (key !== symbol(":method-combination") || !(value instanceof Cons)) return value;
    return findCombination(image, classPrototype(image, wanted), value.car, value.cdr);
  };
  const others = withoutInitargs(options, ":generic-function-class", ":environment");
  return [
    ...others.map((item: Value, index: number) => (index % 2 === 0 ? item : resolve(item, others[index - 1]))),
    symbol(":name"),
    name,
  ];
}

function defineGenericNamed(image: Image, existing: Value, written: Value, options: readonly Value[]): Value {
  const name = asFunctionName(written);
  const standard = libraryClass(image, "standard-generic-function");
  let generic = genericFunctionOf(existing);
  const wanted = designatedClass(
    image,
    initargReader(options)(":generic-function-class") ?? generic?.class ?? standard,
  );
  if (!isSubclass(wanted, libraryClass(image, "generic-function")))
    throw simpleError`${wanted.name} is not a class of generic functions.`;
  const initargs = genericInitargs(image, wanted, written, options);
  if (generic !== undefined && generic.class !== wanted) image.call("change-class", generic.callable, wanted);
  if (isPlainMetaobjectClass(image, wanted)) {
    checkKeywords(wanted.name, lambdaListPattern(genericKeywords), initargs, 0);
    generic ??= new GenericFunction(image, wanted.instanceLayout);
    initializeGeneric(image, generic, initargs);
    if (existing !== NIL) updateDependents(image, existing, initargs);
  } else if (generic === undefined) generic = asGenericFunction(image.call("make-instance", wanted, ...initargs));
  else image.call("reinitialize-instance", generic.callable, ...initargs);
  if (existing === NIL) defineFunction(image, name, generic.callable);
  if (initargReader(options)(":documentation") !== undefined)
    setDocumentation(image, name, symbol("function"), generic.documentation);
  return generic.callable;
}

const usingClass = "situ:ensure-generic-function-using-class";
const ensureUsingClass = defineStep(
  genericDefinition,
  usingClass,
  ["generic-function"],
  "generic name &rest initargs",
  defineGenericNamed,
);
defineMethod(genericDefinition, usingClass, ["null"], "generic name &rest initargs", defineGenericNamed);

function ensureGeneric(image: Image, name: LispSymbol, options: readonly Value[]): GenericFunction {
  const existing = existingGeneric(image, name)?.callable ?? NIL;
  return asGenericFunction(ensureUsingClass(image, existing, functionNameValue(name), ...options));
}

genericDefinition.defineFunction(
  "ensure-generic-function",
  "name &rest options &key &allow-other-keys",
  (image, name, options) => ensureGeneric(image, asFunctionName(name), options).callable,
);

genericDefinition.defineFunction("%define-generic", "name &rest options", (image, written, options) => {
  const name = asFunctionName(written);
  const generic = existingGeneric(image, name);
  assertUnlocked(image, name, "defined as a generic function");
  for (const method of generic?.initialMethods ?? []) removeMethod(image, generic?.callable ?? NIL, method);
  return ensureGeneric(image, name, options).callable;
});

genericDefinition.defineFunction("%set-initial-methods", "generic &rest methods", (_, generic, methods) => {
  asGenericFunction(generic).initialMethods = methods.map(asMethod);
  return generic;
});

/** The generic function that a method with this lambda list is about to be added to. It is made if need be. */
export function genericForMethod(image: Image, name: LispSymbol, lambdaList: LambdaList): GenericFunction {
  const implied = (): Value[] => [symbol(":lambda-list"), impliedLambdaList(lambdaList).written];
  return existingGeneric(image, name) ?? ensureGeneric(image, name, implied());
}
