// What a type specifier means, with every name resolved. This file holds the tree and its constructors.
import type { LispSymbol, Real, Value } from "@situ-lisp/reader";
import { checkpoint, type ElementType } from "@situ-lisp/reader/internal";
import type { LispClass } from "../objects/model.ts";

/** The reals fall into these four kinds. */
export type RealKind = "integer" | "ratio" | "single-float" | "double-float";

export interface Bound {
  readonly value: Real;
  readonly exclusive: boolean;
}

/** An entry for each axis, undefined where any size will do. */
export type Dimensions = readonly (number | undefined)[];

export type Type =
  | { readonly kind: "and"; readonly types: readonly Type[] }
  | { readonly kind: "or"; readonly types: readonly Type[] }
  | { readonly kind: "not"; readonly type: Type }
  | { readonly kind: "member"; readonly objects: readonly Value[] }
  | {
      readonly kind: "reals";
      readonly kinds: readonly RealKind[];
      readonly low: Bound | undefined;
      readonly high: Bound | undefined;
    }
  | { readonly kind: "complex"; readonly part: Type }
  /** The codes from `start` up to, and not including, `end`. */
  | { readonly kind: "characters"; readonly start: number; readonly end: number }
  | { readonly kind: "symbol"; readonly keywordsOnly: boolean }
  | { readonly kind: "cons"; readonly car: Type; readonly cdr: Type }
  | {
      readonly kind: "array";
      readonly simpleOnly: boolean;
      readonly elements: readonly ElementType[];
      readonly dimensions: Dimensions | undefined;
    }
  /** Any class but those of the kinds above. */
  | { readonly kind: "class"; readonly class: LispClass }
  | { readonly kind: "satisfies"; readonly predicate: LispSymbol }
  /** What a list that starts with FUNCTION says beyond being a function. No object can be tested against it. */
  | { readonly kind: "signature"; readonly specifier: Value }
  | { readonly kind: "undefined"; readonly specifier: Value };

export type TypeOf<Kind extends Type["kind"]> = Extract<Type, { kind: Kind }>;

/** A type about whose members nothing can be deduced. */
export type OpaqueType = TypeOf<"satisfies" | "signature" | "undefined">;

export const everything: Type = { kind: "and", types: [] };
export const nothing: Type = { kind: "or", types: [] };

export function isOpaque(type: Type): type is OpaqueType {
  return type.kind === "satisfies" || type.kind === "signature" || type.kind === "undefined";
}

/** Keeps the order, which matters when a later part is a predicate that needs the earlier ones to hold. */
export function intersection(...parts: readonly Type[]): Type {
  const types = parts.filter((part: Type) => part !== everything);
  if (types.includes(nothing)) return nothing;
  return types.length > 1 ? { kind: "and", types } : (types[0] ?? everything);
}

export function union(...parts: readonly Type[]): Type {
  const types = parts.filter((part: Type) => part !== nothing);
  if (types.includes(everything)) return everything;
  return types.length > 1 ? { kind: "or", types } : (types[0] ?? nothing);
}

export function complement(type: Type): Type {
  if (type === everything) return nothing;
  if (type === nothing) return everything;
  return type.kind === "not" ? type.type : { kind: "not", type };
}

export function member(...objects: readonly Value[]): Type {
  return objects.length === 0 ? nothing : { kind: "member", objects };
}

/** Rebuilds a type with each part that is not an `and`, an `or` or a `not` replaced. `positive` is false under a `not`. */
export function mapAtoms(type: Type, replace: (atom: Type, positive: boolean) => Type, positive: boolean = true): Type {
  if (type.kind === "not") return complement(mapAtoms(type.type, replace, !positive));
  if (type.kind !== "and" && type.kind !== "or") return replace(type, positive);
  checkpoint(type.types.length);
  const parts = type.types.map((part: Type) => mapAtoms(part, replace, positive));
  return type.kind === "and" ? intersection(...parts) : union(...parts);
}

/** The parts that are not an `and`, an `or` or a `not`. */
export function atomsOf(type: Type): Type[] {
  if (type.kind === "not") return atomsOf(type.type);
  return type.kind === "and" || type.kind === "or" ? type.types.flatMap(atomsOf) : [type];
}
