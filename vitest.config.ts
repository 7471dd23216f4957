import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const packages = fileURLToPath(new URL("packages", import.meta.url));

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@situ-lisp\/([\w-]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@situ-lisp\/([\w-]+)\/internal$/, replacement: `${packages}/$1/src/internal.ts` },
    ],
  },
  // Images are isolated anyway, and importing the library once per worker saves most of the time.
  test: { include: ["tests/**/*.test.ts"], isolate: false, testTimeout: 60_000 },
});
