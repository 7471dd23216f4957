// Identity, and conses.
import { eql } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import {
  characterType,
  consType,
  fixnumType,
  functionType,
  integerType,
  isSubtype,
  join,
  kinds,
  listType,
  nullType,
  overlap,
  symbolType,
  type Type,
  typeOfKinds,
} from "../../../types/lattice.ts";
import type { Input } from "../input.ts";
import {
  attempt,
  type Case,
  counts,
  givesAnything,
  givesBoolean,
  type Primitive,
  type PrimitiveTable,
  type Site,
  tagged,
  test,
} from "../operator.ts";
import { typePredicate } from "./comparisons.ts";
import { isFloatFormat } from "./floats.ts";
import { typeOfTest } from "./machine.ts";
import { compareWords } from "./words.ts";

/** The values that `eq`, `eql` and `equal` agree about. */
const identified: Type = [integerType, characterType, symbolType, functionType].reduce(join);

/** Where an operand has nearly always been such a value, one test shows that two different objects are not the same. */
function plainlyDifferent(a: Input, b: Input, plain: Type): Case[] {
  const known = [a, b].find((each: Input) => each.hasFewClasses && isSubtype(each.likely, plain));
  // Any integer will do, and its range would take more tests.
  return known === undefined ? [] : [[known.is(typeOfKinds(known.likely.kinds)), "false"]];
}

/** `further` has the cases for where the two are not the same object, but may still count as the same. */
function equalityPrimitive(further: (site: Site, a: Input, b: Input) => Case[]): Primitive {
  return {
    arity: [2],
    type: (a, b) => (overlap(a, b) ? symbolType : nullType),
    lower(site, a, b) {
      if (isFloatFormat(a.type) && a.type.kinds === b.type.kinds)
        return test([true, `Object.is(${a.float}, ${b.float})`]);
      if (a.isSurely(characterType) && b.isSurely(characterType)) return test([true, `${a.code} === ${b.code}`]);
      const words = a.isSurely(fixnumType) && b.isSurely(fixnumType) ? undefined : compareWords("===", a, b);
      const same = words ?? `${a.tagged} === ${b.tagged}`;
      const suffices = [a, b].some((each: Input) => each.constant instanceof LispSymbol || each.isSurely(identified));
      return suffices ? test([true, same]) : test([same, "true"], ...further(site, a, b));
    },
  };
}

/** Conses and NIL have these fields, and no other object has. */
function listField(field: "car" | "cdr"): Primitive {
  return {
    arity: [1],
    type: givesAnything,
    lower: (_, list) =>
      tagged(list.isSurely(listType) ? [true, `${list.tagged}.${field}`] : attempt(true, `${list.tagged}.${field}`)),
  };
}

/** `cons` is the index of that operand. The result is the first operand, whichever that is. */
function setField(field: "car" | "cdr", cons: 0 | 1): Primitive {
  return {
    arity: [2],
    effect: "write",
    gives: 0,
    type: givesAnything,
    lower: (_, ...operands) =>
      tagged([operands[cons].is(consType), `(${operands[cons].tagged}.${field} = ${operands[1 - cons].tagged})`]),
  };
}

/** Makes conses of its operands. A dotted one ends in the last of them. */
function consing(arity: readonly number[], dotted: boolean): Primitive {
  return {
    arity,
    type: () => consType,
    lower(_, ...operands) {
      const items = operands.map((each: Input) => each.tagged);
      const tail = (dotted ? items.pop() : undefined) ?? "NIL";
      return tagged([true, items.reduceRight((rest: string, item: string) => `new Cons(${item}, ${rest})`, tail)]);
    },
  };
}

const isNull: Primitive = {
  ...typePredicate(nullType),
  observes: false,
  lower: (_, object) => test([true, `!${object.view("test")}`]),
};

export const listPrimitives: PrimitiveTable = {
  eq: equalityPrimitive(() => [[true, "false"]]),
  eql: {
    ...equalityPrimitive(({ refer }, a, b) => [
      ...plainlyDifferent(a, b, join(identified, consType)),
      [true, `typeof ${a.tagged} === "object" && ${refer(eql)}(${a.tagged}, ${b.tagged})`],
    ]),
    observes: true,
  },
  equal: {
    ...equalityPrimitive((_, a, b) => plainlyDifferent(a, b, identified)),
    observes: true,
    // Strings are equal whatever their element types, so disjoint types prove nothing.
    type: givesBoolean,
  },
  not: isNull,
  null: isNull,
  consp: typePredicate(consType),
  atom: {
    arity: [1],
    observes: true,
    type: (a) => typeOfTest(typeOfTest(a, consType), nullType),
    lower: (_, object) => test([true, `!(${object.turnsOutToBe(consType)})`]),
  },
  listp: {
    ...typePredicate(listType),
    lower: (_, object) =>
      test([
        true,
        object.hasFewClasses
          ? `${object.is(listType)}`
          : `${object.tagged} === NIL || ${object.turnsOutToBe(consType)}`,
      ]),
  },
  symbolp: typePredicate(symbolType),
  functionp: typePredicate(functionType),
  endp: {
    arity: [1],
    type: (a) => (a.kinds === kinds.cons ? nullType : symbolType),
    lower: (_, list) => test([list.is(nullType), "true"], [list.is(listType), "false"]),
  },
  identity: { arity: [1], gives: 0, type: givesAnything, lower: () => tagged([true, "NIL"]) },
  car: listField("car"),
  cdr: listField("cdr"),
  "(setf car)": setField("car", 1),
  "(setf cdr)": setField("cdr", 1),
  rplaca: setField("car", 0),
  rplacd: setField("cdr", 0),
  cons: consing([2], true),
  list: consing(counts(1, 16), false),
  "list*": consing(counts(2, 16), true),
};
