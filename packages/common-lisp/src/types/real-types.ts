// The specifiers of sets of reals. They need no definitions, so the compiler can parse them too.
import { isInteger, makeInteger, NIL, type Real, symbol, type Value } from "@situ-lisp/reader";
import {
  approximate,
  Cons,
  DoubleFloat,
  doubleFormat,
  type Fault,
  isRational,
  isReal,
  mostNegativeFixnum,
  SingleFloat,
  simpleError,
  singleFormat,
} from "@situ-lisp/reader/internal";
import type { Bound, RealKind, TypeOf } from "./type-tree.ts";

export const ANY = symbol("*");

export function malformedType(specifier: Value): Fault {
  return simpleError`${specifier} is not a well-formed type specifier.`;
}

export function realKindOf(value: Value): RealKind | undefined {
  if (isInteger(value)) return "integer";
  if (value instanceof DoubleFloat) return "double-float";
  if (value instanceof SingleFloat) return "single-float";
  return isRational(value) ? "ratio" : undefined;
}

type Reals = TypeOf<"reals">;
type RealsParser = (args: readonly Value[], specifier: Value) => Reals;

function integers(low: bigint | undefined, high: bigint | undefined): Reals {
  const bound = (value: bigint | undefined): Bound | undefined =>
    value === undefined ? undefined : { value: makeInteger(value), exclusive: false };
  return { kind: "reals", kinds: ["integer"], low: bound(low), high: bound(high) };
}

/** `convert` gives the bound that an argument stands for, if it may be one. */
function interval(kinds: readonly RealKind[], convert: (bound: Real) => Real | undefined): RealsParser {
  return (args, specifier) => {
    const parseBound = (written: Value = ANY): Bound | undefined => {
      if (written === ANY) return undefined;
      const limit = written instanceof Cons && written.cdr === NIL ? written.car : written;
      const value = isReal(limit) ? convert(limit) : undefined;
      if (value === undefined) throw malformedType(specifier);
      return { value, exclusive: written instanceof Cons };
    };
    if (args.length > 2) throw malformedType(specifier);
    return { kind: "reals", kinds, low: parseBound(args[0]), high: parseBound(args[1]) };
  };
}

function sized(make: (size: bigint) => Reals, unsized: Reals | undefined): RealsParser {
  return ([size = ANY, ...extra], specifier) => {
    const type = size === ANY ? unsized : isInteger(size) && size > 0 ? make(BigInt(size)) : undefined;
    if (type === undefined || extra.length > 0) throw malformedType(specifier);
    return type;
  };
}

function atomic(type: Reals): RealsParser {
  return (_, specifier) => {
    if (specifier instanceof Cons) throw malformedType(specifier);
    return type;
  };
}

export const fixnums: Reals = integers(BigInt(mostNegativeFixnum), BigInt(Number.MAX_SAFE_INTEGER));

const singles = interval(["single-float"], (bound) => new SingleFloat(approximate(bound, singleFormat)));
const doubles = interval(["double-float"], (bound) => new DoubleFloat(approximate(bound, doubleFormat)));

const parsers: Readonly<Record<string, RealsParser>> = {
  real: interval(["integer", "ratio", "single-float", "double-float"], (bound) => bound),
  rational: interval(["integer", "ratio"], (bound) => bound),
  integer: interval(["integer"], (bound) => (isInteger(bound) ? bound : undefined)),
  float: interval(["single-float", "double-float"], (bound) => bound),
  "short-float": singles,
  "single-float": singles,
  "double-float": doubles,
  "long-float": doubles,
  ratio: atomic({ kind: "reals", kinds: ["ratio"], low: undefined, high: undefined }),
  fixnum: atomic(fixnums),
  bit: atomic(integers(0n, 1n)),
  mod: sized((size) => integers(0n, size - 1n), undefined),
  "unsigned-byte": sized((size) => integers(0n, (1n << size) - 1n), integers(0n, undefined)),
  "signed-byte": sized(
    (size) => integers(-(1n << (size - 1n)), (1n << (size - 1n)) - 1n),
    integers(undefined, undefined),
  ),
};

/** By the symbol that the specifier is or starts with. */
export const realTypeParsers: ReadonlyMap<Value, RealsParser> = new Map(
  Object.entries(parsers).map(([name, parser]) => [symbol(name), parser]),
);
