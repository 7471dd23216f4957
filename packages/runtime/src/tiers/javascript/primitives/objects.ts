// Identity, conses, characters and structures.
import { Character, downcase, LispSymbol, type Value } from "@situ-lisp/reader/internal";
import {
  inlineStructureSlots,
  type StructureLayout,
  smallStructureSlots,
  structureLayouts,
} from "../../../objects/structures.ts";
import { all, choose, type Guard, isBetween, isFixnum, type Operand } from "../expressions.ts";
import { type Primitive, type PrimitiveCall, type PrimitiveTable, predicate } from "../primitive.ts";
import { anyType, characterType, consType, integerType, isUnboxed } from "../static-types.ts";

/** Whether `eq`, `eql` and `equal` agree about an operand. */
function hasIdentity(operand: Operand): boolean {
  const { constant, type } = operand;
  return (
    constant instanceof LispSymbol || type.kind === "character" || type.kind === "symbol" || isFixnum(operand) === true
  );
}

function sameness(otherwise: (call: PrimitiveCall, a: Operand, b: Operand) => string | undefined): Primitive {
  return {
    arity: [2],
    open(call, a, b) {
      if (isUnboxed(a.type) && a.type.kind === b.type.kind) return { test: `Object.is(${a.code}, ${b.code})` };
      const further = hasIdentity(a) || hasIdentity(b) ? undefined : otherwise(call, a, b);
      return { test: `${a.object} === ${b.object}${further === undefined ? "" : ` || ${further}`}` };
    },
  };
}

function isCons({ type, object }: Operand): Guard {
  return type.kind === "cons" || `${object} instanceof Cons`;
}

/** Conses and NIL have these fields, and no other object has. */
function listField(field: "car" | "cdr"): Primitive {
  return { arity: [1], open: (call, list) => ({ type: anyType, code: `${list.object}.${field} ?? ${call.general}` }) };
}

function setField(field: "car" | "cdr"): Primitive {
  return {
    arity: [2],
    open: (call, value, cons) => ({
      type: anyType,
      code: choose([[isCons(cons), `(${cons.object}.${field} = ${value.object})`]], call.general),
    }),
  };
}

function replaceField(field: "car" | "cdr"): Primitive {
  return {
    arity: [2],
    open: (call, cons, value) => ({
      type: consType,
      code: choose([[isCons(cons), `(${cons.object}.${field} = ${value.object}, ${cons.object})`]], call.general),
    }),
  };
}

function conses(items: readonly Operand[], tail: string): string {
  return items.reduceRight((rest: string, { object }: Operand) => `new Cons(${object}, ${rest})`, tail);
}

const upTo = (count: number, from: number): number[] =>
  Array.from({ length: count + 1 - from }, (_, index) => index + from);

function isCharacter({ type, object }: Operand): Guard {
  return type.kind === "character" || `${object} instanceof Character`;
}

function codeOf({ constant, object }: Operand): string {
  return constant instanceof Character ? `${constant.code}` : `${object}.code`;
}

function characterComparison(operator: string): Primitive {
  return {
    arity: [2],
    open: (call, a, b) => ({
      test: choose(
        [[all(isCharacter(a), isCharacter(b)), `${codeOf(a)} ${operator} ${codeOf(b)}`]],
        `${call.general} !== NIL`,
      ),
    }),
  };
}

function layoutNamed(call: PrimitiveCall, name: Value | undefined): StructureLayout | undefined {
  return name instanceof LispSymbol ? call.definitions.get(structureLayouts, name) : undefined;
}

function isInstance(call: PrimitiveCall, { object }: Operand, layout: StructureLayout): string {
  const name = call.refer(layout);
  return `((t = ${object}.layout) === ${name} || t?.ancestors?.[${layout.depth}] === ${name})`;
}

/** Reads a slot or, given a value, writes it. */
function accessSlot(
  call: PrimitiveCall,
  structure: Operand,
  name: Operand,
  { constant: index }: Operand,
  value?: Operand,
): string {
  const layout = layoutNamed(call, name.constant);
  if (layout === undefined || typeof index !== "number" || index < 0 || index >= layout.slotCount) return call.general;
  const slot = `${structure.object}.${index < inlineStructureSlots ? `slot${index}` : `moreSlots[${index - inlineStructureSlots}]`}`;
  return `${isInstance(call, structure, layout)} ? ${value === undefined ? slot : `(${slot} = ${value.object})`} : ${call.general}`;
}

const makeStructure: Primitive = {
  arity: upTo(64, 1),
  open(call, name, ...slots) {
    const layout = layoutNamed(call, name.constant);
    if (layout?.slotCount !== slots.length) return undefined;
    const objects = slots.map(({ object }: Operand) => object);
    const small = slots.length <= smallStructureSlots;
    const fields = Array.from(
      { length: small ? smallStructureSlots : inlineStructureSlots },
      (_, index) => objects[index] ?? "NIL",
    );
    const more = small ? "" : `, [${objects.slice(inlineStructureSlots).join(", ")}]`;
    const made = `new ${small ? "SmallStructure" : "LargeStructure"}(${call.refer(layout)}, ${fields.join(", ")}${more})`;
    return { type: anyType, code: `${call.refer(layout)}.replaced ? ${call.general} : ${made}` };
  },
};

export const objectPrimitives: PrimitiveTable = {
  eq: sameness(() => undefined),
  eql: sameness((_, a, b) => `(typeof ${a.object} === "object" && eql(${a.object}, ${b.object}))`),
  equal: sameness((call) => `${call.general} !== NIL`),
  not: predicate(({ object }) => `${object} === NIL`),
  null: predicate(({ object }) => `${object} === NIL`),
  consp: predicate(({ object }) => `${object} instanceof Cons`),
  atom: predicate(({ object }) => `!(${object} instanceof Cons)`),
  listp: predicate(({ object }) => `${object} === NIL || ${object} instanceof Cons`),
  symbolp: predicate(({ object }) => `${object} instanceof LispSymbol`),
  functionp: predicate(({ object }) => `typeof ${object} === "function"`),
  characterp: predicate(({ object }) => `${object} instanceof Character`),
  endp: {
    arity: [1],
    open: (call, { object }) => ({
      test: `${object} === NIL || (${object}.car === undefined && ${call.general} !== NIL)`,
    }),
  },
  identity: { arity: [1], open: (_, object) => object },
  car: listField("car"),
  cdr: listField("cdr"),
  "(setf car)": setField("car"),
  "(setf cdr)": setField("cdr"),
  rplaca: replaceField("car"),
  rplacd: replaceField("cdr"),
  cons: { arity: [2], open: (_, first, rest) => ({ type: consType, code: conses([first], rest.object) }) },
  list: { arity: upTo(16, 1), open: (_, ...items) => ({ type: consType, code: conses(items, "NIL") }) },
  "list*": {
    arity: upTo(16, 2),
    open: (_, ...items) => ({ type: consType, code: conses(items.slice(0, -1), items[items.length - 1].object) }),
  },
  "char=": characterComparison("==="),
  "char/=": characterComparison("!=="),
  "char<": characterComparison("<"),
  "char>": characterComparison(">"),
  "char<=": characterComparison("<="),
  "char>=": characterComparison(">="),
  "char-equal": {
    arity: [2],
    open(call, a, b) {
      const fold = call.refer(downcase);
      const same = `${fold}(${codeOf(a)}) === ${fold}(${codeOf(b)})`;
      return { test: choose([[all(isCharacter(a), isCharacter(b)), same]], `${call.general} !== NIL`) };
    },
  },
  "char-code": {
    arity: [1],
    open: (call, a) => ({ type: integerType(0, 0x10ffff), code: choose([[isCharacter(a), codeOf(a)]], call.general) }),
  },
  "code-char": {
    arity: [1],
    open: (call, a) => ({
      type: characterType,
      code: choose([[isBetween(a, 0, 0x10ffff), `Character.of(${a.code})`]], call.general),
    }),
  },
  "%structure-typep": {
    arity: [2],
    open(call, object, name) {
      const layout = layoutNamed(call, name.constant);
      return (
        layout && {
          test: `${call.refer(layout)}.replaced ? ${call.general} !== NIL : ${isInstance(call, object, layout)}`,
        }
      );
    },
  },
  "%structure-ref": {
    arity: [3],
    open: (call, structure, name, index) => ({ type: anyType, code: accessSlot(call, structure, name, index) }),
  },
  "%structure-set": {
    arity: [4],
    open: (call, value, structure, name, index) => ({
      type: anyType,
      code: accessSlot(call, structure, name, index, value),
    }),
  },
  "%make-structure": makeStructure,
};
