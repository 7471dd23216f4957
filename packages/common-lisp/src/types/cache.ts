// Each specifier is parsed once for an image, and again only when it, or the meaning of a name in it, has changed.

import { isNumber, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, type ElementType } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { lastingSpecifier } from "./byte-types.ts";
import type { TypeTest } from "./membership.ts";
import { meaningOfName, TypeParser } from "./parse.ts";
import { malformedType } from "./real-types.ts";
import { atomsOf, type Type } from "./type-tree.ts";

const MEMBER = symbol("member");
const EQL = symbol("eql");

/** The conses of a specifier, but not those of the objects that it lists, each with what it holds now. */
function recordCells(specifier: Value, cells: Map<Cons, Cons>): Map<Cons, Cons> {
  const listsObjects = specifier instanceof Cons && (specifier.car === MEMBER || specifier.car === EQL);
  for (let tail = specifier; tail instanceof Cons && !cells.has(tail); tail = tail.cdr) {
    cells.set(tail, new Cons(tail.car, tail.cdr));
    if (!listsObjects) recordCells(tail.car, cells);
  }
  return cells;
}

/** Whether nothing that a program does can change which objects a type has. */
function isFixed(type: Type): boolean {
  return atomsOf(type).every((atom: Type): boolean => {
    if (atom.kind === "cons") return isFixed(atom.car) && isFixed(atom.cdr);
    if (atom.kind === "member") return atom.objects.every((object: Value) => object === NIL || isNumber(object));
    return atom.kind !== "class";
  });
}

export type Verdict = "yes" | "no" | "unknown";

class ParsedType {
  readonly type: Type;
  readonly isFixed: boolean;
  // What has been worked out from the type, by whoever first needed it.
  test: TypeTest | undefined = undefined;
  declarationTest: TypeTest | undefined = undefined;
  upgraded: ElementType | undefined = undefined;
  /** Whether this is a subtype of other types. */
  verdicts: WeakMap<ParsedType, Verdict> | undefined = undefined;
  private checkedAt = -1;
  private readonly dependencies: TypeParser["dependencies"];
  private readonly cells: readonly (readonly [Cons, Cons])[];

  constructor(image: Image, specifier: Value) {
    const parser = new TypeParser(image);
    this.type = parser.parse(specifier);
    this.isFixed = isFixed(this.type);
    this.dependencies = parser.dependencies;
    this.cells = specifier instanceof Cons ? [...recordCells(specifier, new Map())] : [];
  }

  isCurrent(image: Image, literal: boolean): boolean {
    if (!literal)
      for (const cell of this.cells) if (cell[0].car !== cell[1].car || cell[0].cdr !== cell[1].cdr) return false;
    // An observer must be told of every use of a name.
    if (this.checkedAt === image.definitions.generation && image.observer === undefined) return true;
    for (const { name, meaning } of this.dependencies) if (meaningOfName(image, name) !== meaning) return false;
    this.checkedAt = image.definitions.generation;
    return true;
  }
}

const caches = imageState(() => new WeakMap<object, ParsedType>());

/** A `literal` specifier is a constant of the program, which may not change it. */
export function parseType(image: Image, given: Value, literal: boolean = false): ParsedType {
  const specifier = lastingSpecifier(given) ?? given;
  if (typeof specifier !== "object") throw malformedType(specifier);
  const cache = caches(image);
  let parsed = cache.get(specifier);
  if (parsed === undefined || !parsed.isCurrent(image, literal)) {
    parsed = new ParsedType(image, specifier);
    cache.set(specifier, parsed);
  }
  return parsed;
}
