// Compiled files that hold other compiled files. Each of those is a literal string with a character for each octet, so
// the format needs nothing new, and each is verified and loaded just as it would be by itself.
import { listOf, NIL, Source, stringText, type Value } from "@situ-lisp/reader";
import { makeString, simpleError, textOfCodes } from "@situ-lisp/reader/internal";
import { type Image, verifyCompiledFile } from "@situ-lisp/runtime/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import { Section } from "../support/section.ts";
import { writeCompiledFile } from "./compile-file.ts";
import { compileSource } from "./compile-source.ts";
import { loadCompiledBytes } from "./load.ts";
import { embedModule, findBundledModule } from "./module-files.ts";
import { withinFile } from "./source-forms.ts";

export const combinedFiles = new Section();

function octetsOf(contents: Value): Uint8Array {
  const text = stringText(contents);
  const octets = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) octets[index] = text.charCodeAt(index);
  return octets;
}

combinedFiles.defineFunction("%load-embedded-file", "name contents", (image: Image, name, contents) => {
  withinFile(image, () => loadCompiledBytes(image, stringText(name), octetsOf(contents)));
  return true;
});

combinedFiles.defineFunction("%embed-module", "name contents", (image, name, contents) => {
  embedModule(image, stringText(name), octetsOf(contents));
  return true;
});

combinedFiles.defineFunction("%module-contents", "name", (image, name) => {
  const bytes = findBundledModule(image, stringText(name));
  return bytes === undefined ? NIL : makeString(textOfCodes([...bytes]));
});

/** The names of the packages that a compiled file has symbols of. */
combinedFiles.defineFunction("%packages-needed", "contents", (_, contents) => {
  const verified = verifyCompiledFile(octetsOf(contents));
  if (isLeft(verified)) throw simpleError`A file that is to be combined with others ${verified.left}.`;
  return listOf(verified.right.steps.flatMap((step) => (step.kind === "package" ? [makeString(step.name)] : [])));
});

combinedFiles.defineFunction("%compile-text", "text output", (image, text, output) => {
  const { result } = compileSource(image, new Source("bundle", stringText(text)));
  if (result !== undefined) writeCompiledFile(image, output, result);
  return result !== undefined;
});
