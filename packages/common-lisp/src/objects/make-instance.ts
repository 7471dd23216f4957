// `make-instance`. What it must do for one class and one sequence of initarg names is worked out once, as a
// constructor. A call whose initarg names are constants goes straight to its constructor.

import { type LispFunction, lisp, listItems, type Signature, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { argumentNames, GeneratedCode, type Image, imageState } from "@situ-lisp/runtime/internal";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { asClass } from "./arguments.ts";
import { designatedClass, findClass, libraryClass } from "./classes.ts";
import { defineGeneric, defineMethod } from "./declarations.ts";
import { type Constructor, directConstructor, interleave } from "./direct-constructors.ts";
import { cacheOwners } from "./generic-functions.ts";
import { hasAddedMethods } from "./hooks.ts";
import {
  checkInitargs,
  ensureFinalized,
  methodsOf,
  specialAllocator,
  standardGeneric,
  validInitargs,
} from "./initialization.ts";
import type { Method } from "./methods.ts";
import { Instance, type Layout, LispClass } from "./model.ts";

export const instanceCreation = new Section();

const ALLOW_OTHER_KEYS = symbol(":allow-other-keys");
const MAKE_INSTANCE = symbol("make-instance");
const INITIALIZE_INSTANCE = symbol("initialize-instance");
const ALLOCATE_INSTANCE = symbol("allocate-instance");

/** More sequences of names than this for one class are not worth searching. */
const mostConstructors = 16;

class Constructors {
  readonly byClass = new Map<LispClass, { readonly names: readonly Value[]; readonly construct: Constructor }[]>();
  /** Goes up whenever a constructor might be out of date. */
  version = 0;

  forget(): void {
    this.byClass.clear();
    this.version++;
  }
}

const constructors = imageState((image: Image): Constructors => {
  const made = new Constructors();
  for (const name of ["make-instance", "allocate-instance", "initialize-instance", "shared-initialize"])
    standardGeneric(image, name).dependents.add(made);
  return made;
});

/**
 * The protocol of CLHS 7.1.7, step by step. Without `valid` the initargs are known to be; with `layout`, the instance
 * is an ordinary one that the standard method would allocate.
 */
function generalConstructor(
  image: Image,
  target: LispClass,
  names: readonly Value[],
  valid: Signature | undefined,
  layout: Layout | undefined,
): Constructor {
  const defaults = target.defaultInitargs.filter(({ name }) => !names.includes(name));
  const initialize = image.cell(INITIALIZE_INSTANCE);
  return {
    throwsFaults: true,
    run(_: Value, ...values: Value[]): Value {
      const initargs = interleave(names, values);
      for (const initarg of defaults) initargs.push(initarg.name, initarg.function());
      if (valid !== undefined) checkInitargs(target, valid, initargs);
      const instance = layout === undefined ? image.call(ALLOCATE_INSTANCE, target, ...initargs) : new Instance(layout);
      initialize.entry(instance, ...initargs);
      image.valueCount = 1;
      return instance;
    },
  };
}

function isAfter({ qualifiers }: Method): boolean {
  return qualifiers.length === 1 && qualifiers[0] === symbol(":after");
}

function makeConstructor(image: Image, target: LispClass, given: readonly Value[]): Constructor {
  ensureFinalized(image, target);
  const allocating = methodsOf(image, "allocate-instance", target);
  const initializing = standardGeneric(image, "initialize-instance").methodsFor([target], []);
  const sharing = standardGeneric(image, "shared-initialize").methodsFor(
    [target, libraryClass(image, "symbol")],
    [undefined, T],
  );
  const valid = validInitargs(target, [
    ...methodsOf(image, "make-instance", target),
    ...allocating,
    ...initializing,
    ...sharing,
  ]);
  const defaults = target.defaultInitargs.filter(({ name }) => !given.includes(name));
  const names = [...given, ...defaults.map(({ name }) => name)];
  const layout = target.instanceLayout;
  const isOrdinary =
    (target.kind === "standard" || target.kind === "condition") &&
    specialAllocator(image, target) === undefined &&
    allocating.every(({ isFromLibrary }) => isFromLibrary);
  const isValid = (name: Value): boolean =>
    name instanceof LispSymbol &&
    name !== ALLOW_OTHER_KEYS &&
    (valid.allowOtherKeys || valid.keys?.includes(name) === true);
  const hasOnlyAfterMethods = (methods: readonly Method[]): boolean => {
    const others = methods.filter((method: Method) => !isAfter(method));
    return others.length === 1 && others[0].isFromLibrary;
  };
  if (
    !(
      isOrdinary &&
      layout.hookedSlots.length === 0 &&
      names.every(isValid) &&
      [initializing, sharing].every(hasOnlyAfterMethods)
    )
  )
    return generalConstructor(
      image,
      target,
      given,
      names.every(isValid) ? undefined : valid,
      isOrdinary ? layout : undefined,
    );
  return directConstructor(image, {
    layout,
    names,
    defaults: defaults.map((initarg) => initarg.function),
    afterSharing: sharing.filter(isAfter).reverse(),
    afterInitializing: initializing.filter(isAfter).reverse(),
  });
}

function sameItems(a: readonly Value[], b: readonly Value[]): boolean {
  let index = 0;
  while (index < a.length && a[index] === b[index]) index++;
  return index === a.length && index === b.length;
}

function findConstructor(image: Image, target: LispClass, names: readonly Value[]): Constructor {
  const cache = constructors(image);
  const known = cache.byClass.get(target) ?? [];
  for (const entry of known) if (sameItems(entry.names, names)) return entry.construct;
  const construct = makeConstructor(image, target, names);
  cache.byClass.set(target, [{ names, construct }, ...known.slice(0, mostConstructors - 1)]);
  cacheOwners(image).add(cache);
  return construct;
}

defineGeneric(instanceCreation, "make-instance", "class &rest initargs &key &allow-other-keys");

function instantiate(image: Image, target: LispClass, initargs: readonly Value[]): Value {
  const names: Value[] = [];
  const operands: Value[] = [target];
  for (let index = 0; index < initargs.length; index += 2) {
    names.push(initargs[index]);
    operands.push(initargs[index + 1]);
  }
  return findConstructor(image, target, names).run(...operands);
}

defineMethod(instanceCreation, "make-instance", ["symbol"], "class &rest initargs", (image, name, initargs) => {
  const target = designatedClass(image, name);
  if (!hasAddedMethods(image, MAKE_INSTANCE)) return instantiate(image, target, initargs);
  return image.valuesOf(image.call(MAKE_INSTANCE, target, ...initargs));
});

defineMethod(instanceCreation, "make-instance", ["class"], "class &rest initargs", (image, target, initargs) =>
  instantiate(image, asClass(target), initargs),
);

/** The constructor for a call of `make-instance`, unless the call must go through the generic function. */
function shortcut(image: Image, designator: Value, names: readonly Value[]): Constructor | undefined {
  const target = designator instanceof LispSymbol ? findClass(image, designator) : designator;
  if (!(target instanceof LispClass && target.finalized)) return undefined;
  const methods = [...methodsOf(image, "make-instance", designator), ...methodsOf(image, "make-instance", target)];
  return methods.every(({ isFromLibrary }) => isFromLibrary) ? findConstructor(image, target, names) : undefined;
}

/** By then the constructor has been compiled. */
const callsUntilGenerated = 1000;

/** What one call site calls, with the class or its name and then the values of the initargs. */
function siteFunction(image: Image, names: readonly Value[]): LispFunction {
  const known = new Map<Value, Constructor>();
  let cache: Constructors | undefined;
  let version = -1;
  let lastDesignator: Value | undefined;
  let construct: Constructor | undefined;
  /** The calls in a row that have had the same constructor. */
  let calls = 0;
  const link = (designator: Value): void => {
    cache ??= constructors(image);
    if (version !== cache.version) {
      known.clear();
      site.translation = null;
    }
    construct = known.get(designator) ?? shortcut(image, designator, names);
    if (construct !== undefined) known.set(designator, construct);
    lastDesignator = construct && designator;
    version = cache.version;
    calls = 0;
  };
  /** All sites share the code of `site`, so V8 cannot see from there which constructor one has. */
  const generate = (): LispFunction | undefined => {
    const code = new GeneratedCode(image);
    const args = argumentNames(names.length + 1);
    return code.compile(
      args,
      `return a0 === ${code.refer(lastDesignator)} && ${code.refer(cache)}.version === ${version}
         ? ${code.refer(construct)}.run(${args.join(", ")}) : ${code.refer(site)}(${args.join(", ")});`,
    );
  };
  const general = (designator: Value, ...values: Value[]): Value =>
    image.call(MAKE_INSTANCE, designator, ...interleave(names, values));
  const site: LispFunction = function (designator: Value): Value {
    try {
      if (designator !== lastDesignator || version !== cache?.version) link(designator);
      if (calls < callsUntilGenerated && ++calls === callsUntilGenerated && construct?.throwsFaults === false)
        site.translation ??= generate() ?? null;
      // biome-ignore lint/complexity/noArguments: a rest parameter would allocate on every call.
      return Reflect.apply(construct?.run ?? general, undefined, arguments);
    } catch (thrown: unknown) {
      return image.recover(thrown);
    }
  };
  site.translation = null;
  return site;
}

instanceCreation.defineFunction("%instance-maker", "initarg-names", (image, names) =>
  siteFunction(image, listItems(names)),
);

instanceCreation.defineTransform("make-instance", "class &rest initargs", (_, target, initargs) => {
  const names = initargs.filter((_, index: number) => index % 2 === 0).map(literalValue);
  const symbols = names.filter((each) => each instanceof LispSymbol);
  if (symbols.length < names.length || initargs.length % 2 !== 0) return undefined;
  const values = initargs.filter((_, index: number) => index % 2 === 1);
  return lisp`(funcall (load-time-value (%instance-maker '(${symbols})) t) ${target} ${values})`;
});
