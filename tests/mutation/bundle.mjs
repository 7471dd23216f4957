// Bundles the passes' own unit tests, which are all that may kill their mutants. Under vitest each mutant would get a
// new worker, and nearly all the time would go into starting it. Mocha runs them all in one process.
import { readdirSync } from "node:fs";
import { buildSync } from "esbuild";

const tests = [
  ...readdirSync("tests/compiler").map((name) => `compiler/${name}`),
  "expander/expand.test.ts",
  "expander/top-level.test.ts",
];

buildSync({
  stdin: { contents: tests.map((name) => `import "./${name}";`).join("\n"), resolveDir: "tests" },
  bundle: true,
  // The package says that its modules have no effects, which is not so of tests.
  ignoreAnnotations: true,
  platform: "node",
  format: "esm",
  alias: { vitest: "./tests/mutation/vitest-on-mocha.mjs" },
  outfile: "node_modules/.cache/mutation/tests.mjs",
});
