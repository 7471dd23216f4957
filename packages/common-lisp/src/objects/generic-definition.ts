// Making and changing generic functions and methods at run time: what `defgeneric` and `defmethod` expand into.

import { macros, specialOperators } from "@situ-lisp/expander/internal";
import {
  Cons,
  car,
  cdr,
  fromBoolean,
  functionNameValue,
  type LispFunction,
  type LispSymbol,
  listItems,
  listOf,
  NIL,
  programError,
  simpleError,
  startsWith,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, makeFunction } from "@situ-lisp/runtime/internal";
import { defineFunction } from "../data-and-control-flow/definitions.ts";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunction, asFunctionName, asSymbol } from "../support/arguments.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { asMethod, initargReader, withoutInitargs } from "./arguments.ts";
import { designatedClass, libraryClass } from "./classes.ts";
import { defineMethod } from "./declarations.ts";
import { combinationTypes } from "./effective-methods.ts";
import { asGenericFunction, GenericFunction, genericFunctionOf } from "./generic-functions.ts";
import {
  hasFixedArity,
  impliedLambdaList,
  type LambdaList,
  parseGenericLambdaList,
  parseLambdaList,
} from "./lambda-lists.ts";
import { EqlSpecializer, Method, type MethodBody, MethodCombination, type Specializer } from "./methods.ts";
import { isSubclass } from "./model.ts";
import { fillNamedSlots } from "./slots.ts";

export const genericDefinition = new Section();

/** A specializer, a class's name or `(eql object)`. */
export function designatedSpecializer(image: Image, designator: Value): Specializer {
  if (designator instanceof EqlSpecializer) return designator;
  if (startsWith(designator, symbol("eql"))) return new EqlSpecializer(car(cdr(designator)));
  return designatedClass(image, designator);
}

/** A method combination, or a list of a type's name and its options. */
export function designatedCombination(image: Image, designator: Value): MethodCombination {
  if (designator instanceof MethodCombination) return designator;
  const [name, ...options] = designator instanceof Cons ? listItems(designator) : [designator];
  const type = image.definitions.get(combinationTypes, asSymbol(name));
  if (type === undefined) throw simpleError`There is no method combination named ${name}.`;
  type.checkOptions?.(options);
  return new MethodCombination(asSymbol(name), options);
}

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
}

defineMethod(
  genericDefinition,
  "shared-initialize",
  ["generic-function"],
  "generic slot-names &rest initargs &key name lambda-list argument-precedence-order method-class method-combination documentation declarations declare",
  (image, generic, slotNames, initargs) => {
    fillNamedSlots(image, generic, slotNames, initargs);
    initializeGeneric(image, asGenericFunction(generic), initargs);
    return generic;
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

function ensureGeneric(image: Image, name: LispSymbol, options: readonly Value[]): GenericFunction {
  const standard = libraryClass(image, "standard-generic-function");
  let generic = existingGeneric(image, name);
  const wanted = designatedClass(
    image,
    initargReader(options)(":generic-function-class") ?? generic?.class ?? standard,
  );
  if (!isSubclass(wanted, libraryClass(image, "generic-function")))
    throw simpleError`${wanted.name} is not a class of generic functions.`;
  const others = withoutInitargs(options, ":generic-function-class", ":environment");
  const initargs = [symbol(":name"), functionNameValue(name), ...others];
  const isNew = generic === undefined;
  if (generic !== undefined && generic.class !== wanted) image.call("change-class", generic.callable, wanted);
  if (wanted === standard) {
    generic ??= new GenericFunction(image, standard.instanceLayout);
    initializeGeneric(image, generic, initargs);
  } else if (generic === undefined) generic = asGenericFunction(image.call("make-instance", wanted, ...initargs));
  else image.call("reinitialize-instance", generic.callable, ...initargs);
  if (isNew) defineFunction(image, name, generic.callable);
  if (initargReader(options)(":documentation") !== undefined)
    setDocumentation(image, name, symbol("function"), generic.documentation);
  return generic;
}

genericDefinition.defineFunction(
  "ensure-generic-function",
  "name &rest options &key argument-precedence-order declare declarations documentation environment generic-function-class lambda-list method-class method-combination",
  (image, name, options) => ensureGeneric(image, asFunctionName(name), options).callable,
);

genericDefinition.defineFunction("%define-generic", "name &rest options", (image, written, options) => {
  const name = asFunctionName(written);
  const generic = existingGeneric(image, name);
  assertUnlocked(image, name, "defined as a generic function");
  for (const method of generic?.initialMethods ?? []) generic?.removeMethod(method);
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

function noNextMethod(image: Image, method: Method): LispFunction {
  const generic = method.owner ?? NIL;
  return (...args: Value[]): Value => image.call("no-next-method", generic, method, ...args);
}

/**
 * `maker` takes the next method's function, whether there really is one, and the method. Where the number of
 * arguments varies, the function that it returns takes first one that calls the next method with the same arguments.
 */
function compiledBody(image: Image, maker: LispFunction, lambdaList: LambdaList): MethodBody {
  return (following: LispFunction | undefined, method: Method): LispFunction => {
    const next = following ?? noNextMethod(image, method);
    const run = asFunction(maker(next, fromBoolean(following !== undefined), method));
    return hasFixedArity(lambdaList) ? run : (...args: Value[]): Value => run((): Value => next(...args), ...args);
  };
}

genericDefinition.defineFunction(
  "%define-method",
  "name qualifiers specializers lambda-list documentation maker",
  (image, name, qualifiers, designators, written, documentation, maker) => {
    const lambdaList = parseLambdaList(written);
    const specializers = listItems(designators).map((each: Value) => designatedSpecializer(image, each));
    const generic = genericForMethod(image, asFunctionName(name), lambdaList);
    const method =
      generic.methodClass === libraryClass(image, "standard-method")
        ? new Method(generic.methodClass.instanceLayout)
        : asMethod(image.call("allocate-instance", generic.methodClass));
    const body = compiledBody(image, asFunction(maker), lambdaList);
    method.define({ qualifiers: listItems(qualifiers), specializers, lambdaList, body });
    method.documentation = documentation;
    if (method.class !== libraryClass(image, "standard-method")) image.call("initialize-instance", method);
    if (generic.class === libraryClass(image, "standard-generic-function")) generic.addMethod(method);
    else image.call("add-method", generic.callable, method);
    return method;
  },
);

// In safe code, new arguments must select the same methods as the old (CLHS call-next-method).
genericDefinition.defineFunction("%check-next-arguments", "method old new", (_, method, old, changed) => {
  const generic = genericFunctionOf(asMethod(method).owner);
  const args = listItems(changed);
  if (generic === undefined || args.length < generic.precedenceOrder.length) return NIL;
  const [before, after] = [generic.applicableMethods(listItems(old)), generic.applicableMethods(args)];
  if (before.length === after.length && before.every((each: Method, index: number) => each === after[index]))
    return NIL;
  throw simpleError`CALL-NEXT-METHOD in ${method} was given ${changed}, to which other methods apply than to ${old}.`;
});

/** The body of a method that is made with a method function, which takes the arguments and the next methods. */
function protocolBody(image: Image, methodFunction: LispFunction): MethodBody {
  return (next: LispFunction | undefined): LispFunction => {
    const following = next === undefined ? NIL : new Cons(anonymousMethod(image, next), NIL);
    return makeFunction(image, NIL, "&rest arguments", (_, args) =>
      image.valuesOf(methodFunction(listOf(args), following)),
    );
  };
}

/** A method that is only a function: what `make-method` gives. */
export function anonymousMethod(image: Image, run: LispFunction): Method {
  const method = new Method(libraryClass(image, "standard-method").instanceLayout);
  method.body = () => run;
  return method;
}

defineMethod(
  genericDefinition,
  "shared-initialize",
  ["method"],
  "method slot-names &rest initargs &key qualifiers specializers lambda-list function documentation",
  (image, object, slotNames, initargs, keys) => {
    const method = asMethod(object);
    fillNamedSlots(image, method, slotNames, initargs);
    if (keys.qualifiers !== undefined) method.qualifiers = listItems(keys.qualifiers);
    if (keys.specializers !== undefined)
      method.specializers = listItems(keys.specializers).map((each: Value) => designatedSpecializer(image, each));
    if (keys.lambdaList !== undefined) method.lambdaList = parseLambdaList(keys.lambdaList);
    if (keys.function !== undefined) method.body = protocolBody(image, image.toFunction(keys.function));
    method.documentation = keys.documentation ?? method.documentation;
    if (method.specializers.length !== method.lambdaList.required)
      throw programError`A method needs one specializer for each required parameter of ${method.lambdaList.written}.`;
    return method;
  },
);
