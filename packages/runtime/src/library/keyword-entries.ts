// A library function whose keywords are known only at run time, as through `apply`, gets an entry of its own once it
// is hot. That makes the object of keyword arguments with a literal, which has the shape that direct calls give it.
import type { LambdaListPattern, LispFunction } from "@situ-lisp/reader/internal";
import type { Image } from "../image/image.ts";
import { generateFunction } from "../tiers/javascript/generated-function.ts";

interface Referents {
  /** The implementation. */
  readonly run: unknown;
  readonly deliver: unknown;
  /** Takes the calls that are wrong, or that leave out an optional argument or have a keyword that is not listed. */
  readonly general: LispFunction;
}

/** For a pattern with `&key` and no `&rest`. Nothing where code cannot be generated. */
export function keywordEntry(image: Image, pattern: LambdaListPattern, referents: Referents): LispFunction | undefined {
  const positional = pattern.required + pattern.optional;
  const keys = pattern.keys ?? [];
  const leading = Array.from({ length: positional }, (_, index: number) => `arguments[${index}], `).join("");
  const fields = pattern.properties.map(
    (property: string, index: number) => `${JSON.stringify(property)}: value${index}`,
  );
  // Going from the right lets the leftmost occurrence of a keyword win.
  const text = `function () {
    const count = arguments.length;
    if (count < ${positional} || (count & 1) !== ${positional & 1}) return general.apply(undefined, arguments);
    ${keys.map((_, index: number) => `let value${index};`).join(" ")}
    for (let index = count - 2; index >= ${positional}; index -= 2) {
      switch (arguments[index]) {
        ${keys.map((_, index: number) => `case key${index}: value${index} = arguments[index + 1]; break;`).join(" ")}
        default: return general.apply(undefined, arguments);
      }
    }
    try { return deliver(image, run(image, ${leading}{ ${fields.join(", ")} })); }
    catch (thrown) { return image.recover(thrown); } }`;
  const names = Object.fromEntries(keys.map((key, index: number) => [`key${index}`, key]));
  return generateFunction(image, { ...referents, ...names }, text);
}
