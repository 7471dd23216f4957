// The passes' own unit tests, which are all that may kill their mutants.
import { join } from "node:path";
import { buildSync } from "esbuild";
import { defineConfig } from "vitest/config";

const root = join(import.meta.dirname, "..");
const outdir = join(root, "node_modules", ".cache", "mutants");
const core = ["reader", "expander", "runtime", "compiler"];

// Each mutant gets a new worker, which would spend most of its time importing two hundred modules. Stryker has put all
// the mutants into the sources by now, so one bundle serves every run.
buildSync({
  entryPoints: core.flatMap((name) =>
    ["index", "internal"].map((entry) => join(root, "packages", name, "src", `${entry}.ts`)),
  ),
  bundle: true,
  splitting: true,
  format: "esm",
  alias: { "fp-ts/lib": "fp-ts/es6" },
  outExtension: { ".js": ".mjs" },
  outdir,
});

export default defineConfig({
  root,
  resolve: {
    alias: [
      { find: /^@situ-lisp\/(\w+)$/, replacement: `${outdir}/$1/src/index.mjs` },
      { find: /^@situ-lisp\/(\w+)\/internal$/, replacement: `${outdir}/$1/src/internal.mjs` },
    ],
  },
  test: { include: ["tests/compiler/*.test.ts", "tests/expander/{expand,top-level}.test.ts"], isolate: false },
});
