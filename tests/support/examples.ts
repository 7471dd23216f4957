// The examples in examples/ and in the packages' READMEs, with what they must print.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "./command.ts";

const read = (...path: string[]) => readFileSync(join(root, ...path), "utf8");

export interface Example {
  name: string;
  code: string;
  args: string[];
  status: number;
  output: string | RegExp;
}

const inventory = join(root, "examples", "inventory.lisp");

export const examples: Example[] = [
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
];
