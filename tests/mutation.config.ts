// The passes' own unit tests, which are all that may kill their mutants.
import { defineConfig } from "vitest/config";
import base from "../vitest.config.ts";

const include = ["tests/compiler/*.test.ts", "tests/expander/{expand,top-level}.test.ts"];

export default defineConfig((environment) => {
  const { resolve, test } = base(environment);
  return { resolve, test: { ...test, include } };
});
