// How a structure keeps a slot. One whose declared type is a float or a word is not boxed.
import { isFloat, isInteger, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { DoubleFloat, SingleFloat, typeError } from "@situ-lisp/reader/internal";
import { highHalf, joinSigned, joinUnsigned, lowHalf } from "../numbers/words.ts";
import type { Representation } from "../tiers/javascript/representations.ts";
import {
  anyType,
  doubleType,
  fixnumType,
  hasType,
  isSubtype,
  signed32,
  signed64,
  singleType,
  type Type,
  unsigned32,
  unsigned64,
} from "../types/lattice.ts";

export interface SlotStorage {
  readonly name: string;
  readonly type: Type;
  readonly representation: Representation;
  specifier(): Value;
  /** The value, from what its field holds, or its two fields. */
  box(first: number, second: number): Value;
}

export const boxedStorage: SlotStorage = {
  name: "any",
  type: anyType,
  representation: "tagged",
  specifier: () => symbol("t"),
  box: (value) => value,
};

const unboxedStorages: readonly SlotStorage[] = [
  {
    name: "single",
    type: singleType,
    representation: "float",
    specifier: () => symbol("single-float"),
    box: (value) => new SingleFloat(value),
  },
  {
    name: "double",
    type: doubleType,
    representation: "float",
    specifier: () => symbol("double-float"),
    box: (value) => new DoubleFloat(value),
  },
  {
    name: "unsigned32",
    type: unsigned32,
    representation: "int32",
    specifier: () => lisp`(unsigned-byte 32)`,
    box: (value) => value >>> 0,
  },
  {
    name: "unsigned64",
    type: unsigned64,
    representation: "pair",
    specifier: () => lisp`(unsigned-byte 64)`,
    box: joinUnsigned,
  },
  {
    name: "signed64",
    type: signed64,
    representation: "pair",
    specifier: () => lisp`(signed-byte 64)`,
    box: joinSigned,
  },
];

/** The engine does not box a small integer, and a fixnum of a wider type than 32 bits is nearly always a small one. */
export function storageFor(type: Type | undefined): SlotStorage {
  if (type === undefined || isSubtype(type, signed32) || (isSubtype(type, fixnumType) && !isSubtype(type, unsigned32)))
    return boxedStorage;
  return unboxedStorages.find((storage: SlotStorage) => isSubtype(type, storage.type)) ?? boxedStorage;
}

export function fieldsOf(index: number, { representation }: SlotStorage): string[] {
  return representation === "pair" ? [`slot${index}`, `slot${index}High`] : [`slot${index}`];
}

/** What the fields of an unboxed slot hold for a value. NIL is what a slot that is left uninitialized is given. */
export function unbox(storage: SlotStorage, value: Value): [first: number, second: number] {
  if (value === NIL) return [0, 0];
  if (!hasType(value, storage.type)) throw typeError(value, storage.specifier());
  return isInteger(value) ? [lowHalf(value), highHalf(value)] : [isFloat(value) ? value.value : 0, 0];
}
