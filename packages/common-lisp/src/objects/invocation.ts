// The generic function invocation protocol (AMOP 5.5.5): the standard methods of its generic functions. Dispatch, in
// generic-functions.ts, calls them only for a generic function to which a program's own method on one of them applies.

import { type LispFunction, listItems, listOf, NIL, symbol } from "@situ-lisp/reader";
import { fromBoolean, programError, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFunction } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asClass, asMethod } from "./arguments.ts";
import { classOf } from "./classes.ts";
import { defineGenericWithMethod } from "./declarations.ts";
import { combinationTypeOf } from "./effective-methods.ts";
import { FuncallableInstance } from "./funcallable-instances.ts";
import { asGenericFunction, GenericFunction } from "./generic-functions.ts";
import { EqlSpecializer, MethodCombination, type Specializer } from "./methods.ts";
import { instanceOf, isSubclass } from "./model.ts";

export const invocation = new Section();

const onGeneric = ["standard-generic-function"];
const DISCRIMINATING = symbol("situ:compute-discriminating-function");

function setBehaviour(instance: FuncallableInstance, behaviour: LispFunction): void {
  const isStandard = instance instanceof GenericFunction && behaviour === instance.standardDiscriminator;
  instance.behaviour = isStandard ? undefined : behaviour;
  if (instance instanceof GenericFunction) instance.forget();
}

invocation.defineFunction("situ:set-funcallable-instance-function", "instance function", (_, object, behaviour) => {
  const instance = instanceOf(object);
  if (!(instance instanceof FuncallableInstance)) throw typeError(object, "situ:funcallable-standard-object");
  setBehaviour(instance, asFunction(behaviour));
  return behaviour;
});

defineGenericWithMethod(invocation, "situ:compute-discriminating-function", onGeneric, "generic", (_, generic) => {
  return asGenericFunction(generic).standardDiscriminator;
});

/** For when a generic function has been initialized, or its methods have changed. */
export function updateDiscriminator(image: Image, generic: GenericFunction): void {
  if (generic.isHooked([DISCRIMINATING]))
    setBehaviour(generic, asFunction(image.call(DISCRIMINATING, generic.callable)));
}

defineGenericWithMethod(
  invocation,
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

defineGenericWithMethod(
  invocation,
  "situ:compute-applicable-methods-using-classes",
  ["generic-function"],
  "generic classes",
  (image, object, written) => {
    const [generic, given] = [asGenericFunction(object), listItems(written).map(asClass)];
    if (given.length < generic.precedenceOrder.length)
      throw programError`${written} are too few classes for ${object}.`;
    const mayApply = (specializer: Specializer, index: number): boolean =>
      specializer instanceof EqlSpecializer
        ? classOf(image, specializer.object) === given[index]
        : isSubclass(given[index], specializer);
    const isOpen = generic.methods.some(
      ({ specializers }) => specializers.every(mayApply) && specializers.some((each) => each instanceof EqlSpecializer),
    );
    return [listOf(generic.methodsFor(given, [])), fromBoolean(!isOpen)];
  },
);

defineGenericWithMethod(
  invocation,
  "situ:compute-effective-method",
  ["generic-function"],
  "generic method-combination methods",
  (image, generic, combination, methods) => {
    if (!(combination instanceof MethodCombination)) throw typeError(combination, "method-combination");
    const { callable, arity } = asGenericFunction(generic);
    const request = {
      generic: callable,
      methods: listItems(methods).map(asMethod),
      options: combination.options,
      arity,
    };
    return [combinationTypeOf(image, combination).form(image, request), NIL];
  },
);
