// Bundles the command into dist/. packages/cli/src/bundles.ts is what loads the result.
import { execFileSync } from "node:child_process";
import { chmod, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { buildLispModules } from "./build-lisp-modules.mjs";
import { buildUnicodeNames } from "./build-unicode-names.mjs";

const entrances = (...names) => names.flatMap((name) => [`@situ-lisp/${name}`, `@situ-lisp/${name}/internal`]);

function bundle(entry, name, options = {}) {
  const common = {
    bundle: true,
    platform: "node",
    target: "node20",
    // Only the ES modules of fp-ts can be cut down to the few functions that are used.
    alias: { "fp-ts/lib": "fp-ts/es6" },
    supported: { "dynamic-import": false },
    logLevel: "warning",
  };
  return build({ ...common, entryPoints: [entry], outfile: `dist/${name}.cjs`, ...options });
}

function cachedBundle(entry, name, external) {
  const wrapper = { banner: { js: "(function (require, module, __dirname) {" }, footer: { js: "})" } };
  return bundle(entry, name, { ...wrapper, external, minifyWhitespace: !process.env.SITU_DEBUG, lineLimit: 200 });
}

/** Has the command write a bundle's code cache after a typical run. */
async function writeCodeCache(name, ...args) {
  const folder = await mkdtemp(join(tmpdir(), "situ-build-"));
  try {
    execFileSync(process.execPath, ["dist/situ.cjs", ...args, "--", folder], {
      env: { ...process.env, SITU_WRITE_CODE_CACHE: name },
    });
  } finally {
    await rm(folder, { recursive: true });
  }
}

// V8 checks only the length of a cache's source, so an old cache must never meet a new bundle.
for (const name of ["main", "emacs-lisp"]) await rm(`dist/${name}.cache`, { force: true });

await Promise.all([
  bundle("packages/cli/src/launcher.ts", "situ", { banner: { js: "#!/usr/bin/env node" } }),
  bundle("packages/cli/src/repl/terminal/serve.ts", "terminal"),
  bundle("packages/cli/src/processes/server.ts", "processes"),
  bundle("packages/cli/src/host/character-sets.ts", "character-sets"),
  bundle("packages/cli/src/javascript/serve.ts", "javascript"),
  bundle("packages/cli/src/lsp/serve.ts", "lsp"),
  cachedBundle(
    "packages/language-server/src/worker/serve-requests.ts",
    "lsp-worker",
    entrances("reader", "expander", "check"),
  ),
  cachedBundle("packages/cli/src/main.ts", "main", [...entrances("emacs-lisp"), "@situ-lisp/language-server/worker"]),
  cachedBundle(
    "packages/emacs-lisp/src/internal.ts",
    "emacs-lisp",
    entrances("reader", "expander", "runtime", "compiler"),
  ),
]);
await chmod("dist/situ.cjs", 0o755);
await buildUnicodeNames();

await writeCodeCache("main", "run", "scripts/warm-up.lisp");
await writeCodeCache("emacs-lisp", "run", "scripts/warm-up.el");
// What a package script builds may be tested or shipped.
buildLispModules({ exact: process.env.npm_lifecycle_event !== undefined });
