import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

/** These folders need Debian packages or the npm registry, so each has a mode and a command of its own. */
const separate = ["debian", "packaging"];

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^@situ-lisp\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@situ-lisp\/([\w-]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
    ],
  },
  test: {
    include: [separate.includes(mode) ? `tests/${mode}/**/*.test.ts` : "tests/**/*.test.ts"],
    exclude: separate.includes(mode) ? [] : separate.map((folder) => `tests/${folder}/**`),
    // Images are isolated anyway, and importing the library once per worker saves most of the time.
    isolate: false,
    // Whether an Emacs is installed must matter only to the tests that install one.
    env: mode === "debian" ? {} : { SITU_EMACS_LISP_DIRECTORY: "none" },
    // The default leaves one core idle, which on a machine with two is half of them.
    maxWorkers: availableParallelism(),
    testTimeout: separate.includes(mode) ? 900_000 : 60_000,
  },
}));
