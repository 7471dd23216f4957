// The examples in examples/ and in the packages' READMEs, with what they must print.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { root, scratch } from "./command.ts";

const read = (...path: string[]) => readFileSync(join(root, ...path), "utf8");

export interface Example {
  name: string;
  code: string;
  args: string[];
  status: number;
  output: string | RegExp;
}

const inventory = join(root, "examples", "inventory.lisp");

/** The `javascript` blocks of the page are one program, and the block after each is what that part prints. */
const tour = [...read("docs", "packages.md").matchAll(/^```javascript\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms)];

export const examples: Example[] = [
  {
    name: "tour",
    code: tour.map(([, code]) => code).join(""),
    args: [],
    status: 0,
    output: tour.map(([, , output = ""]) => output).join(""),
  },
  ...["reader", "expander", "compiler", "runtime", "common-lisp", "emacs-lisp", "api"].map((name) => {
    const [, code = "", output = "no example"] =
      /```js\n(.*?)```\s+```text\n(.*?)```/s.exec(read("packages", name, "README.md")) ?? [];
    return { name: `${name}-readme`, code, args: [], status: 0, output };
  }),
  {
    name: "unused-variables",
    code: read("examples", "unused-variables.mjs"),
    args: [inventory],
    status: 1,
    output: /^.*inventory.lisp:18:49: warning: PRICE is never used.\n.*\n.* \^{5}\n$/,
  },
  {
    name: "macro-stepper",
    code: read("examples", "macro-stepper.mjs"),
    args: [inventory, "12", "5"],
    status: 0,
    output: /^1\. \(drain .*\n=> \(until \(null orders\) .*\n2\. \(until .*\n=> \(do .*\n\n\(block nil/s,
  },
  {
    name: "pipeline",
    code: read("examples", "pipeline", "pipeline.mjs"),
    args: [join(root, "examples", "pipeline", "program.lisp")],
    status: 0,
    output:
      /^read .*\nstep +eval-when .*with the symbol-macro world, with the macro greet\n.*\nexpand +\(format t "Hello, ~a!~%" "compiler"\)\npasses .*\ncode .*\nHello, compiler!\n.*\nload .*\nHello, world!\nHello, world!\n$/s,
  },
  {
    name: "dialect",
    code: read("examples", "dialect", "tiny.mjs"),
    args: [join(root, "examples", "dialect", "program.tiny")],
    status: 0,
    output: "5 120\n10 3628800\n20 2432902008176640000\n",
  },
  {
    name: "coverage",
    code: read("examples", "coverage", "coverage.mjs"),
    args: ["(progn (sign 1) (sign 0))", join(root, "examples", "coverage", "sign.lisp")],
    status: 0,
    output: /^\n3 of 4 branches ran.\n.*sign.lisp:3: never true: \(minusp number\)\n$/,
  },
];

/** Bundles an example with the packages' sources, and runs it. */
export function runExample(code: string, args: readonly string[]) {
  const { path, write } = scratch();
  write("example.mjs", code);
  buildSync({
    entryPoints: [path("example.mjs")],
    outfile: path("out.cjs"),
    bundle: true,
    platform: "node",
    tsconfig: join(root, "tsconfig.json"),
    nodePaths: [join(root, "node_modules")],
  });
  return spawnSync(process.execPath, [path("out.cjs"), ...args], { encoding: "utf8" });
}
