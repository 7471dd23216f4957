// Calls from translated code to library functions. Where the number of arguments is right and the keywords are
// constants, they are matched to the parameters once, here, and the call goes straight to the implementation.

import type { LispFunction, Value } from "@situ-lisp/reader";
import type { LambdaListPattern } from "@situ-lisp/reader/internal";
import { maximumArguments } from "@situ-lisp/reader/internal";
import { type Cell, type Image, imageState } from "../../image/image.ts";
import { recoverByExit } from "../../library/exiting-functions.ts";
import { LibraryDescription } from "../../library/functions.ts";
import { delivering, deliveryNames } from "../../library/hot-entries.ts";
import { generateFunction } from "./generated-function.ts";

const callers = imageState(() => new WeakMap<Cell, Map<string, LispFunction | undefined>>());

const libraryPrefix = "situ-library-";
const libraryNames = imageState((): Value[] => []);

/** For a profile: the name of the function that the caller with this URL calls. */
export function libraryFunctionAt(image: Image, url: string): Value | undefined {
  return url.startsWith(libraryPrefix) ? libraryNames(image)[Number(url.slice(libraryPrefix.length))] : undefined;
}

/** Code for the object of keyword arguments, unless they can be matched, or found wrong, only at run time. */
function keywordObject(
  pattern: LambdaListPattern,
  constants: readonly (Value | undefined)[],
  start: number,
): string | undefined {
  const keys: readonly unknown[] = pattern.keys ?? [];
  const values = keys.map(() => "undefined");
  if (constants.length > start && (constants.length - start) % 2 !== 0) return undefined;
  for (let index = constants.length - 2; index >= start; index -= 2) {
    if (!keys.includes(constants[index])) return undefined;
    values[keys.indexOf(constants[index])] = `a${index + 1}`;
  }
  return `{ ${pattern.properties.map((property: string, index: number) => `${JSON.stringify(property)}: ${values[index]}`).join(", ")} }`;
}

/** The implementation's arguments in terms of the caller's, which are named a0, a1 and so on. */
function matchArguments(pattern: LambdaListPattern, constants: readonly (Value | undefined)[]): string | undefined {
  if (constants.length < pattern.required || constants.length > maximumArguments(pattern)) return undefined;
  const names = constants.map((_, index: number) => `a${index}`);
  const positional = pattern.required + pattern.optional;
  const keywords = pattern.keys === undefined ? "" : keywordObject(pattern, constants, positional);
  if (keywords === undefined) return undefined;
  const matched = Array.from({ length: positional }, (_, index: number) => names[index] ?? "undefined");
  return [...matched, ...(pattern.rest ? [`[${names.slice(positional).join(", ")}]`] : []), keywords].join(", ");
}

/**
 * A function to call in place of a cell's, if that is a library function. `constants` has each argument that is a
 * constant. The result notices when the name gets another definition. If it `passesExits`, it returns `pending` for an
 * exit that is thrown to it, or that a handler of its error makes, since each further throw costs microseconds.
 */
export function directCaller(
  image: Image,
  cell: Cell,
  constants: readonly (Value | undefined)[],
  passesExits: boolean = false,
): LispFunction | undefined {
  // Merely translating a call must not count as a use of the function.
  if (image.observer?.watches(cell.name)) return undefined;
  const original: LispFunction = cell.entry;
  const { description } = original;
  if (!(description instanceof LibraryDescription)) return undefined;
  const matched = matchArguments(description.pattern, constants);
  if (matched === undefined) return undefined;
  const known = callers(image).get(cell) ?? new Map<string, LispFunction | undefined>();
  callers(image).set(cell, known);
  const parameters = constants.map((_, index: number) => `a${index}`).join(", ");
  const text = `function (${parameters}) {
    if (cell.entry !== original) return cell.entry(${parameters});
    ${delivering(`run(image, ${matched})`, passesExits ? "recoverByExit(image, thrown)" : undefined)} }`;
  if (!known.has(text)) {
    const url = `${libraryPrefix}${libraryNames(image).push(description.name) - 1}`;
    known.set(
      text,
      generateFunction(image, { cell, original, run: description.run, recoverByExit, ...deliveryNames }, text, url),
    );
  }
  return known.get(text);
}
