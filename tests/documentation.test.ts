// The manual's examples are run. A block marked `file=NAME` is a file; in a `console` block, each line that starts
// with "$ " is a command, and what follows is its output and error output.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { createLisp } from "@situ-lisp/api";
import { createImage } from "@situ-lisp/common-lisp";
import { contextOf, runPasses } from "@situ-lisp/compiler";
import { evalWhenTable, expand, printTree } from "@situ-lisp/expander";
import { read, Source } from "@situ-lisp/reader";
import { instructionSet } from "@situ-lisp/runtime";
import * as E from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";
import { expect, test } from "vitest";
import { command, root, scratch } from "./support/command.ts";

const names = [
  "README.md",
  ...readdirSync(join(root, "docs")).flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : [])),
];
const textOf = (name: string) => readFileSync(join(root, name), "utf8");
const blocksOf = (name: string) =>
  [...textOf(name).matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```$/gms)].map(([, kind, file, text]) => ({
    kind,
    file,
    text,
  }));
const withBlocks = (kind: string) => names.filter((name) => blocksOf(name).some((block) => block.kind === kind));
const tableRows = (name: string) =>
  textOf(name)
    .split("\n")
    .filter((line) => /^\| *\d+ +\|/.test(line))
    .map((line) =>
      line
        .split("|")
        .slice(2, -1)
        .map((cell) => cell.trim()),
    );

test.each(withBlocks("console"))("the commands of %s print what it shows", (name) => {
  const { folder, write } = scratch();
  const run = (line: string) => {
    const script = `situ() { "${process.execPath}" "${command}" "$@"; }; { ${line}; } 2>&1`;
    return spawnSync("sh", ["-c", script], { cwd: folder, encoding: "utf8", input: "" }).stdout.replace(
      /[^\n]$/,
      "$&\n",
    );
  };
  for (const { kind, file, text } of blocksOf(name)) {
    if (file !== undefined) write(file, text);
    if (kind !== "console") continue;
    const lines = text.split("\n").filter((line) => line.startsWith("$ "));
    expect(lines.map((line) => `${line}\n${run(line.slice(2))}`).join("")).toBe(text);
  }
});

/** What a block's import lines may name. */
const importable = { createLisp, createImage, contextOf, runPasses, expand, printTree, read, Source, E, pipe };

test.each(withBlocks("js"))("the JavaScript of %s gives the values in its comments", (name) => {
  for (const { text } of blocksOf(name).filter(({ kind }) => kind === "js")) {
    const body = text.replace(/^import .*$/gm, "").replace(/^(.*); \/\/ (.*)$/gm, "expect($1).toEqual($2);");
    expect(body).toContain("expect(");
    new Function(...Object.keys(importable), "expect", body)(...Object.values(importable), expect);
  }
});

test.each(names)("the links of %s lead somewhere", (name) => {
  const targets = [...textOf(name).matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)].map(([, target]) => target);
  expect(targets.filter((target) => !existsSync(join(root, dirname(name), target)))).toEqual([]);
});

test("the table of instructions is the instruction set", () => {
  const expected = Object.entries(instructionSet).map(([name, { operands, meaning }]) => [
    `\`${name}\``,
    operands.join(", "),
    meaning,
  ]);
  expect(tableRows("docs/bytecode.md")).toEqual(expected);
});

test("the table of eval-when is the one that decides", () => {
  const word = (value: boolean | string) => (value === true ? "yes" : value === false ? "no" : value);
  const expected = evalWhenTable.map(({ compile, load, execute, mode, action }) => [
    ...[compile, load, execute, mode].map(word),
    expect.stringContaining(action),
  ]);
  expect(tableRows("docs/evaluation-times.md")).toEqual(expected);
});
