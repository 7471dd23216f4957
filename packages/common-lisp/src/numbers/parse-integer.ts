import { errorOf, isTrue, NIL, parseIntegerText, stringCodes } from "@situ-lisp/reader/internal";
import { anyDigitWeight, asRadix } from "../characters/characters.ts";
import { boundingIndices } from "../sequences/bounds.ts";
import { Section } from "../support/section.ts";

export const parseInteger = new Section();

const parseError = errorOf("parse-error");

/** Space, Tab, Newline, Page and Return, whatever the readtable says. */
const whitespace: readonly number[] = [32, 9, 10, 12, 13];

parseInteger.defineFunction("parse-integer", "string &key start end radix junk-allowed", (_, string, keys) => {
  const codes = stringCodes(string);
  const [start, end] = boundingIndices(keys.start, keys.end, codes.length);
  const radix = asRadix(keys.radix ?? 10);
  let index = start;
  const skipWhitespace = (): void => {
    while (index < end && whitespace.includes(codes[index])) index++;
  };

  skipWhitespace();
  const first = index < end ? String.fromCodePoint(codes[index]) : "";
  let text = first === "+" || first === "-" ? first : "";
  for (index += text.length; index < end; index++) {
    const weight = anyDigitWeight(codes[index], radix);
    if (weight < 0) break;
    text += weight.toString(radix);
  }
  const integer = parseIntegerText(text, radix);
  if (isTrue(keys.junkAllowed)) return [integer ?? NIL, index];

  skipWhitespace();
  if (index < end) throw parseError`${string} is not an integer in radix ${radix}: there is junk at index ${index}.`;
  if (integer === undefined) throw parseError`${string} is not an integer: it has no digits.`;
  return [integer, index];
});
