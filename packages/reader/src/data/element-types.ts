// The types that arrays are specialised to, in the order that upgrading tries them.

import { type ElementType, generalElements } from "./arrays.ts";
import { bitElements } from "./bit-vectors.ts";
import {
  doubleElements,
  fixnumElements,
  type IntegerElementType,
  integerElements,
  octetElements,
  singleElements,
} from "./number-vectors.ts";
import { baseCharacterElements, characterElements, nilElements } from "./strings.ts";
import type { Integer } from "./values.ts";
import { type WordElementType, wordElementTypes } from "./word-vectors.ts";

/** The odd widths are the intersections of signed and unsigned types, which upgrading needs (CLHS 15.1.2.1). */
export const integerElementTypes: readonly IntegerElementType[] = [
  bitElements,
  integerElements(7, false, Uint8Array),
  octetElements,
  integerElements(8, true, Int8Array),
  integerElements(15, false, Uint16Array),
  integerElements(16, false, Uint16Array),
  integerElements(16, true, Int16Array),
  integerElements(31, false, Int32Array),
  integerElements(32, false, Uint32Array),
  integerElements(32, true, Int32Array),
  integerElements(53, false),
  fixnumElements,
];

const integralTypes: readonly (IntegerElementType | WordElementType)[] = [...integerElementTypes, ...wordElementTypes];

/** What a range of integers upgrades to. A bound may be infinite. */
export function elementsForRange(low: Integer, high: Integer): ElementType {
  return integralTypes.find(({ lowest, highest }) => lowest <= low && high <= highest) ?? generalElements;
}

/** Whether the elements are integers that may have over 32 bits. */
export function isWideElementType(type: ElementType): boolean {
  return integralTypes.some((each) => each === type && each.highest >= 2 ** 32);
}

/** Subtypes come first, so a type upgrades to the first of these that contains it. */
export const elementTypes: readonly ElementType[] = [
  nilElements,
  ...integralTypes,
  baseCharacterElements,
  characterElements,
  singleElements,
  doubleElements,
  generalElements,
];
