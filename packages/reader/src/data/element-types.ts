// The types that arrays are specialised to, in the order that upgrading tries them.

import { type ElementType, generalElements } from "./arrays.ts";
import { bitElements } from "./bit-vectors.ts";
import {
  doubleElements,
  type IntegerElementType,
  integerElements,
  octetElements,
  singleElements,
} from "./number-vectors.ts";
import { baseCharacterElements, characterElements, nilElements } from "./strings.ts";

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
];

/** Subtypes come first, so a type upgrades to the first of these that contains it. */
export const elementTypes: readonly ElementType[] = [
  nilElements,
  ...integerElementTypes,
  baseCharacterElements,
  characterElements,
  singleElements,
  doubleElements,
  generalElements,
];
