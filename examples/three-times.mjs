// Takes three-times.lisp through each of its three times, each in a fresh process.
import { execFileSync } from "node:child_process";
import { join } from "node:path";

const situ = join(import.meta.dirname, "..", "dist", "situ.cjs");

for (const args of [
  "compile three-times.lisp",
  "run three-times.sfasl",
  "run three-times.lisp",
  "explain three-times.lisp",
]) {
  console.log(`\n$ situ ${args}`);
  execFileSync(process.execPath, [situ, ...args.split(" ")], { cwd: import.meta.dirname, stdio: "inherit" });
}
