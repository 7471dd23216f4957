// As much of vitest's interface as the passes' tests use.
import { format } from "node:util";

// The name is computed so that the bundler leaves the real vitest alone.
export const { expect } = await import(["vitest"].join());

export const { describe } = globalThis;

let count = 0;

/** Stryker picks tests by their names, so each gets a number. */
export function test(name, body) {
  globalThis.it(`${++count}. ${name}`, body);
}

test.each = (rows) => (name, body) => {
  for (const row of rows.map((each) => (Array.isArray(each) ? each : [each])))
    test(format(name, row[0]).slice(0, 80), () => body(...row));
};
