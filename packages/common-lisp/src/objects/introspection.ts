// The readers of the metaobject protocol, under the names that The Art of the Metaobject Protocol gives them.
// Those that the protocol itself calls are defined beside their callers.

import { listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import { type Image, imageState, type Result, structureLayouts } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asClass, asMethod } from "./arguments.ts";
import { findClass, libraryClasses } from "./classes.ts";
import { defineGenericWithMethod } from "./declarations.ts";
import { initargList } from "./finalization.ts";
import { asGenericFunction } from "./generic-functions.ts";
import { isComplete } from "./inheritance.ts";
import { classPrototype, ensureFinalized } from "./initialization.ts";
import { parseLambdaList } from "./lambda-lists.ts";
import type { LispClass } from "./model.ts";

export const introspection = new Section();

/** Generic functions of one argument, each with a method on the class `specializer`. */
function defineReaders<Metaobject>(
  specializer: string,
  narrow: (value: Value) => Metaobject,
  readers: Readonly<Record<string, (metaobject: Metaobject, image: Image) => Result>>,
): void {
  for (const [name, read] of Object.entries(readers))
    defineGenericWithMethod(introspection, `situ:${name}`, [specializer], "metaobject", (image, object) =>
      read(narrow(object), image),
    );
}

/** The generation of the definitions in which every class was last found to have been made. */
const complete = imageState(() => ({ generation: -1 }));

function directSubclasses(target: LispClass, image: Image): Value {
  // These classes are made on demand, and a class learns of a subclass when that is made.
  const { definitions } = image;
  if (complete(image).generation !== definitions.generation) {
    for (const name of [...definitions.names(libraryClasses), ...definitions.names(structureLayouts)])
      findClass(image, name);
    complete(image).generation = definitions.generation;
  }
  return listOf([...target.directSubclasses]);
}

defineReaders("class", asClass, {
  "class-direct-superclasses": (target) => listOf(target.directSuperclasses),
  "class-direct-subclasses": directSubclasses,
  "class-slots": (target, image) => listOf(ensureFinalized(image, target).effectiveSlots),
  "class-default-initargs": (target, image) => initargList(ensureFinalized(image, target).defaultInitargs),
  // A redefinition does not undo it, though for a while there is something to compute again.
  "class-finalized-p": (target) => target.finalized || (target.hasBeenFinalized && isComplete(target)),
  "class-prototype": (target, image) => classPrototype(image, target),
});

defineReaders("generic-function", asGenericFunction, {
  "generic-function-name": (generic) => generic.name,
  "generic-function-methods": (generic) => listOf(generic.methods),
  "generic-function-lambda-list": (generic) => generic.lambdaList?.written ?? NIL,
  "generic-function-method-combination": (generic) => generic.combination,
  "generic-function-declarations": (generic) => generic.declarations,
  "generic-function-argument-precedence-order": ({ precedenceOrder, lambdaList }) =>
    listOf(precedenceOrder.map((index: number) => lambdaList?.items[index] ?? NIL)),
});

defineReaders("method", asMethod, {
  "method-specializers": (method) => listOf(method.specializers),
  "method-lambda-list": (method) => method.lambdaList.written,
  "method-generic-function": (method) => method.owner ?? NIL,
});

defineReaders("situ:standard-accessor-method", asMethod, {
  "accessor-method-slot-definition": (method) => method.slotDefinition ?? NIL,
});

introspection.defineFunction("situ:extract-lambda-list", "specialized-lambda-list", (_, written) => {
  const { items, required } = parseLambdaList(written);
  return listOf(
    items.map((item: Value, index: number) => (index < required && item instanceof Cons ? item.car : item)),
  );
});

introspection.defineFunction("situ:extract-specializer-names", "specialized-lambda-list", (_, written) => {
  const { items, required } = parseLambdaList(written);
  return listOf(
    items
      .slice(0, required)
      .map((item: Value) => (item instanceof Cons && item.cdr instanceof Cons ? item.cdr.car : T)),
  );
});
