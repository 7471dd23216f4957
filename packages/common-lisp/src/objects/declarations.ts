// How a section of the library declares classes, generic functions and methods. Each image makes them on first use.

import { type LispFunction, NIL, symbol, type Value } from "@situ-lisp/reader";
import { functionNameValue, lambdaListPattern, Namespace } from "@situ-lisp/reader/internal";
import {
  builtinFunctions,
  deliver,
  type Image,
  type Implementation,
  makeFunction,
  type Result,
} from "@situ-lisp/runtime/internal";
import type { Section } from "../support/section.ts";
import { accessorMethod } from "./accessors.ts";
import { type ClassDeclaration, designatedClass, eqlSpecializer, libraryClass, libraryClasses } from "./classes.ts";
import { GenericFunction } from "./generic-functions.ts";
import { hasAddedMethods } from "./hooks.ts";
import { type LambdaList as ParsedLambdaList, spelledLambdaList } from "./lambda-lists.ts";
import { Method, type MethodBody, type Specializer } from "./methods.ts";

const libraryMethods = new Namespace<readonly ((image: Image) => Method)[]>("library method");

const preparations = new Namespace<(image: Image) => void>("generic function preparation");

/** `prepare` runs when an image makes the generic function. */
export function whenInstantiated(section: Section, spelling: string, prepare: (image: Image) => void): void {
  section.define(preparations, spelling, prepare);
}

/** The spelling of a class's name, or the object of an eql specializer. */
export type SpecializerDeclaration = string | { readonly eql: Value };

/** The slots' readers and writers are declared with it, as generic functions. */
export function defineClass(section: Section, spelling: string, declaration: ClassDeclaration): void {
  section.define(libraryClasses, spelling, declaration);
  for (const [position, { readers = [], writers = [] }] of (declaration.slots ?? []).entries()) {
    for (const accessor of [...readers, ...writers]) {
      const kind = readers.includes(accessor) ? "reader" : "writer";
      defineGeneric(section, accessor, kind === "reader" ? "object" : "new-value object");
      section.append(libraryMethods, accessor, (image: Image): Method => {
        const owner = libraryClass(image, spelling);
        return accessorMethod(image, owner, { kind, slot: owner.directSlots[position] });
      });
    }
  }
}

/** A generic function with the standard method combination. Programs may add methods to it. */
export function defineGeneric(section: Section, spelling: string, lambdaList: string): void {
  const name = symbol(spelling);
  const instantiate = (image: Image): LispFunction => {
    const layout = libraryClass(image, "standard-generic-function").instanceLayout;
    const generic = new GenericFunction(image, layout);
    generic.libraryName = name;
    generic.setLambdaList(spelledLambdaList(lambdaList));
    generic.setName(functionNameValue(name));
    for (const make of image.definitions.get(libraryMethods, name) ?? []) {
      const method = make(image);
      method.isFromLibrary = true;
      generic.addMethod(method);
      for (const specializer of method.specializers) specializer.directMethods.add(method);
    }
    image.definitions.get(preparations, name)?.(image);
    return generic.callable;
  };
  section.define(builtinFunctions, spelling, { lambdaList, instantiate });
}

function libraryMethod(
  image: Image,
  specializers: readonly SpecializerDeclaration[],
  lambdaList: ParsedLambdaList,
  body: MethodBody,
): Method {
  const specializer = (_: unknown, index: number): Specializer => {
    const declared = specializers[index] ?? "t";
    return typeof declared === "string"
      ? designatedClass(image, symbol(declared))
      : eqlSpecializer(image, declared.eql);
  };
  return new Method(libraryClass(image, "standard-method").instanceLayout).define({
    qualifiers: [],
    specializers: Array.from({ length: lambdaList.required }, specializer),
    lambdaList,
    body,
  });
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
    return libraryMethod(image, specializers, parsed, () => run);
  });
}

/** An around method of a generic function of one argument. `next` calls the next method. */
export function defineAroundMethod(
  section: Section,
  spelling: string,
  specializers: readonly SpecializerDeclaration[],
  parameter: string,
  implementation: (image: Image, next: LispFunction, argument: Value) => Result,
): void {
  section.append(libraryMethods, spelling, (image: Image): Method => {
    const body: MethodBody = (next) =>
      makeFunction(image, symbol(spelling), "argument", (_, argument) =>
        implementation(image, next ?? (() => NIL), argument),
      );
    return Object.assign(libraryMethod(image, specializers, spelledLambdaList(parameter), body), {
      qualifiers: [symbol(":around")],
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

/** Calls a generic function of the metaobject protocol, and gives its first value. */
export type Step = (image: Image, ...args: Value[]) => Value;

/**
 * A generic function of the metaobject protocol and its standard method, and the way for the library to call it.
 * Until a program adds a method, that runs the implementation directly, so most images never make the function.
 */
export function defineStep<LambdaList extends string>(
  section: Section,
  spelling: string,
  specializers: readonly SpecializerDeclaration[],
  lambdaList: LambdaList,
  implementation: Implementation<LambdaList>,
): Step {
  const name = symbol(spelling);
  defineGeneric(section, spelling, lambdaList.replace(/&rest initargs$/, "$& &key &allow-other-keys"));
  defineMethod(section, spelling, specializers, lambdaList, implementation);
  return (image: Image, ...args: Value[]): Value => {
    if (hasAddedMethods(image, name)) return image.call(name, ...args);
    return deliver(
      image,
      Reflect.apply(implementation, undefined, lambdaListPattern(lambdaList).match<Image>(name, args, [image])),
    );
  };
}
