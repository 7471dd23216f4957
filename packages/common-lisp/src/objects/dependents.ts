// The dependent maintenance protocol (AMOP 5.5.6): objects that are told when a class or a generic function changes.
import { eql, NIL, type Value } from "@situ-lisp/reader";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { defineGeneric, defineGenericWithMethod, defineStep } from "./declarations.ts";

export const dependents = new Section();

const dependentsOf = imageState(() => new Map<Value, readonly Value[]>());

const others = (image: Image, metaobject: Value, dependent: Value): Value[] =>
  (dependentsOf(image).get(metaobject) ?? []).filter((each: Value) => !eql(each, dependent));

const onMetaobject = ["situ:metaobject"];

defineGenericWithMethod(
  dependents,
  "situ:add-dependent",
  onMetaobject,
  "metaobject dependent",
  (image, metaobject, dependent) => {
    dependentsOf(image).set(metaobject, [...others(image, metaobject, dependent), dependent]);
    return NIL;
  },
);

defineGenericWithMethod(
  dependents,
  "situ:remove-dependent",
  onMetaobject,
  "metaobject dependent",
  (image, metaobject, dependent) => {
    dependentsOf(image).set(metaobject, others(image, metaobject, dependent));
    return NIL;
  },
);

const mapDependents = defineStep(
  dependents,
  "situ:map-dependents",
  onMetaobject,
  "metaobject function",
  (image, metaobject, visit) => {
    for (const dependent of dependentsOf(image).get(metaobject) ?? []) image.toFunction(visit)(dependent);
    return NIL;
  },
);

defineGeneric(dependents, "situ:update-dependent", "metaobject dependent &rest initargs");

export function updateDependents(image: Image, metaobject: Value, initargs: readonly Value[]): void {
  const update = (dependent: Value): Value => image.call("situ:update-dependent", metaobject, dependent, ...initargs);
  mapDependents(image, metaobject, update);
}
