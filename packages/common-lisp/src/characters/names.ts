// The names of characters. Beyond the few that the reader knows, they are Unicode's, with `_` for each space.
import { NIL } from "@situ-lisp/reader";
import { Character, characterName, codeOfName, makeString } from "@situ-lisp/reader/internal";
import { codeOfUnicodeName, type Image, unicodeName } from "@situ-lisp/runtime/internal";
import { asCharacter, asDesignatedText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const names = new Section();

export function codeOfLongName({ host }: Image, name: string): number | undefined {
  return codeOfUnicodeName(host, name.replaceAll("_", " "));
}

names.defineFunction("char-name", "character", ({ host }, character) => {
  const { code } = asCharacter(character);
  const name = characterName(code) ?? unicodeName(host, code)?.replaceAll(" ", "_");
  return name === undefined ? NIL : makeString(name);
});

names.defineFunction("name-char", "name", (image, designator) => {
  const name = asDesignatedText(designator);
  const code = codeOfName(name) ?? codeOfLongName(image, name);
  return code === undefined ? NIL : Character.of(code);
});
