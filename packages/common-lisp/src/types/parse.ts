// From a type specifier to a type (CLHS 4.2.3).

import { isInteger, isProperList, listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import {
  baseCharacterElements,
  baseCharacterLimit,
  bitElements,
  Cons,
  characterCodeLimit,
  type ElementType,
  elementTypes,
  generalElements,
  holdsCharacters,
  LispSymbol,
  simpleError,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { notedCondition } from "../conditions/noted-conditions.ts";
import { findClass, libraryClass, notedClasses } from "../objects/classes.ts";
import { LispClass } from "../objects/model.ts";
import { isCertainSubtype, upgrade } from "./algebra.ts";
import { derivedTypes, endlessType, typeDepthLimit } from "./derived-types.ts";
import { ANY, fixnums, malformedType, realTypeParsers } from "./real-types.ts";
import {
  atomsOf,
  complement,
  type Dimensions,
  everything,
  intersection,
  member,
  nothing,
  type Type,
  union,
} from "./type-tree.ts";

/** A class, the expander of a `deftype`, or nothing. */
export type TypeMeaning = LispClass | ((specifier: Value) => Value) | undefined;

export function meaningOfName(image: Image, name: LispSymbol): TypeMeaning {
  return findClass(image, name) ?? image.definitions.get(derivedTypes, name) ?? notedCondition(image, name);
}

const arrayRankBound = 2 ** 16;

function characters(start: number, end: number): Type {
  return { kind: "characters", start, end };
}

const atomicTypes: Readonly<Record<string, (parser: TypeParser) => Type>> = {
  t: () => everything,
  nil: () => nothing,
  null: () => member(NIL),
  boolean: () => member(NIL, T),
  symbol: () => ({ kind: "symbol", keywordsOnly: false }),
  keyword: () => ({ kind: "symbol", keywordsOnly: true }),
  atom: (parser) => complement(parser.named("cons")),
  list: (parser) => union(parser.named("cons"), member(NIL)),
  sequence: (parser) => union(parser.named("list"), parser.named("vector"), parser.instancesOf("sequence")),
  number: (parser) => union(parser.named("real"), parser.named("complex")),
  bignum: (parser) => intersection(parser.named("integer"), complement(fixnums)),
  character: () => characters(0, characterCodeLimit),
  "base-char": () => characters(0, baseCharacterLimit),
  "extended-char": () => characters(baseCharacterLimit, characterCodeLimit),
  "standard-char": () => union(characters(10, 11), characters(32, 127)),
  "compiled-function": (parser) => parser.named("function"),
};

interface CompoundSyntax {
  readonly fewest: number;
  readonly most: number;
  /** Whether the name alone is a type specifier too. */
  readonly abbreviates: boolean;
  parse(parser: TypeParser, args: readonly Value[], specifier: Value): Type;
}

function abbreviating(most: number, parse: CompoundSyntax["parse"]): CompoundSyntax {
  return { fewest: 0, most, abbreviates: true, parse };
}

function listOnly(fewest: number, most: number, parse: CompoundSyntax["parse"]): CompoundSyntax {
  return { fewest, most, abbreviates: false, parse };
}

function parseSize(size: Value, specifier: Value): number | undefined {
  if (size === ANY) return undefined;
  if (isInteger(size) && size >= 0) return Number(size);
  throw malformedType(specifier);
}

function parseDimensions(dimensions: Value, specifier: Value): Dimensions | undefined {
  if (isProperList(dimensions)) return listItems(dimensions).map((size: Value) => parseSize(size, specifier));
  const rank = parseSize(dimensions, specifier);
  if (rank !== undefined && rank > arrayRankBound) throw malformedType(specifier);
  return rank === undefined ? undefined : new Array<undefined>(rank).fill(undefined);
}

function arrays(simpleOnly: boolean): CompoundSyntax {
  return abbreviating(2, (parser, [element = ANY, dimensions = ANY], specifier) =>
    parser.array(simpleOnly, element, parseDimensions(dimensions, specifier)),
  );
}

function vectors(simpleOnly: boolean, elements: readonly ElementType[]): CompoundSyntax {
  return abbreviating(1, (_, [size = ANY], specifier) => {
    return { kind: "array", simpleOnly, elements, dimensions: [parseSize(size, specifier)] };
  });
}

const stringElements = elementTypes.filter(holdsCharacters);

const compoundTypes: Readonly<Record<string, CompoundSyntax>> = {
  and: listOnly(0, Infinity, (parser, args) => intersection(...args.map((each: Value) => parser.parse(each)))),
  or: listOnly(0, Infinity, (parser, args) => union(...args.map((each: Value) => parser.parse(each)))),
  not: listOnly(1, 1, (parser, [type]) => complement(parser.parse(type))),
  member: listOnly(0, Infinity, (_, objects) => member(...objects)),
  eql: listOnly(1, 1, (_, [object]) => member(object)),
  satisfies: listOnly(1, 1, (_, [predicate], specifier) => {
    if (predicate instanceof LispSymbol) return { kind: "satisfies", predicate };
    throw malformedType(specifier);
  }),
  values: listOnly(0, Infinity, (_, __, specifier) => {
    throw simpleError`${specifier} describes multiple values, so it cannot be the type of an object.`;
  }),
  cons: abbreviating(2, (parser, [car, cdr]) => ({ kind: "cons", car: parser.part(car), cdr: parser.part(cdr) })),
  complex: abbreviating(1, (parser, [part = ANY]) => parser.complex(part)),
  function: abbreviating(2, (parser, args, specifier) => {
    const functions = parser.defined(symbol("function"), symbol("function"));
    return args.every((each: Value) => each === ANY)
      ? functions
      : intersection(functions, { kind: "signature", specifier });
  }),
  array: arrays(false),
  "simple-array": arrays(true),
  vector: abbreviating(2, (parser, [element = ANY, size = ANY], specifier) =>
    parser.array(false, element, [parseSize(size, specifier)]),
  ),
  "simple-vector": vectors(true, [generalElements]),
  "bit-vector": vectors(false, [bitElements]),
  "simple-bit-vector": vectors(true, [bitElements]),
  string: vectors(false, stringElements),
  "simple-string": vectors(true, stringElements),
  "base-string": vectors(false, [baseCharacterElements]),
  "simple-base-string": vectors(true, [baseCharacterElements]),
};

function bySymbol<Entry>(table: Readonly<Record<string, Entry>>): ReadonlyMap<Value, Entry> {
  return new Map(Object.entries(table).map(([name, entry]) => [symbol(name), entry]));
}

const atomicByName = bySymbol(atomicTypes);
const compoundByName = bySymbol(compoundTypes);

function isPrimitiveName(name: Value): boolean {
  return atomicByName.has(name) || compoundByName.has(name) || realTypeParsers.has(name);
}

/** Whether a symbol is the name of a type, or one that a compound specifier can start with. */
export function isTypeName(image: Image, name: LispSymbol): boolean {
  return (
    isPrimitiveName(name) || (meaningOfName(image, name) ?? image.definitions.get(notedClasses, name)) !== undefined
  );
}

export class TypeParser {
  /** The names that were looked up. The result holds for as long as they mean the same. */
  readonly dependencies: { readonly name: LispSymbol; readonly meaning: TypeMeaning }[] = [];
  private depth = 0;

  constructor(private readonly image: Image) {}

  parse(specifier: Value): Type {
    if (specifier instanceof LispClass) return this.ofClass(specifier);
    if (++this.depth > typeDepthLimit) throw endlessType(specifier);
    const type = this.parseNamed(specifier);
    this.depth--;
    return type;
  }

  named(spelling: string): Type {
    return this.parse(symbol(spelling));
  }

  /** The standard objects that inherit from a built-in class. */
  instancesOf(spelling: string): Type {
    return intersection({ kind: "class", class: libraryClass(this.image, spelling) }, this.named("standard-object"));
  }

  /** An argument that may be left unspecified. */
  part(specifier: Value = ANY): Type {
    return specifier === ANY ? everything : this.parse(specifier);
  }

  array(simpleOnly: boolean, element: Value, dimensions: Dimensions | undefined): Type {
    const any: Type = { kind: "array", simpleOnly, elements: elementTypes, dimensions };
    if (element === ANY) return any;
    const type = this.parse(element);
    const elements = upgrade(this.image, type);
    const missing = atomsOf(type).find(({ kind }: Type) => kind === "undefined");
    // Until the element type is defined, there is no telling what it upgrades to.
    if (missing !== undefined && elements === generalElements) return intersection(any, missing);
    return { ...any, elements: [elements] };
  }

  complex(specifier: Value): Type {
    const part = this.part(specifier);
    if (specifier === ANY || isCertainSubtype(this.image, part, this.named("real"))) return { kind: "complex", part };
    throw simpleError`${specifier} cannot be the type of a complex number's parts, because it is not a subtype of REAL.`;
  }

  /** The type that a program, or another chapter, has defined. */
  defined(name: LispSymbol, specifier: Value): Type {
    const meaning = meaningOfName(this.image, name);
    this.dependencies.push({ name, meaning });
    if (meaning === undefined) return { kind: "undefined", specifier };
    if (!(meaning instanceof LispClass))
      return this.parse(meaning(specifier instanceof Cons ? specifier : new Cons(name, NIL)));
    if (specifier instanceof Cons) throw malformedType(specifier);
    return this.ofClass(meaning);
  }

  private ofClass(found: LispClass): Type {
    const { name } = found;
    const primitive = name instanceof LispSymbol && name !== symbol("function") && isPrimitiveName(name);
    return primitive && findClass(this.image, name) === found ? this.parse(name) : { kind: "class", class: found };
  }

  private parseNamed(specifier: Value): Type {
    if (specifier instanceof Cons && !isProperList(specifier)) throw malformedType(specifier);
    const [head, ...args] = specifier instanceof Cons ? listItems(specifier) : [specifier];
    if (!(head instanceof LispSymbol) || head === ANY) throw malformedType(specifier);
    if (!isPrimitiveName(head)) return this.defined(head, specifier);
    const compound = compoundByName.get(head);
    if (compound !== undefined) {
      const fits = args.length >= compound.fewest && args.length <= compound.most;
      if (specifier instanceof Cons ? fits : compound.abbreviates) return compound.parse(this, args, specifier);
    }
    const type = realTypeParsers.get(head)?.(args, specifier) ?? atomicByName.get(specifier)?.(this);
    if (type === undefined) throw malformedType(specifier);
    return type;
  }
}
