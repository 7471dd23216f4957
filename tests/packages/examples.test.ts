import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root, scratch } from "../support/command.ts";
import { examples } from "../support/examples.ts";

test.each(examples)("$name", ({ code, args, status, output }) => {
  const { path, write } = scratch();
  write("example.mjs", code);
  const tsconfig = join(root, "tsconfig.json");
  buildSync({ entryPoints: [path("example.mjs")], outfile: path("out.cjs"), bundle: true, platform: "node", tsconfig });
  const run = spawnSync(process.execPath, [path("out.cjs"), ...args], { encoding: "utf8" });
  expect(code).not.toContain("/internal");
  expect([run.stderr, run.status]).toEqual(["", status]);
  expect(run.stdout).toEqual(typeof output === "string" ? output : expect.stringMatching(output));
});
