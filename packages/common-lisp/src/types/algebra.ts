// Decides whether a type has any objects. A is a subtype of B when (and A (not B)) has none.
//
// Objects fall into disjoint domains, and a type is inhabited if its part in any domain is. Reals and characters
// are intervals (intervals.ts). Objects that a `member` names are tested one by one; taking them out of any other
// domain cannot empty it, as there are always more. Conses and complexes are unions of products. Arrays, symbols and
// instances are expanded, lazily, into clauses of the shape "all of these and none of those".
//
// Opaque types make the answer three-valued, so the question is asked in two modalities: "possibly", for some meaning
// of the opaque types, and "certainly", for every meaning.
import { eql, type Integer, isInteger, isNumber, makeInteger, type Value } from "@situ-lisp/reader";
import {
  baseCharacterElements,
  baseCharacterLimit,
  Character,
  Complex,
  Cons,
  characterCodeLimit,
  characterElements,
  checkpoint,
  doubleElements,
  type ElementType,
  elementsForRange,
  elementTypes,
  generalElements,
  heavyStep,
  integerElementTypes,
  nilElements,
  singleElements,
  wordElementTypes,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { isSubclass } from "../objects/model.ts";
import { classesOverlap } from "./class-overlap.ts";
import { type Line, lines, meetsLine } from "./intervals.ts";
import { makeTest } from "./membership.ts";
import {
  atomsOf,
  type Bound,
  complement,
  type Dimensions,
  everything,
  intersection,
  isOpaque,
  mapAtoms,
  member,
  nothing,
  type RealKind,
  type Type,
  type TypeOf,
  union,
} from "./type-tree.ts";

export type Modality = "possibly" | "certainly";

type Pair = readonly [Type, Type];

function reals(kinds: readonly RealKind[], low?: Integer, high?: Integer): Type {
  const bound = (value: Integer | undefined): Bound | undefined =>
    value === undefined ? undefined : { value, exclusive: false };
  return { kind: "reals", kinds, low: bound(low), high: bound(high) };
}

const rationals = reals(["integer", "ratio"]);
const singles = reals(["single-float"]);
const doubles = reals(["double-float"]);

/** The real and imaginary parts that a complex number can have. */
const complexParts: readonly Pair[] = [
  [rationals, intersection(rationals, complement(member(0)))],
  [singles, singles],
  [doubles, doubles],
];

function consProducts(atom: Type): Pair[] {
  return atom.kind === "cons" ? [[atom.car, atom.cdr]] : [];
}

function complexProducts(atom: Type): Pair[] {
  if (atom.kind !== "member") return atom.kind === "complex" ? [[atom.part, atom.part]] : [];
  const complexes = atom.objects.filter((object: Value) => object instanceof Complex);
  return complexes.map(({ real, imaginary }) => [member(real), member(imaginary)]);
}

function sameSpecifier(a: Value, b: Value): boolean {
  if (a !== b && a instanceof Cons && b instanceof Cons)
    return sameSpecifier(a.car, b.car) && sameSpecifier(a.cdr, b.cdr);
  return eql(a, b);
}

function sameOpaque(a: Type, b: Type): boolean {
  if (a.kind === "satisfies" && b.kind === "satisfies") return a.predicate === b.predicate;
  return a.kind === b.kind && "specifier" in a && "specifier" in b && sameSpecifier(a.specifier, b.specifier);
}

/** An opaque type that stands both under a `not` and outside one, so that no single guess about it is the safe one. */
function findMixedOpaque(type: Type): Type | undefined {
  const [positives, negatives]: Type[][] = [[], []];
  mapAtoms(type, (atom: Type, positive: boolean): Type => {
    if (isOpaque(atom)) (positive ? positives : negatives).push(atom);
    return atom;
  });
  return positives.find((atom: Type) => negatives.some((other: Type) => sameOpaque(atom, other)));
}

/**
 * Whether `holds` is true of some clause of a type's disjunctive normal form, within one domain. `select` gives an
 * atom's part in the domain. A clause only shrinks as it grows, so one that fails is not followed further.
 */
function someClause<Atom>(
  type: Type,
  select: (atom: Type) => readonly Atom[],
  holds: (all: readonly Atom[], none: readonly Atom[]) => boolean,
): boolean {
  const search = (pending: readonly Type[], all: readonly Atom[], none: readonly Atom[]): boolean => {
    checkpoint(heavyStep);
    const agenda = [...pending];
    const [excluded, choices]: [Atom[], Type[]] = [[...none], []];
    for (let next = agenda.pop(); next !== undefined; next = agenda.pop()) {
      const inner = next.kind === "not" ? next.type : undefined;
      if (next.kind === "and") agenda.push(...next.types);
      else if (inner === undefined) next.kind === "or" ? choices.push(next) : choices.unshift(next);
      else if (inner.kind === "or") agenda.push(...inner.types.map(complement));
      else if (inner.kind === "and") choices.push(union(...inner.types.map(complement)));
      else excluded.push(...select(inner));
    }
    if (!holds(all, excluded)) return false;
    const [choice, ...later] = choices;
    if (choices.length === 0) return true;
    if (choice.kind === "or") return choice.types.some((part: Type) => search([...later, part], all, excluded));
    return select(choice).some((atom: Atom) => search(later, [...all, atom], excluded));
  };
  const inDomain = mapAtoms(type, (atom: Type) => (select(atom).length > 0 ? atom : nothing));
  return inDomain !== nothing && search([inDomain], [], []);
}

/** Looks for an array that is as unlike the excluded ones as it can be: each free size is one that they do not name. */
function arraysRemain(all: readonly TypeOf<"array">[], none: readonly TypeOf<"array">[]): boolean {
  let shape: Dimensions | undefined;
  for (const { dimensions } of all) {
    if (dimensions === undefined) continue;
    const known: Dimensions = shape ?? dimensions;
    if (known.length !== dimensions.length) return false;
    shape = known.map((size, axis: number) => size ?? dimensions[axis]);
    if (shape.some((size, axis: number) => (dimensions[axis] ?? size) !== size)) return false;
  }
  const simple = all.some(({ simpleOnly }) => simpleOnly);
  const covers = ({ simpleOnly, dimensions }: TypeOf<"array">): boolean =>
    (simple || !simpleOnly) &&
    (dimensions === undefined ||
      (dimensions.length === shape?.length &&
        shape.every((size, axis: number) => (dimensions[axis] ?? size) === size)));
  const covering = none.filter(covers);
  return elementTypes.some(
    (type: ElementType) =>
      all.every(({ elements }) => elements.includes(type)) && !covering.some(({ elements }) => elements.includes(type)),
  );
}

class InhabitationQuery {
  constructor(
    private readonly image: Image,
    private readonly modality: Modality,
  ) {}

  inhabited(type: Type): boolean {
    if (type === everything || type === nothing) return type === everything;
    const optimistic = this.modality === "possibly";
    const guessed = mapAtoms(type, (atom: Type, positive: boolean) =>
      isOpaque(atom) ? (positive === optimistic ? everything : nothing) : atom,
    );
    const answer = this.inhabitedPlainly(guessed);
    const mixed = answer && optimistic ? findMixedOpaque(type) : undefined;
    if (mixed === undefined) return answer;
    return [everything, nothing].some((meaning: Type) =>
      this.inhabited(mapAtoms(type, (atom: Type) => (sameOpaque(atom, mixed) ? meaning : atom))),
    );
  }

  /** The type has opaque parts only inside conses and complexes. */
  private inhabitedPlainly(type: Type): boolean {
    // An object that no atom names settles it. Failing that, only the domains that an atom names can have any.
    if (mapAtoms(type, () => nothing) === everything) return true;
    const atoms = atomsOf(type);
    const names = (wanted: Type["kind"]): boolean => atoms.some(({ kind }: Type) => kind === wanted);
    const objects = atoms.flatMap((atom: Type) => (atom.kind === "member" ? atom.objects : []));
    return (
      (names("class") && this.hasInstance(type)) ||
      (names("symbol") && this.hasSymbol(type)) ||
      (names("array") && someClause(type, (atom) => (atom.kind === "array" ? [atom] : []), arraysRemain)) ||
      this.hasNamedObject(type, objects) ||
      lines.some((line: Line) => atoms.some(line.touches) && meetsLine(type, line)) ||
      (names("cons") && this.hasPair(type, [everything, everything], consProducts)) ||
      ((names("complex") || objects.some((object: Value) => object instanceof Complex)) &&
        complexParts.some((parts: Pair) => this.hasPair(type, parts, complexProducts)))
    );
  }

  private hasNamedObject(type: Type, named: readonly Value[]): boolean {
    const objects = named.filter((object: Value) => !isNumber(object) && !(object instanceof Character));
    const optimistic = this.modality === "possibly";
    return (
      objects.length > 0 && objects.some(makeTest(this.image, type, (_, positive) => () => positive === optimistic))
    );
  }

  private hasSymbol(type: Type): boolean {
    return someClause(
      type,
      (atom) => (atom.kind === "symbol" ? [atom.keywordsOnly] : []),
      (all, none) => !none.includes(false) && !(all.includes(true) && none.includes(true)),
    );
  }

  private hasInstance(type: Type): boolean {
    return someClause(
      type,
      (atom) => (atom.kind === "class" ? [atom.class] : []),
      (all, none) => classesOverlap(all, none, this.modality === "possibly"),
    );
  }

  /**
   * Divides the first parts of a domain's pairs into cells, each of them inside or outside the first part of every
   * product that the type names. Within a cell, the type is a type of second parts.
   */
  private hasPair(type: Type, [firsts, seconds]: Pair, select: (atom: Type) => readonly Pair[]): boolean {
    const products = new Map(atomsOf(type).map((atom: Type) => [atom, select(atom)]));
    const pairs = [...products.values()].flat();
    const contains = new Map<Pair, boolean>();
    const hasSecond = (optimistic: boolean): boolean => {
      const secondsOf = (atom: Type, positive: boolean): Type => {
        const within = (products.get(atom) ?? []).filter((pair: Pair) => contains.get(pair) ?? positive === optimistic);
        return union(...within.map(([, second]) => second));
      };
      return this.inhabited(intersection(seconds, mapAtoms(type, secondsOf)));
    };
    const search = (cell: Type, index: number): boolean => {
      if (index === pairs.length) return hasSecond(this.modality === "possibly");
      const pair = pairs[index];
      const halves = [pair[0], complement(pair[0])].map((half: Type) => intersection(cell, half));
      const [inside, outside] = halves.map((half: Type) => this.inhabited(half));
      if (inside && outside && !hasSecond(true)) return false;
      // An opaque type can leave neither half certain; then nothing is assumed about this product.
      const choices = inside && outside ? [true, false] : inside || outside ? [inside] : [];
      const narrows = choices.length === 2 || this.modality === "certainly";
      for (const choice of choices) {
        contains.set(pair, choice);
        if (search(narrows ? halves[choice ? 0 : 1] : cell, index + 1)) return true;
      }
      contains.delete(pair);
      return choices.length === 0 && search(cell, index + 1);
    };
    return pairs.length > 0 && search(firsts, 0);
  }
}

export function isInhabited(image: Image, type: Type, modality: Modality): boolean {
  return new InhabitationQuery(image, modality).inhabited(type);
}

export function isCertainSubtype(image: Image, subtype: Type, supertype: Type): boolean {
  if (subtype.kind === "class" && supertype.kind === "class") return isSubclass(subtype.class, supertype.class);
  return subtype === supertype || !isInhabited(image, intersection(subtype, complement(supertype)), "possibly");
}

/** What the specialised arrays can hold, subtypes first. */
const specialisations: readonly (readonly [ElementType, Type])[] = [
  [nilElements, nothing],
  ...integerElementTypes.map((type) => [type, reals(["integer"], type.lowest, type.highest)] as const),
  ...wordElementTypes.map((type) => [type, reals(["integer"], makeInteger(type.lowest), type.highest)] as const),
  [baseCharacterElements, { kind: "characters", start: 0, end: baseCharacterLimit }],
  [characterElements, { kind: "characters", start: 0, end: characterCodeLimit }],
  [singleElements, singles],
  [doubleElements, doubles],
];

/** The first element type that is certain to contain a type (CLHS 15.1.2.1). */
export function upgrade(image: Image, type: Type): ElementType {
  if (type.kind === "reals" && type.kinds.length === 1 && type.kinds[0] === "integer") {
    // The commonest case needs no algebra.
    const [low, high] = [type.low, type.high].map((bound) => (bound?.exclusive ? undefined : bound?.value));
    if (low !== undefined && high !== undefined && isInteger(low) && isInteger(high) && low <= high)
      return elementsForRange(low, high);
  }
  return specialisations.find(([, elements]) => isCertainSubtype(image, type, elements))?.[0] ?? generalElements;
}
