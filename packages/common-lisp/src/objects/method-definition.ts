// Making methods at run time: what `defmethod` expands into, and the initialization of method metaobjects.
//
// A method has two faces. Effective methods are built from its body, which takes the generic function's own arguments.
// The metaobject protocol sees a method function, which takes a list of them and a list of the next methods. Each is
// made from the other on demand, and a function that was made from a body is turned back into that very body.

import { type LispFunction, lisp, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { fromBoolean, programError, simpleError } from "@situ-lisp/reader/internal";
import { type Image, ignoresParameter, imageState, makeFunction, originOf } from "@situ-lisp/runtime/internal";
import { asFunction, asFunctionName } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asClass, asDirectSlot, asMethod, withoutInitargs } from "./arguments.ts";
import { libraryClass } from "./classes.ts";
import { combinedFunction } from "./combined-functions.ts";
import { defineGenericWithMethod, defineMethod } from "./declarations.ts";
import { chainMethods } from "./effective-methods.ts";
import { genericForMethod, methodClassOf } from "./generic-definition.ts";
import { genericFunctionOf } from "./generic-functions.ts";
import { isPlainMetaobjectClass } from "./hooks.ts";
import { hasFixedArity, type LambdaList, parseLambdaList } from "./lambda-lists.ts";
import { addMethod } from "./method-functions.ts";
import { Method, type MethodBody } from "./methods.ts";
import { fillNamedSlots } from "./slots.ts";
import { designatedSpecializer } from "./specializers.ts";

export const methodDefinition = new Section();

/** For each method function that was made from a body, the method that had it. */
const origins = imageState(() => new WeakMap<LispFunction, Method>());

function methodFunction(image: Image, method: Method): LispFunction {
  if (method.function !== undefined) return method.function;
  const { body } = method;
  const made = makeFunction(image, NIL, "arguments next-methods &rest more", (_, args, next) => {
    const run = body(chainMethods(listItems(next).map(asMethod)), origins(image).get(made) ?? method);
    return image.valuesOf(run(...listItems(args)));
  });
  origins(image).set(made, method);
  method.function = made;
  return made;
}

defineGenericWithMethod(methodDefinition, "situ:method-function", ["method"], "method", (image, method) =>
  methodFunction(image, asMethod(method)),
);

/** A method that is only a function: what `make-method` gives. */
export function anonymousMethod(image: Image, run: LispFunction): Method {
  const method = new Method(libraryClass(image, "standard-method").instanceLayout);
  method.body = () => run;
  return method;
}

function setMethodFunction(image: Image, method: Method, given: LispFunction): void {
  const origin = origins(image).get(given);
  method.function = given;
  method.access = origin?.access;
  if (origin !== undefined) {
    method.body = origin.body;
    origins(image).set(given, method);
    return;
  }
  method.body = (next, _, nextMethods): LispFunction => {
    const following = listOf(nextMethods ?? (next === undefined ? [] : [anonymousMethod(image, next)]));
    return (...args: Value[]): Value => given(listOf(args), following);
  };
}

/** The initargs that make a method like this one. */
export function methodInitargs(image: Image, method: Method): Value[] {
  return listItems(lisp`(:qualifiers (${method.qualifiers}) :lambda-list ${method.lambdaList.written}
                         :specializers (${method.specializers}) :function ${methodFunction(image, method)}
                         :documentation ${method.documentation})`);
}

defineMethod(
  methodDefinition,
  "shared-initialize",
  ["method"],
  "method slot-names &rest initargs &key qualifiers specializers lambda-list function documentation slot-definition",
  (image, object, slotNames, initargs, keys) => {
    const method = asMethod(object);
    fillNamedSlots(image, method, slotNames, initargs);
    if (keys.qualifiers !== undefined) method.qualifiers = listItems(keys.qualifiers);
    if (keys.specializers !== undefined)
      method.specializers = listItems(keys.specializers).map((each: Value) => designatedSpecializer(image, each));
    if (keys.lambdaList !== undefined) method.lambdaList = parseLambdaList(keys.lambdaList);
    if (keys.function !== undefined) setMethodFunction(image, method, image.toFunction(keys.function));
    if (keys.slotDefinition !== undefined) method.slotDefinition = asDirectSlot(keys.slotDefinition);
    method.documentation = keys.documentation ?? method.documentation;
    if (method.specializers.length !== method.lambdaList.required)
      throw programError`A method needs one specializer for each required parameter of ${method.lambdaList.written}.`;
    return method;
  },
);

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
    if (hasFixedArity(lambdaList)) return run;
    function general(this: unknown, ...args: Value[]): Value {
      return run.call(this, (): Value => next(...args), ...args);
    }
    return combinedFunction(image, lambdaList, general, (code, args, mark) => {
      const origin = originOf(run);
      const isUnused = origin !== undefined && ignoresParameter(origin, 0);
      return code.call(run, [isUnused ? code.refer(NIL) : code.thunk(() => code.call(next, args)), ...args], mark);
    });
  };
}

/** With `initargs`, which `make-method-lambda` gave, `maker` is NIL and the method function is among them. */
methodDefinition.defineFunction(
  "%define-method",
  "name qualifiers specializers lambda-list documentation maker &rest initargs",
  (image, name, qualifiers, designators, written, documentation, maker, initargs) => {
    const lambdaList = parseLambdaList(written);
    const specializers = listItems(designators).map((each: Value) => designatedSpecializer(image, each));
    const generic = genericForMethod(image, asFunctionName(name), lambdaList);
    const methodClass = asClass(methodClassOf(image, generic.callable));
    let method = new Method(libraryClass(image, "standard-method").instanceLayout);
    const body = maker === NIL ? method.body : compiledBody(image, asFunction(maker), lambdaList);
    method.define({ qualifiers: listItems(qualifiers), specializers, lambdaList, body });
    method.documentation = documentation;
    if (maker === NIL || methodClass !== method.class || !isPlainMetaobjectClass(image, methodClass)) {
      const common = methodInitargs(image, method);
      const others = maker === NIL ? withoutInitargs(common, ":function") : common;
      method = asMethod(image.call("make-instance", methodClass, ...initargs, ...others));
    }
    addMethod(image, generic.callable, method);
    return method;
  },
);

// In safe code, new arguments must select the same methods as the old (CLHS call-next-method).
methodDefinition.defineFunction("%check-next-arguments", "method old new", (_, method, old, changed) => {
  const generic = genericFunctionOf(asMethod(method).owner);
  const args = listItems(changed);
  if (generic === undefined || args.length < generic.precedenceOrder.length) return NIL;
  const [before, after] = [generic.applicableMethods(listItems(old)), generic.applicableMethods(args)];
  if (before.length === after.length && before.every((each: Method, index: number) => each === after[index]))
    return NIL;
  throw simpleError`CALL-NEXT-METHOD in ${method} was given ${changed}, to which other methods apply than to ${old}.`;
});
