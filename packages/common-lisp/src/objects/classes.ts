// Finding classes, by name and by instance. The model is in model.ts, reading and writing slots in slots.ts, and
// the way for a section to declare classes, generic functions and methods in declarations.ts.

import { lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Character,
  Cons,
  DoubleFloat,
  GeneralVector,
  LispObject,
  LispSymbol,
  Namespace,
  Nil,
  Ratio,
  SimpleString,
  SingleFloat,
  simpleError,
} from "@situ-lisp/reader/internal";
import {
  type Image,
  imageState,
  makeFunction,
  makeHashTable,
  Structure,
  type StructureLayout,
  structureLayouts,
} from "@situ-lisp/runtime/internal";
import { makeDeferredClass } from "../system-construction/deferred-definitions.ts";
import { computePrecedenceList, inherit } from "./inheritance.ts";
import { EqlSpecializer } from "./methods.ts";
import { type ClassKind, DirectSlot, Instance, type Layout, LispClass, type SlotProperties } from "./model.ts";

/** Names are spelled as for `symbol`. */
export interface SlotDeclaration {
  readonly name: string;
  readonly initargs?: readonly string[];
  /** Without one, the slot starts unbound. */
  readonly initialValue?: Value;
  /** Each becomes a generic function, so no two slots may name the same. */
  readonly readers?: readonly string[];
  /** Such as "(setf name)". */
  readonly writers?: readonly string[];
}

const metaclassKinds = {
  "built-in-class": "built-in",
  "standard-class": "standard",
  "structure-class": "structure",
  "situ:condition-class": "condition",
  "situ:funcallable-standard-class": "standard",
} as const satisfies Record<string, ClassKind>;

export interface ClassDeclaration {
  readonly superclasses: readonly string[];
  readonly metaclass: keyof typeof metaclassKinds;
  readonly slots?: readonly SlotDeclaration[];
}

/** The classes that an image has made or been given, by name. */
export const classes = new Namespace<LispClass>("class");
export const libraryClasses = new Namespace<ClassDeclaration>("library class");
/** Names that the compiler has seen a definition of. They are types, though there may be no class yet. */
export const notedClasses = new Namespace<true>("noted class");

const known = imageState(() => ({
  bySpelling: new Map<string, LispClass>(),
  byLayout: new WeakMap<StructureLayout, LispClass>(),
}));

function directSlot(image: Image, properties: Partial<SlotProperties>): DirectSlot {
  return new DirectSlot(libraryClass(image, "situ:standard-direct-slot-definition").instanceLayout).define(properties);
}

function declaredSlot(image: Image, declaration: SlotDeclaration): DirectSlot {
  const { name, initargs = [], initialValue, readers = [], writers = [] } = declaration;
  const slot = directSlot(image, {
    name: symbol(name),
    initargs: initargs.map(symbol),
    readers: readers.map(symbol),
    writers: writers.map(symbol),
  });
  if (initialValue === undefined) return slot;
  return slot.define({
    initform: lisp`'${initialValue}`,
    initfunction: makeFunction(image, NIL, "", () => initialValue),
  });
}

export function finalizeDirectly(image: Image, target: LispClass): void {
  inherit(image, target, () => libraryClass(image, "situ:standard-effective-slot-definition"));
}

/** For the classes that are made on demand, and so outside the metaobject protocol. */
function completeClass(image: Image, made: LispClass, superclasses: readonly LispClass[]): void {
  made.directSuperclasses = superclasses;
  for (const superclass of superclasses) superclass.directSubclasses.add(made);
  made.precedenceList = computePrecedenceList(made);
  finalizeDirectly(image, made);
}

/** Metaclasses inherit from classes that are their own instances, so they are filled in after all else. */
function makeLibraryClass(image: Image, wanted: LispSymbol): LispClass {
  const unclassified: [LispClass, string][] = [];
  const make = (name: LispSymbol): LispClass => {
    const existing = image.definitions.get(classes, name);
    if (existing !== undefined) return existing;
    const declaration = image.definitions.get(libraryClasses, name);
    if (declaration === undefined) throw new Error(`The library declares no class ${name.name}.`);
    const made = new LispClass(name);
    made.kind = metaclassKinds[declaration.metaclass];
    made.directSlots = (declaration.slots ?? []).map((slot: SlotDeclaration) => declaredSlot(image, slot));
    made.isFromLibrary = true;
    completeClass(image, made, declaration.superclasses.map(symbol).map(make));
    image.definitions.set(classes, name, made);
    unclassified.push([made, declaration.metaclass]);
    return made;
  };
  const result = make(wanted);
  for (const [made, metaclass] of unclassified) made.layout = make(symbol(metaclass)).instanceLayout;
  return result;
}

export function findClass(image: Image, name: LispSymbol): LispClass | undefined {
  const { definitions } = image;
  const found = definitions.get(classes, name);
  if (found !== undefined) return found;
  const layout = definitions.get(structureLayouts, name);
  if (layout !== undefined) return classOfLayout(image, layout);
  if (makeDeferredClass(image, name)) return findClass(image, name);
  return definitions.get(libraryClasses, name) && makeLibraryClass(image, name);
}

/** A class, or the class that a symbol names. */
export function designatedClass(image: Image, designator: Value): LispClass {
  const found = designator instanceof LispSymbol ? findClass(image, designator) : designator;
  if (found instanceof LispClass) return found;
  throw simpleError`There is no class named ${designator}.`;
}

/** A class of the library, by its spelling. It is T if there is none. */
export function libraryClass(image: Image, spelling: string): LispClass {
  const { bySpelling } = known(image);
  let found = bySpelling.get(spelling);
  if (found === undefined) {
    found = findClass(image, symbol(spelling)) ?? libraryClass(image, "t");
    bySpelling.set(spelling, found);
  }
  return found;
}

const eqlSpecializers = imageState(() => makeHashTable("eql"));

export function eqlSpecializer(image: Image, object: Value): EqlSpecializer {
  const existing = eqlSpecializers(image).get(object);
  if (existing instanceof EqlSpecializer) return existing;
  const made = new EqlSpecializer(object);
  eqlSpecializers(image).set(object, made);
  return made;
}

/** What a structure's layout adds so that its slots can be reached by name. Inherited slots come first. */
export interface DescribedSlots {
  readonly slots: readonly { readonly name: LispSymbol; readonly type?: Value }[];
}

function describesSlots(layout: StructureLayout): layout is StructureLayout & DescribedSlots {
  return "slots" in layout;
}

export function classOfLayout(image: Image, layout: StructureLayout): LispClass {
  const { byLayout } = known(image);
  const existing = byLayout.get(layout);
  if (existing !== undefined) return existing;
  const { name, parent } = layout;
  const made = new LispClass(name, libraryClass(image, "structure-class").instanceLayout);
  made.kind = "structure";
  made.structureLayout = layout;
  const own = describesSlots(layout) ? layout.slots.slice(parent?.slotCount ?? 0) : [];
  made.directSlots = own.map((slot) => directSlot(image, { name: slot.name, type: slot.type ?? symbol("t") }));
  completeClass(image, made, [parent ? classOfLayout(image, parent) : libraryClass(image, "structure-object")]);
  byLayout.set(layout, made);
  return made;
}

function builtInClassName(value: Value): string {
  if (value instanceof LispObject) return value.typeName;
  if (typeof value === "bigint") return "bignum";
  if (typeof value === "function") return "function";
  return value instanceof Ratio ? "ratio" : "complex";
}

/** The commonest built-in classes, which are told apart without asking an object for the name of its type. */
const commonClasses = [
  "fixnum",
  "cons",
  "null",
  "symbol",
  "simple-string",
  "simple-vector",
  "character",
  "double-float",
  "single-float",
];

/** A place in `commonClasses`, or -1. One load of the constructor is quicker than a row of `instanceof`. */
export function commonClassOf(value: Value): number {
  if (typeof value === "number") return 0;
  switch (value.constructor) {
    case Cons:
      return 1;
    case Nil:
      return 2;
    case LispSymbol:
      return 3;
    case SimpleString:
      return 4;
    case GeneralVector:
      return 5;
    case Character:
      return 6;
    case DoubleFloat:
      return 7;
    case SingleFloat:
      return 8;
    default:
      return -1;
  }
}

/** Finds what dispatch goes by. A generic function keeps its image's at hand. */
export class LayoutFinder {
  private readonly common = commonClasses.map((): Layout | undefined => undefined);
  private readonly builtIn = new Map<string, Layout>();
  private readonly structures: WeakMap<StructureLayout, LispClass>;

  constructor(private readonly image: Image) {
    this.structures = known(image).byLayout;
  }

  /** An instance's layout may be obsolete. */
  of(value: Value): Layout {
    const place = commonClassOf(value);
    if (place < 0) return this.ofOther(value);
    this.common[place] ??= libraryClass(this.image, commonClasses[place]).instanceLayout;
    return this.common[place];
  }

  private ofOther(value: Value): Layout {
    if (value instanceof Instance) return value.layout;
    if (value instanceof Structure)
      return (this.structures.get(value.layout) ?? classOfLayout(this.image, value.layout)).instanceLayout;
    if (typeof value === "function" && value.instance instanceof Instance) return value.instance.layout;
    const name = builtInClassName(value);
    const layout = this.builtIn.get(name);
    return layout === undefined || layout.obsolete ? this.named(name) : layout;
  }

  private named(spelling: string): Layout {
    const layout = libraryClass(this.image, spelling).instanceLayout;
    this.builtIn.set(spelling, layout);
    return layout;
  }
}

export const layoutFinder = imageState((image: Image) => new LayoutFinder(image));

export function layoutOf(image: Image, value: Value): Layout {
  return value instanceof Instance ? value.layout : layoutFinder(image).of(value);
}

export function classOf(image: Image, value: Value): LispClass {
  return layoutOf(image, value).owner;
}
