// Pieces for generators of Lisp programs.
import fc from "fast-check";

export const words = (text: string) => fc.constantFrom(...text.split(" "));

/** Programs as templates: each `_` is filled from the next arbitrary. */
export function form(template: string, ...parts: fc.Arbitrary<string>[]) {
  return fc.tuple(...parts).map((values) => values.reduce((text, value) => text.replace("_", () => value), template));
}

/** `SEED` and `RUNS` in the environment make a longer search. */
export function searchOptions(runs: number) {
  return { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? runs) };
}
