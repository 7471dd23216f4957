// How a section of the library declares classes, generic functions and methods. Each image makes them on first use.
import { functionNameValue, type LispFunction, Namespace, symbol, type Value } from "@situ-lisp/reader/internal";
import { builtinFunctions, type Image, type Implementation, makeFunction } from "@situ-lisp/runtime/internal";
import type { Section } from "../support/section.ts";
import { accessorMethod } from "./accessors.ts";
import { type ClassDeclaration, designatedClass, libraryClass, libraryClasses } from "./classes.ts";
import { GenericFunction } from "./generic-functions.ts";
import { spelledLambdaList } from "./lambda-lists.ts";
import { EqlSpecializer, Method, type Specializer } from "./methods.ts";

const libraryMethods = new Namespace<readonly ((image: Image) => Method)[]>("library method");

/** The spelling of a class's name, or the object of an eql specializer. */
export type SpecializerDeclaration = string | { readonly eql: Value };

/** The slots' readers and writers are declared with it, as generic functions. */
export function defineClass(section: Section, spelling: string, declaration: ClassDeclaration): void {
  section.define(libraryClasses, spelling, declaration);
  for (const { name, readers = [], writers = [] } of declaration.slots ?? []) {
    const slotName = symbol(name);
    for (const accessor of [...readers, ...writers]) {
      const kind = readers.includes(accessor) ? "reader" : "writer";
      defineGeneric(section, accessor, kind === "reader" ? "object" : "new-value object");
      section.append(libraryMethods, accessor, (image: Image) =>
        accessorMethod(image, libraryClass(image, spelling), { kind, slotName }),
      );
    }
  }
}

/** A generic function with the standard method combination. Programs may add methods to it. */
export function defineGeneric(section: Section, spelling: string, lambdaList: string): void {
  const name = symbol(spelling);
  const instantiate = (image: Image): LispFunction => {
    const layout = libraryClass(image, "standard-generic-function").instanceLayout;
    const generic = new GenericFunction(image, layout);
    generic.setLambdaList(spelledLambdaList(lambdaList));
    generic.setName(functionNameValue(name));
    for (const make of image.definitions.get(libraryMethods, name) ?? []) {
      const method = make(image);
      method.isFromLibrary = true;
      generic.addMethod(method);
    }
    return generic.callable;
  };
  section.define(builtinFunctions, spelling, { lambdaList, instantiate });
}

/**
 * A primary method, written like a function of `defineFunction`, of a generic function that any section declares.
 * Required parameters past the end of `specializers` are unspecialized. For example:
 *
 *     defineMethod(section, "print-object", ["restart"], "object stream", (image, object, stream) => ...);
 */
export function defineMethod<LambdaList extends string>(
  section: Section,
  spelling: string,
  specializers: readonly SpecializerDeclaration[],
  lambdaList: LambdaList,
  implementation: Implementation<LambdaList>,
): void {
  section.append(libraryMethods, spelling, (image: Image): Method => {
    const parsed = spelledLambdaList(lambdaList);
    // The generic function checks the keywords, since other methods may accept more.
    const lenient = parsed.keys === undefined ? lambdaList : (`${lambdaList} &allow-other-keys` as LambdaList);
    const run = makeFunction(image, functionNameValue(symbol(spelling)), lenient, implementation);
    const specializer = (_: unknown, index: number): Specializer => {
      const declared = specializers[index] ?? "t";
      return typeof declared === "string" ? designatedClass(image, symbol(declared)) : new EqlSpecializer(declared.eql);
    };
    return new Method(libraryClass(image, "standard-method").instanceLayout).define({
      qualifiers: [],
      specializers: Array.from({ length: parsed.required }, specializer),
      lambdaList: parsed,
      body: () => run,
    });
  });
}

/** A generic function and its first method, which have the same lambda list. */
export function defineGenericWithMethod<LambdaList extends string>(
  section: Section,
  spelling: string,
  specializers: readonly SpecializerDeclaration[],
  lambdaList: LambdaList,
  implementation: Implementation<LambdaList>,
): void {
  defineGeneric(section, spelling, lambdaList);
  defineMethod(section, spelling, specializers, lambdaList, implementation);
}
