// Eql specializers, and the methods that each specializer knows of.
import { car, cdr, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { startsWith, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asMethod, asSpecializer } from "./arguments.ts";
import { designatedClass, eqlSpecializer } from "./classes.ts";
import { defineGenericWithMethod, defineStep } from "./declarations.ts";
import { EqlSpecializer, type Specializer } from "./methods.ts";

export const specializers = new Section();

/** A specializer, a class's name or `(eql object)`. */
export function designatedSpecializer(image: Image, designator: Value): Specializer {
  if (designator instanceof EqlSpecializer) return designator;
  if (startsWith(designator, symbol("eql"))) return eqlSpecializer(image, car(cdr(designator)));
  return designatedClass(image, designator);
}

specializers.defineFunction("situ:intern-eql-specializer", "object", eqlSpecializer);

specializers.defineFunction("situ:eql-specializer-object", "specializer", (_, specializer) => {
  if (specializer instanceof EqlSpecializer) return specializer.object;
  throw typeError(specializer, "situ:eql-specializer");
});

const onSpecializer = ["situ:specializer"];

export const addDirectMethod = defineStep(
  specializers,
  "situ:add-direct-method",
  onSpecializer,
  "specializer method",
  (_, specializer, method) => {
    asSpecializer(specializer).directMethods.add(asMethod(method));
    return NIL;
  },
);

export const removeDirectMethod = defineStep(
  specializers,
  "situ:remove-direct-method",
  onSpecializer,
  "specializer method",
  (_, specializer, method) => {
    asSpecializer(specializer).directMethods.delete(asMethod(method));
    return NIL;
  },
);

defineGenericWithMethod(
  specializers,
  "situ:specializer-direct-methods",
  onSpecializer,
  "specializer",
  (_, specializer) => listOf([...asSpecializer(specializer).directMethods]),
);

defineGenericWithMethod(
  specializers,
  "situ:specializer-direct-generic-functions",
  onSpecializer,
  "specializer",
  (_, specializer) =>
    listOf([
      ...new Set([...asSpecializer(specializer).directMethods].flatMap((method) => asMethod(method).owner ?? [])),
    ]),
);
