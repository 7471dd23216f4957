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

/** A list, or a simple vector of this element type. */
export type SequenceKind = "list" | ElementType;

/** What a type asks of a new sequence. */
export interface SequenceDemand {
  readonly kind: SequenceKind;
  /** Whether some sequences of the kind are not of the type. */
  readonly needsCheck: boolean;
}

export class ParsedType {
  readonly type: Type;
  readonly isFixed: boolean;
  // What has been worked out from the type, by whoever first needed it.
  test: TypeTest | undefined = undefined;
  declarationTest: TypeTest | undefined = undefined;
  upgraded: ElementType | undefined = undefined;
  demand: SequenceDemand | undefined = undefined;
  /** Whether this is a subtype of other types. */
  verdicts: WeakMap<ParsedType, Verdict> | undefined = undefined;
  private checkedAt = -1;
  private readonly dependencies: TypeParser["dependencies"];
  /** Each cons of the specifier, followed by a copy of it. */
  private readonly cells: Cons[] = [];

  constructor(
    image: Image,
    readonly specifier: Value,
  ) {
    const parser = new TypeParser(image);
    this.type = parser.parse(specifier);
    this.isFixed = isFixed(this.type);
    this.dependencies = parser.dependencies;
    if (specifier instanceof Cons)
      recordCells(specifier, new Map()).forEach((copy: Cons, cell: Cons) => {
        this.cells.push(cell, copy);
      });
  }

  isCurrent(image: Image, literal: boolean): boolean {
    const { cells } = this;
    for (let index = literal ? cells.length : 0; index < cells.length; index += 2)
      if (cells[index].car !== cells[index + 1].car || cells[index].cdr !== cells[index + 1].cdr) return false;
    // An observer must be told of every use of a name.
    return (
      (this.checkedAt === image.definitions.generation && image.observer === undefined) || this.meansTheSame(image)
    );
  }

  private meansTheSame(image: Image): boolean {
    for (const { name, meaning } of this.dependencies) if (meaningOfName(image, name) !== meaning) return false;
    this.checkedAt = image.definitions.generation;
    return true;
  }
}

const recentCount = 8;

class TypeCache {
  private readonly all = new WeakMap<object, ParsedType>();
  /** A loop seldom names more types than this, and to look through them is quicker than to hash. */
  private readonly recent: ParsedType[] = [];
  private oldest = 0;

  find(image: Image, specifier: Value, literal: boolean): ParsedType {
    const { recent } = this;
    let place = 0;
    while (place < recent.length && recent[place].specifier !== specifier) place++;
    return place < recent.length && recent[place].isCurrent(image, literal)
      ? recent[place]
      : this.findAny(image, specifier, literal, place);
  }

  private findAny(image: Image, specifier: Value, literal: boolean, place: number): ParsedType {
    if (typeof specifier !== "object") throw malformedType(specifier);
    let parsed = this.all.get(specifier);
    if (parsed === undefined || !parsed.isCurrent(image, literal)) {
      parsed = new ParsedType(image, specifier);
      this.all.set(specifier, parsed);
    }
    if (place === recentCount) this.oldest = (this.oldest + 1) % recentCount;
    this.recent[place === recentCount ? this.oldest : place] = parsed;
    return parsed;
  }
}

const caches = imageState(() => new TypeCache());

/** A `literal` specifier is a constant of the program, which may not change it. */
export function parseType(image: Image, given: Value, literal: boolean = false): ParsedType {
  return caches(image).find(image, lastingSpecifier(given) ?? given, literal);
}
