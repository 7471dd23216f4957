// Unibyte and multibyte text, and coding systems.

import { listOf, NIL, type Value } from "@situ-lisp/reader";
import { type Codes, GeneralVector, LispSymbol, SimpleString, stringCodes } from "@situ-lisp/reader/internal";
import { imageState } from "@situ-lisp/runtime/internal";
import { asPosition, asRegion, TextBuffer } from "../buffers/buffer.ts";
import { convertRegion, currentBuffer } from "../buffers/current-buffer.ts";
import {
  annotate,
  characterOfByte,
  isMultibyte,
  isRawByte,
  multibyteCodes,
  substringOf,
  unibyteString,
} from "../support/annotations.ts";
import { asCharacter, asFixnum, asString, asSymbol } from "../support/arguments.ts";
import { argsOutOfRange, error, signal } from "../support/errors.ts";
import { type Properties, withProperty } from "../support/property-runs.ts";
import { copiesOf } from "../support/repetition.ts";
import { Section } from "../support/section.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";
import {
  bytesOf,
  type CodingSystem,
  codingSystemNames,
  decodeText,
  encodeText,
  findCodingSystem,
  plainUtf8,
} from "./codecs.ts";

export const coding = new Section();

coding.defineError("coding-system-error", "Invalid coding system");

/** Nil converts nothing. */
export function codingSystemOf(name: Value): CodingSystem {
  const system = findCodingSystem(name === NIL ? "binary" : symbolName(asSymbol(name)));
  if (system === undefined) throw signal("coding-system-error", name);
  return system;
}

function multibyteString(codes: Codes): SimpleString {
  return annotate(new SimpleString(codes), undefined, true);
}

coding.defineFunction(
  "multibyte-string-p",
  "object",
  (_, object) => object instanceof SimpleString && isMultibyte(object),
);
coding.defineFunction("string-bytes", "string", (_, given) => {
  const string = asString(given);
  // Within multibyte text, a raw byte takes two.
  return bytesOf(string).length + Array.from(stringCodes(string)).filter(isRawByte).length;
});

function asByte(value: Value): number {
  if (asFixnum(value) < 0 || asFixnum(value) > 255) throw argsOutOfRange(value, 0, 255);
  return asFixnum(value);
}

coding.defineFunction("unibyte-string", "&rest bytes", (_, bytes) => unibyteString(bytes.map(asByte)));
coding.defineFunction("byte-to-string", "byte", (_, byte) => unibyteString([asByte(byte)]));
coding.defineFunction("unibyte-char-to-multibyte", "byte", (_, byte) => characterOfByte(asByte(byte)));
coding.defineFunction("multibyte-char-to-unibyte", "character", (_, character) => {
  const code = asCharacter(character);
  return code < 256 || isRawByte(code) ? code & 255 : -1;
});

/** Defines a function that gives a string of one kind, which is the string itself if it is of that kind. */
function defineConversion(name: string, multibyte: boolean, convert: (string: SimpleString) => Codes): void {
  coding.defineFunction(name, "string", (_, given) => {
    const string = asString(given);
    return isMultibyte(string) === multibyte
      ? string
      : annotate(new SimpleString(convert(string)), undefined, multibyte);
  });
}

for (const name of ["string-to-multibyte", "string-make-multibyte"])
  defineConversion(name, true, (string) => multibyteCodes(string).slice());
defineConversion("string-as-multibyte", true, (string) => decodeText(stringCodes(string), plainUtf8));
defineConversion("string-as-unibyte", false, bytesOf);
defineConversion("string-make-unibyte", false, (string) =>
  Array.from(stringCodes(string), (code: number) => code & 255),
);
defineConversion("string-to-unibyte", false, (string) => {
  const index = stringCodes(string).findIndex((code: number) => code > 127 && !isRawByte(code));
  if (index >= 0) throw error`Can’t convert the ${index}th character to unibyte`;
  return bytesOf(string);
});

const conversions: Readonly<Record<string, (string: SimpleString, system: Value) => SimpleString>> = {
  encode: (string, system) => unibyteString(encodeText(multibyteCodes(string), codingSystemOf(system))),
  decode: (string, name) => {
    const [system, bytes] = [codingSystemOf(name), bytesOf(string)];
    const codes = decodeText(bytes, system);
    return system.encoding === "raw" ? unibyteString(codes.map((code: number) => code & 255)) : multibyteString(codes);
  },
};

for (const [way, convert] of Object.entries(conversions)) {
  const deliver = (converted: SimpleString, destination: Value): Value => {
    if (!(destination instanceof TextBuffer)) return converted;
    destination.replace(destination.point, destination.point, destination.codesOf(converted));
    return converted.length;
  };
  coding.defineFunction(
    `${way}-coding-string`,
    "string coding-system &optional no-copy buffer",
    (_, string, system, _noCopy, buffer) =>
      system === NIL ? substringOf(asString(string)) : deliver(convert(asString(string), system), buffer),
  );
  coding.defineFunction(
    `${way}-coding-region`,
    "start end coding-system &optional destination",
    (image, start, end, system, destination) => {
      if (destination === NIL) return convertRegion(image, start, end, (text) => convert(text, system));
      const buffer = currentBuffer(image);
      return deliver(convert(buffer.substring(...asRegion(buffer, start, end)), system), destination);
    },
  );
}

coding.defineFunction(
  "coding-system-p",
  "object",
  (_, object) => object === NIL || (object instanceof LispSymbol && findCodingSystem(symbolName(object)) !== undefined),
);
coding.defineFunction("check-coding-system", "coding-system", (_, name) => codingSystemOf(name) && name);
coding.defineFunction("coding-system-base", "coding-system", (_, name) => el(codingSystemOf(name).base));
coding.defineFunction("coding-system-list", "&optional base-only", () => listOf(codingSystemNames.map(el)));
coding.defineFunction("coding-system-eol-type", "coding-system", (_, name) => {
  const [{ base, lineEnd }, kinds] = [codingSystemOf(name), ["unix", "dos", "mac"]];
  return lineEnd === undefined
    ? new GeneralVector(kinds.map((kind: string) => el(`${base}-${kind}`)))
    : kinds.indexOf(lineEnd);
});
for (const name of ["terminal-coding-system", "keyboard-coding-system"])
  coding.defineFunction(name, "&optional terminal", () => el("utf-8-unix"));
coding.defineFunction("coding-system-priority-list", "&optional highest", (_, highest) =>
  highest === NIL ? listOf(codingSystemNames.map(el)) : el("utf-8"),
);

coding.defineFunction("set-buffer-multibyte", "flag", (image, flag) => {
  const buffer = currentBuffer(image);
  if (buffer.isMultibyte === (flag !== NIL)) return flag;
  if (buffer.isNarrowed) throw error`Changing multibyteness in a narrowed buffer`;
  const converted = (to: number): Codes => {
    const codes = buffer.slice(1, to);
    if (flag === NIL) return encodeText(codes, plainUtf8);
    return flag === el("to") ? codes.map(characterOfByte) : decodeText(codes, plainUtf8);
  };
  const point = converted(buffer.point).length + 1;
  buffer.reinterpret(converted(buffer.end), flag !== NIL);
  buffer.point = point;
  return flag;
});
coding.defineFunction("position-bytes", "position", (image, given) => {
  const [buffer, position] = [currentBuffer(image), asPosition(given)];
  return position >= 1 && position <= buffer.text.length + 1 && bytesOf(buffer.substring(1, position)).length + 1;
});
coding.defineFunction("byte-to-position", "byte", (image, byte) => {
  const buffer = currentBuffer(image);
  const bytes = bytesOf(buffer.substring(1, buffer.text.length + 1));
  if (asFixnum(byte) < 1 || asFixnum(byte) > bytes.length + 1) return NIL;
  const startsCharacter = (each: number): boolean => !buffer.isMultibyte || each >> 6 !== 2;
  return bytes.subarray(0, asFixnum(byte)).filter(startsCharacter).length + Number(asFixnum(byte) > bytes.length);
});
coding.defineFunction("insert-byte", "byte count &optional inherit", (image, byte, count) => {
  currentBuffer(image).insertString(unibyteString(copiesOf(asByte(byte), asFixnum(count))));
  return NIL;
});

/** What `coding-system-put` has stored, by the name of the base. It changes no conversion. */
const addedProperties = imageState(() => new Map<string, Properties>());

coding.defineFunction("coding-system-put", "coding-system property value", (image, name, property, value) => {
  const [added, { base }] = [addedProperties(image), codingSystemOf(name)];
  added.set(base, withProperty(added.get(base) ?? [], property, value));
  return value;
});
coding.defineFunction("coding-system-plist", "coding-system", (image, name) => {
  const { base, encoding } = codingSystemOf(name);
  const type = {
    "utf-16le": "utf-16",
    "utf-16be": "utf-16",
    "latin-1": "charset",
    ascii: "charset",
    raw: "raw-text",
    "utf-8": "utf-8",
    undecided: "undecided",
  }[encoding];
  return elisp`(${addedProperties(image).get(base) ?? []} :ascii-compatible-p ${type !== "utf-16"} :name ${el(base)} :coding-type ${el(type)})`;
});
