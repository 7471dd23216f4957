import { type Integer, NIL } from "@situ-lisp/reader";
import { type Codes, errorOf, isTrue, parseIntegerText, stringCodes } from "@situ-lisp/reader/internal";
import { negate } from "@situ-lisp/runtime/internal";
import { anyDigitWeight, asRadix } from "../characters/characters.ts";
import { vectorSpan } from "../sequences/span.ts";
import { asString } from "../strings/designators.ts";
import { Section } from "../support/section.ts";

export const parseInteger = new Section();

const parseError = errorOf("parse-error");

const digitCharacters = "0123456789abcdefghijklmnopqrstuvwxyz";
const plus = 43;
const minus = 45;

/** Passes over Space, Tab, Newline, Page and Return, whatever the readtable says. */
function skipWhitespace(codes: Codes, start: number, end: number): number {
  let index = start;
  while (index < end && (codes[index] === 32 || (codes[index] >= 9 && codes[index] <= 13 && codes[index] !== 11)))
    index++;
  return index;
}

function largeInteger(codes: Codes, start: number, end: number, radix: number): Integer {
  let digits = "";
  for (let index = start; index < end; index++) digits += digitCharacters[anyDigitWeight(codes[index], radix)];
  return parseIntegerText(digits, radix) ?? 0;
}

// Programs often try this on text that is no integer, so its errors are signalled at once, which saves a throw.
parseInteger.defineFunction("parse-integer", "string &key start end radix junk-allowed", (image, string, keys) => {
  const { storage, from, to, start } = vectorSpan(asString(string), keys.start, keys.end);
  const codes = stringCodes(storage);
  const radix = asRadix(keys.radix ?? 10);
  let index = skipWhitespace(codes, from, to);
  const sign = index < to ? codes[index] : 0;
  if (sign === plus || sign === minus) index++;
  const first = index;
  let value = 0;
  for (; index < to; index++) {
    const weight = anyDigitWeight(codes[index], radix);
    if (weight < 0) break;
    value = value * radix + weight;
  }
  const magnitude = Number.isSafeInteger(value) ? value : largeInteger(codes, first, index, radix);
  const integer = index === first ? NIL : sign === minus ? negate(magnitude) : magnitude;
  if (isTrue(keys.junkAllowed)) return [integer, start + index - from];

  index = skipWhitespace(codes, index, to);
  const end = start + index - from;
  if (index < to)
    image.signal(parseError`${string} is not an integer in radix ${radix}: there is junk at index ${end}.`);
  if (integer === NIL) image.signal(parseError`${string} is not an integer: it has no digits.`);
  return [integer, end];
});
