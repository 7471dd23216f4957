import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { root, scratch } from "../support/command.ts";

test("the example application prices orders by its Lisp rules", () => {
  const example = join(root, "examples", "rules");
  const { path } = scratch({ "discounts.lisp": readFileSync(join(example, "discounts.lisp")) });
  const alias = { "situ-lisp": join(root, "packages/api/src/index.ts") };
  buildSync({
    entryPoints: [join(example, "shop.mjs")],
    bundle: true,
    platform: "node",
    format: "esm",
    alias,
    outfile: path("shop.mjs"),
  });
  expect(execFileSync(process.execPath, [path("shop.mjs")], { encoding: "utf8" }).split("\n")).toEqual([
    "5% for large order, 10% for loyalty",
    "no discount",
    "discounts.lisp:24: There is no customer alan.",
    "the rules took too long",
    "5% for large order",
    "",
  ]);
});
