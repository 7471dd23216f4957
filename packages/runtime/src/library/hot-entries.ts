// A library function with `&rest` or `&key` that is often called as an object, through `funcall` or `apply`, gets an
// entry of its own. That makes the array or the object of arguments with a literal, as direct calls do, and V8 can move
// the implementation into it.
import { type LispFunction, NIL, T } from "@situ-lisp/reader";
import type { LambdaListPattern } from "@situ-lisp/reader/internal";
import type { Image } from "../image/image.ts";
import { generateFunction } from "../tiers/javascript/generated-function.ts";

interface Referents {
  /** The implementation. */
  readonly run: unknown;
  /** Takes the calls that the entry has no case for, which include all that are wrong. */
  readonly general: LispFunction;
}

const passOn = "return general.apply(undefined, arguments);";

function argumentList(start: number, end: number): string {
  return Array.from({ length: end - start }, (_, index: number) => `arguments[${start + index}], `).join("");
}

function keywordBody({ keys = [], properties }: LambdaListPattern, positional: number): string {
  const fields = properties.map((property: string, index: number) => `${JSON.stringify(property)}: value${index}`);
  // Going from the right lets the leftmost occurrence of a keyword win.
  return `if (count < ${positional} || (count & 1) !== ${positional & 1}) ${passOn}
    ${keys.map((_, index: number) => `let value${index};`).join(" ")}
    for (let index = count - 2; index >= ${positional}; index -= 2) {
      switch (arguments[index]) {
        ${keys.map((_, index: number) => `case key${index}: value${index} = arguments[index + 1]; break;`).join(" ")}
        default: ${passOn}
      }
    }
    ${running(`${argumentList(0, positional)}{ ${fields.join(", ")} }`)}`;
}

const mostRestArguments = 3;

function restBody(positional: number): string {
  const lengths = Array.from({ length: mostRestArguments + 1 }, (_, extra: number) => positional + extra);
  const cases = lengths.map((count: number) => `case ${count}: rest = [${argumentList(positional, count)}]; break;`);
  return `let rest;
    switch (count) { ${cases.join(" ")} default: ${passOn} }
    ${running(`${argumentList(0, positional)}rest`)}`;
}

export const deliveryNames = { T, NIL, isArray: Array.isArray } as const;

/** Statements that do what `deliver` does with the result of a call, and signal its faults. They use `deliveryNames`. */
export function delivering(call: string, recovery: string = "image.recover(thrown)"): string {
  return `var result; try { result = ${call}; } catch (thrown) { return ${recovery}; }
    image.valueCount = 1;
    return result === true ? T : result === false ? NIL : isArray(result) ? image.produce(result) : result;`;
}

function running(args: string): string {
  return delivering(`run(image, ${args})`);
}

/** For a pattern with either `&rest` or `&key`. Nothing where code cannot be generated. */
export function hotEntry(image: Image, pattern: LambdaListPattern, referents: Referents): LispFunction | undefined {
  const positional = pattern.required + pattern.optional;
  const body = pattern.rest ? restBody(positional) : keywordBody(pattern, positional);
  const keys = Object.fromEntries((pattern.keys ?? []).map((key, index: number) => [`key${index}`, key]));
  return generateFunction(
    image,
    { ...referents, ...deliveryNames, ...keys },
    `function () { const count = arguments.length; ${body} }`,
  );
}
