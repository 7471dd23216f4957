// Installs Situ in empty folders, in each way that people do. It needs npm, Git and a registry.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, scratch } from "../support/command.ts";
import { examples } from "../support/examples.ts";

/** Without what the package manager that started the tests has set. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(config_user_agent|lifecycle|package|command|execpath)/i.test(name),
  ),
);

function run(cwd: string, program: string, args: string[], status = 0) {
  const result = spawnSync(program, args, { cwd, env, encoding: "utf8" });
  expect(result.status, `${program} ${args.join(" ")}\n${result.stdout}${result.stderr}`).toBe(status);
  return result.stdout;
}

const tarballs = mkdtempSync(join(tmpdir(), "situ-packed-"));
const packed = (pattern: RegExp) =>
  readdirSync(tarballs).flatMap((name) => (pattern.test(name) ? join(tarballs, name) : []));

beforeAll(() => {
  run(root, "npm", ["pack", "--pack-destination", tarballs]);
  run(root, "npx", ["-y", "pnpm@10", "--filter", "./packages/*", "pack", "--pack-destination", tarballs]);
}, 900_000);

afterAll(() => rmSync(tarballs, { recursive: true }));

const typed = `
import { createLisp, LispError } from "@situ-lisp/api";
import { createImage } from "@situ-lisp/common-lisp";
import { compile } from "@situ-lisp/compiler";
import { emacsLisp } from "@situ-lisp/emacs-lisp";
import { analyse, type NameKind } from "@situ-lisp/expander";
import { parse, Source } from "@situ-lisp/reader";

const kind: NameKind = analyse("x").occurrences[0].kind;
// @ts-expect-error The types are real ones, and not any.
const wrong: number = parse("x").source;
// @ts-expect-error What is internal is not declared.
createImage().attempt;
const isShared: boolean = compile(createImage(), "(").diagnostics[0].origin.range?.source instanceof Source;
let type = "";
try {
  createLisp().evaluate("(/ 1 0)");
} catch (error) {
  if (error instanceof LispError) type = error.type;
}
console.log(kind, isShared, type, createLisp({ dialect: emacsLisp }).evaluate("(/ 7 2)"));
`;

/** Installs, and then runs the examples and a typed program, which are written for the separate packages. */
function installAndTry(specifications: string[], isRoot: boolean) {
  const { folder, path, write } = scratch({ "package.json": '{ "type": "module" }' });
  run(folder, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", ...specifications]);
  const imports = (code: string) =>
    isRoot
      ? code.replaceAll('"@situ-lisp/api', '"situ-lisp').replaceAll('"@situ-lisp/', '"situ-lisp/')
      : code.replaceAll('"situ-lisp"', '"@situ-lisp/api"');
  for (const { name, code, args, status, output } of examples) {
    write(`${name}.mjs`, imports(code));
    expect(run(folder, process.execPath, [`${name}.mjs`, ...args], status)).toEqual(
      typeof output === "string" ? output : expect.stringMatching(output),
    );
  }
  cpSync(join(root, "examples", "rules"), path("rules"), { recursive: true });
  write("rules/shop.mjs", imports(readFileSync(path("rules/shop.mjs"), "utf8")));
  expect(run(folder, process.execPath, ["rules/shop.mjs"])).not.toBe("");

  write("typed.ts", imports(typed));
  const tsc = (...args: string[]) =>
    run(folder, join(root, "node_modules", ".bin", "tsc"), [
      "--strict",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      ...args,
    ]);
  tsc("typed.ts");
  const nodeTypes = ["--typeRoots", join(root, "node_modules", "@types"), "--types", "node", "--skipLibCheck"];
  tsc(
    "--noEmit",
    "--allowJs",
    "--checkJs",
    "--noImplicitAny",
    "false",
    ...nodeTypes,
    ...examples.map(({ name }) => `${name}.mjs`),
  );
  expect(run(folder, process.execPath, ["typed.js"])).toBe("undeclared true DIVISION-BY-ZERO 3\n");

  expect(existsSync(path("node_modules/.bin/situ"))).toBe(isRoot);
  if (!isRoot) return;
  const situ = (...args: string[]) => run(folder, path("node_modules/.bin/situ"), args);
  expect(situ("run", "-e", "(require :asdf)", "-e", "(princ (and (find-package :asdf) (* 6 7)))")).toBe("42");
  expect(situ("run", "--dialect", "emacs-lisp", "-e", "(princ (/ 7 2))")).toBe("3");
}

test("the packed root package", () => installAndTry(packed(/^situ-lisp-\d/), true));

test("the packed libraries", () => installAndTry(packed(/^situ-lisp-(?!\d|cli|playground)/), false));

test("the last commit, by its Git URL", () => installAndTry([`git+${pathToFileURL(root)}`], true));
