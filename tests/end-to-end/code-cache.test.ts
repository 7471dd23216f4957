// V8 refuses a cache silently, and the command then starts half as fast.
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { command } from "../support/command.ts";

const isRefused = `
  const [source, cachedData] = process.argv.slice(1).map((path) => fs.readFileSync(path));
  new vm.Script(source.toString(), { cachedData }).cachedDataRejected`;

test.each(["main", "emacs-lisp"])("a fresh process takes the code cache of %s", (name) => {
  const files = ["cjs", "cache"].map((extension) => join(dirname(command), `${name}.${extension}`));
  expect(execFileSync(process.execPath, ["-p", isRefused, ...files], { encoding: "utf8" }).trim()).toBe("false");
});
