import { availableParallelism } from "node:os";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

/** These folders need Debian packages or the npm registry, so each has a mode and a command of its own. */
const separate = ["debian", "packaging"];

/**
 * Vite reads a name that is exported again through a getter inside a `try`, which would swallow the stack overflows that
 * tests provoke, and give undefined. A constant of the entrance's own needs no getter there.
 */
const constantExports: Plugin = {
  name: "constant-exports",
  enforce: "post",
  transform(code, id) {
    if (!id.startsWith(packages) || !/\/(index|internal)\.ts$/.test(id)) return undefined;
    let count = 0;
    return code.replace(/^export \{([^}]*)\} from (".*");$/gm, (written, names: string, from: string) => {
      if (names.includes(" as default")) return written;
      const module = `reexported${count++}`;
      return `import * as ${module} from ${from}; export const {${names.replaceAll(" as ", ": ")}} = ${module};`;
    });
  },
};

export default defineConfig(({ mode }) => ({
  plugins: [constantExports],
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
