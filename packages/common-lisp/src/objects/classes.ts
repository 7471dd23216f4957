// Finding classes, by name and by instance. The model is in model.ts, reading and writing slots in slots.ts, and
// the way for a section to declare classes, generic functions and methods in declarations.ts.
import {
  Character,
  Cons,
  DoubleFloat,
  GeneralVector,
  LispObject,
  LispSymbol,
  lisp,
  Namespace,
  NIL,
  Ratio,
  SimpleString,
  SingleFloat,
  simpleError,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import {
  type Image,
  imageState,
  makeFunction,
  Structure,
  type StructureLayout,
  structureLayouts,
} from "@situ-lisp/runtime/internal";
import { inherit, setSuperclasses } from "./inheritance.ts";
import { type ClassKind, DirectSlot, type Initializer, Instance, type Layout, LispClass } from "./model.ts";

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

function constantInitializer(image: Image, value: Value): Initializer {
  return { form: lisp`'${value}`, function: makeFunction(image, NIL, "", () => value) };
}

function declaredSlot(image: Image, declaration: SlotDeclaration): DirectSlot {
  const { name, initargs = [], initialValue, readers = [], writers = [] } = declaration;
  return new DirectSlot(symbol(name), {
    initargs: initargs.map(symbol),
    initializer: initialValue === undefined ? undefined : constantInitializer(image, initialValue),
    readers: readers.map(symbol),
    writers: writers.map(symbol),
  });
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
    setSuperclasses(made, declaration.superclasses.map(symbol).map(make));
    inherit(image, made);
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
  made.directSlots = own.map((slot) => new DirectSlot(slot.name, { type: slot.type ?? symbol("t") }));
  setSuperclasses(made, [parent ? classOfLayout(image, parent) : libraryClass(image, "structure-object")]);
  inherit(image, made);
  byLayout.set(layout, made);
  return made;
}

function builtInClassName(value: Exclude<Value, number | Cons>): string {
  if (typeof value === "bigint") return "bignum";
  if (typeof value === "function") return "function";
  if (value instanceof LispSymbol) return value === NIL ? "null" : "symbol";
  if (value instanceof SimpleString) return "simple-string";
  if (value instanceof GeneralVector) return "simple-vector";
  if (value instanceof LispObject) return value.typeName;
  if (value instanceof Character) return "character";
  if (value instanceof DoubleFloat) return "double-float";
  if (value instanceof SingleFloat) return "single-float";
  return value instanceof Ratio ? "ratio" : "complex";
}

/** Finds what dispatch goes by. A generic function keeps its image's at hand. */
export class LayoutFinder {
  private readonly builtIn = new Map<string, Layout>();
  private readonly structures: WeakMap<StructureLayout, LispClass>;
  private fixnum: Layout | undefined = undefined;
  private cons: Layout | undefined = undefined;

  constructor(private readonly image: Image) {
    this.structures = known(image).byLayout;
  }

  /** An instance's layout may be obsolete. */
  of(value: Value): Layout {
    if (typeof value === "number") return this.fixnum ?? this.named("fixnum");
    if (value instanceof Cons) return this.cons ?? this.named("cons");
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
    if (spelling === "fixnum" || spelling === "cons") this[spelling] = layout;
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
