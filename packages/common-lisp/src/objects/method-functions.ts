// The standard generic functions that work on generic functions and methods.

import { listItems, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { fromBoolean, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asMethod } from "./arguments.ts";
import { defineGenericWithMethod, defineStep } from "./declarations.ts";
import { updateDependents } from "./dependents.ts";
import { asGenericFunction, type GenericFunction } from "./generic-functions.ts";
import { updateDiscriminator } from "./invocation.ts";
import type { Method } from "./methods.ts";
import { addDirectMethod, designatedSpecializer, removeDirectMethod } from "./specializers.ts";

export const methodFunctions = new Section();

const onGeneric = ["standard-generic-function"];

function announce(image: Image, generic: GenericFunction, change: string, method: Method): Value {
  updateDiscriminator(image, generic);
  updateDependents(image, generic.callable, [symbol(change), method]);
  return generic.callable;
}

export const removeMethod = defineStep(
  methodFunctions,
  "remove-method",
  [...onGeneric, "method"],
  "generic method",
  (image, object, removed) => {
    const [generic, method] = [asGenericFunction(object), asMethod(removed)];
    if (method.owner !== object) return object;
    generic.removeMethod(method);
    for (const specializer of method.specializers) removeDirectMethod(image, specializer, method);
    return announce(image, generic, "remove-method", method);
  },
);

export const addMethod = defineStep(
  methodFunctions,
  "add-method",
  [...onGeneric, "method"],
  "generic method",
  (image, object, added) => {
    const [generic, method] = [asGenericFunction(object), asMethod(added)];
    if (method.owner !== undefined && method.owner !== object)
      throw simpleError`${method} cannot be added to ${object}, because it belongs to ${method.owner}.`;
    generic.admit(method);
    const replaced = generic.methods.find((old: Method) => old.agreesWith(method.qualifiers, method.specializers));
    if (replaced !== undefined) removeMethod(image, object, replaced);
    generic.addMethod(method);
    for (const specializer of method.specializers) addDirectMethod(image, specializer, method);
    return announce(image, generic, "add-method", method);
  },
);

defineGenericWithMethod(
  methodFunctions,
  "find-method",
  onGeneric,
  "generic qualifiers specializers &optional errorp",
  (image, object, qualifiers, designators, errorp) => {
    const { methods, lambdaList } = asGenericFunction(object);
    const specializers = listItems(designators).map((each) => designatedSpecializer(image, each));
    if (lambdaList !== undefined && specializers.length !== lambdaList.required)
      throw simpleError`${designators} is not one specializer for each required parameter of ${object}.`;
    const found = methods.find((method) => method.agreesWith(listItems(qualifiers), specializers));
    if (found !== undefined || errorp === NIL) return found ?? NIL;
    throw simpleError`${object} has no method with the qualifiers ${qualifiers} and the specializers ${designators}.`;
  },
);

defineGenericWithMethod(methodFunctions, "method-qualifiers", ["standard-method"], "method", (_, method) =>
  listOf(asMethod(method).qualifiers),
);

defineGenericWithMethod(methodFunctions, "function-keywords", ["standard-method"], "method", (_, method) => {
  const { keys = [], allowOtherKeys } = asMethod(method).lambdaList;
  return [listOf(keys), fromBoolean(allowOtherKeys)];
});

defineGenericWithMethod(methodFunctions, "no-applicable-method", [], "generic &rest arguments", (_, generic, args) => {
  throw simpleError`No method of ${generic} applies to the arguments ${listOf(args)}.`;
});

defineGenericWithMethod(
  methodFunctions,
  "no-next-method",
  [],
  "generic method &rest arguments",
  (_, _generic, method, args) => {
    throw simpleError`${method} has no next method for the arguments ${listOf(args)}.`;
  },
);
