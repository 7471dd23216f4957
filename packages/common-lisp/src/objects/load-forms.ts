// How instances get into compiled files (CLHS 3.2.4.4).
import { lisp, listItems, type Value } from "@situ-lisp/reader";
import { LispSymbol, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asClass } from "./arguments.ts";
import { findClass } from "./classes.ts";
import { defineGenericWithMethod, defineMethod } from "./declarations.ts";
import type { LispClass } from "./model.ts";
import { currentLayout, peekSlot } from "./slots.ts";

export const loadForms = new Section();

function classForm(image: Image, target: LispClass): Value {
  const { name } = target;
  if (name instanceof LispSymbol && findClass(image, name) === target) return lisp`(find-class '${name})`;
  throw simpleError`${target} cannot be put in a compiled file, because it has no proper name.`;
}

defineGenericWithMethod(loadForms, "make-load-form", ["class"], "object &optional environment", (image, target) =>
  classForm(image, asClass(target)),
);

for (const root of ["standard-object", "structure-object", "condition"]) {
  defineMethod(loadForms, "make-load-form", [root], "object &optional environment", (_, object) => {
    throw simpleError`${object} cannot be put in a compiled file, because its class has no method of MAKE-LOAD-FORM.`;
  });
}

loadForms.defineFunction(
  "make-load-form-saving-slots",
  "object &key slot-names environment",
  (image, object, { slotNames }) => {
    const { owner, slots } = currentLayout(image, object);
    const names =
      slotNames === undefined ? slots.filter(({ index }) => index >= 0).map(({ name }) => name) : listItems(slotNames);
    const steps = names.map((name: Value): Value => {
      const value = peekSlot(image, object, name);
      return value === undefined
        ? lisp`(slot-makunbound '${object} '${name})`
        : lisp`(setf (slot-value '${object} '${name}) '${value})`;
    });
    return [lisp`(allocate-instance ${classForm(image, owner)})`, lisp`(progn ${steps})`];
  },
);
