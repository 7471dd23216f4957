import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig(({ mode }) => ({
  resolve: {
    alias: [
      { find: /^@situ-lisp\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@situ-lisp\/([\w-]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
    ],
  },
  test: {
    // The suites in tests/debian need Debian packages, and have a command of their own.
    include: [mode === "debian" ? "tests/debian/**/*.test.ts" : "tests/**/*.test.ts"],
    exclude: mode === "debian" ? [] : ["tests/debian/**"],
    // Images are isolated anyway, and importing the library once per worker saves most of the time.
    isolate: false,
    testTimeout: mode === "debian" ? 900_000 : 60_000,
  },
}));
