// The standard generic functions that work on generic functions and methods.
import { fromBoolean, listItems, listOf, NIL, programError, simpleError } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { asMethod } from "./arguments.ts";
import { defineGenericWithMethod } from "./declarations.ts";
import { designatedSpecializer } from "./generic-definition.ts";
import { asGenericFunction } from "./generic-functions.ts";

export const methodFunctions = new Section();

const onGeneric = ["standard-generic-function"];

defineGenericWithMethod(
  methodFunctions,
  "add-method",
  [...onGeneric, "method"],
  "generic method",
  (_, generic, added) => {
    const method = asMethod(added);
    if (method.owner !== undefined && method.owner !== generic)
      throw simpleError`${method} cannot be added to ${generic}, because it belongs to ${method.owner}.`;
    asGenericFunction(generic).addMethod(method);
    return generic;
  },
);

defineGenericWithMethod(
  methodFunctions,
  "remove-method",
  [...onGeneric, "method"],
  "generic method",
  (_, generic, method) => {
    asGenericFunction(generic).removeMethod(asMethod(method));
    return generic;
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

defineGenericWithMethod(
  methodFunctions,
  "compute-applicable-methods",
  onGeneric,
  "generic arguments",
  (_, object, written) => {
    const [generic, args] = [asGenericFunction(object), listItems(written)];
    if (args.length < generic.precedenceOrder.length)
      throw programError`${written} are too few arguments for ${object}.`;
    return listOf(generic.applicableMethods(args));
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
