// Making, indexing, trimming and changing the case of strings.

import { isString, NIL, type Value } from "@situ-lisp/reader";
import {
  activeCount,
  asciiInCase,
  characterElements,
  downcase,
  holdsCharacters,
  LispArray,
  LispSymbol,
  nameString,
  SimpleString,
  simpleError,
  upcase,
} from "@situ-lisp/reader/internal";
import { asSize, defineRowMajorAccessor } from "../arrays/access.ts";
import { allocateVector } from "../arrays/storage.ts";
import { isAlphanumeric } from "../characters/characters.ts";
import { spanOf, vectorSpan } from "../sequences/span.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";
import { upgradedElementType } from "../types/upgrading.ts";
import { asDesignatedString, asSimpleString, asString, designatedCodes } from "./designators.ts";

export const strings = new Section();

strings.defineFunction("stringp", "object", (_, object) => isString(object));
strings.defineFunction("simple-string-p", "object", (_, object) => object instanceof SimpleString);
strings.defineFunction("string", "designator", (_, designator) => asDesignatedString(designator));

defineShortCut(strings, "string", (designator) => {
  if (designator instanceof SimpleString) return designator;
  return designator instanceof LispSymbol ? nameString(designator) : undefined;
});

defineRowMajorAccessor(strings, "char", asString);
defineRowMajorAccessor(strings, "schar", asSimpleString);

strings.defineFunction(
  "make-string",
  "size &key initial-element element-type",
  (image, size, { initialElement, elementType }) => {
    const type = elementType === undefined ? characterElements : upgradedElementType(image, elementType);
    if (!holdsCharacters(type)) throw simpleError`The elements of a string cannot be of type ${elementType ?? NIL}.`;
    return allocateVector(type, asSize(size), initialElement);
  },
);

const caseChanges = ["upcase", "downcase", "capitalize"] as const;
type CaseChange = (typeof caseChanges)[number];

function changeCase(change: CaseChange, string: LispArray, start: Value | undefined, end: Value | undefined): Value {
  const { storage, from, to } = vectorSpan(string, start, end);
  const characters = asSimpleString(storage);
  const capitalizes = change === "capitalize";
  let goesUp = change !== "downcase";
  for (let index = from; index < to; index++) {
    const code = characters.codeAt(index);
    const changed = goesUp ? upcase(code) : downcase(code);
    if (changed !== code) characters.setCode(index, changed);
    if (capitalizes) goesUp = !isAlphanumeric(changed);
  }
  return string;
}

for (const change of caseChanges) {
  strings.defineFunction(`string-${change}`, "string &key start end", (_, designator, { start, end }) => {
    return changeCase(change, vectorSpan(asDesignatedString(designator)).copy(), start, end);
  });
  strings.defineFunction(`nstring-${change}`, "string &key start end", (_, string, { start, end }) =>
    changeCase(change, asString(string), start, end),
  );
}

for (const change of ["upcase", "downcase"]) {
  const isUpper = change === "upcase";
  defineShortCut(strings, `string-${change}`, (designator) => {
    const codes = designatedCodes(designator);
    const changed = codes && asciiInCase(codes, activeCount(designator, codes), isUpper);
    return (
      changed && new SimpleString(changed, designator instanceof LispArray ? designator.elementType : characterElements)
    );
  });
}

const trimmers = [
  { name: "string-trim", left: true, right: true },
  { name: "string-left-trim", left: true, right: false },
  { name: "string-right-trim", left: false, right: true },
] as const;

for (const { name, left, right } of trimmers) {
  strings.defineFunction(name, "character-bag string", (_, characters, designator) => {
    const bag = spanOf(characters);
    const { storage, from, to } = vectorSpan(asDesignatedString(designator));
    let start = from;
    let end = to;
    while (left && start < end && bag.includes(storage.get(start))) start++;
    while (right && start < end && bag.includes(storage.get(end - 1))) end--;
    return storage.slice(start, end);
  });
}
