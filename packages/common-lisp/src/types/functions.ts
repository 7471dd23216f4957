// The dictionary of CLHS 4.4, but for `coerce`.

import { declarationNames } from "@situ-lisp/expander/internal";
import { lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { fromBoolean, makeString, simpleError } from "@situ-lisp/reader/internal";
import { structureLayouts } from "@situ-lisp/runtime/internal";
import { macroLambda } from "../evaluation/destructuring.ts";
import { findClass } from "../objects/classes.ts";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunction, asSymbol } from "../support/arguments.ts";
import { always, nameIn } from "../support/forms.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { parseType } from "./cache.ts";
import { derivedTypes } from "./derived-types.ts";
import { ANY } from "./real-types.ts";
import { subtypep } from "./subtypep.ts";
import { typeOf } from "./type-of.ts";
import { hasDeclaredType, typep } from "./typep.ts";
import { upgradedElementType } from "./upgrading.ts";

export const typeFunctions = new Section();

// Types are defined only globally, so these functions have no use for their environment argument.
typeFunctions.defineFunction("typep", "object type-specifier &optional environment", (image, object, specifier) => {
  return typep(image, object, specifier);
});

/** What is left of a `typep` that has been open coded as far as it can be. */
typeFunctions.defineFunction("%typep", "object type-specifier", (image, object, specifier) => {
  return typep(image, object, specifier, true);
});
typeFunctions.defineFunction("%declared-typep", "object type-specifier", hasDeclaredType);

typeFunctions.defineFunction("subtypep", "type-1 type-2 &optional environment", (image, first, second) => {
  return subtypep(image, first, second).map(fromBoolean);
});

typeFunctions.defineFunction("type-of", "object", typeOf);

typeFunctions.defineFunction("upgraded-array-element-type", "typespec &optional environment", (image, specifier) => {
  return upgradedElementType(image, specifier).specifier();
});

/** A complex number keeps its parts as they are, so every subtype of REAL is its own upgraded type. */
typeFunctions.defineFunction("upgraded-complex-part-type", "typespec &optional environment", (image, specifier) => {
  parseType(image, lisp`(complex ${specifier})`);
  return specifier === ANY ? symbol("real") : specifier;
});

typeFunctions.defineMacro("deftype", "name lambda-list &body body", (_, name, lambdaList, body) => {
  return always(lisp`(%define-type '${name} ${macroLambda("type", nameIn(name, "a type's name"), lambdaList, body)})`);
});

typeFunctions.defineFunction("%define-type", "name expander", (image, written, definition) => {
  const [name, expander] = [asSymbol(written), asFunction(definition)];
  assertUnlocked(image, name, "defined as a type");
  if (image.definitions.get(declarationNames, name))
    throw simpleError`${name} has been proclaimed a declaration, so it cannot be a type.`;
  if (findClass(image, name) !== undefined) {
    image.call("warn", lisp`"The class ~S is being redefined as a derived type."`, name);
    image.definitions.set(structureLayouts, name, undefined);
    image.call("(setf find-class)", NIL, name);
  }
  image.definitions.set(derivedTypes, name, (specifier: Value) => expander(specifier, NIL));
  const documentation = expander.description?.documentation;
  setDocumentation(image, name, symbol("type"), documentation === undefined ? NIL : makeString(documentation));
  return name;
});
