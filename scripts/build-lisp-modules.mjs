// Compiles the modules in packages/common-lisp/lisp/ into dist/lisp/, with the command that has just been built.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";

const sources = "packages/common-lisp/lisp";
const output = "dist/lisp";

/** Each comes after those that it requires. */
const modules = ["uiop", "asdf", "trivial-features", "trivial-gray-streams", "closer-mop", "sb-ext"];

/** SBCL's other packages, in the same order. They are small, and so share a process. */
const sbclModules = [
  "sb-mop",
  "sb-gray",
  "sb-cltl2",
  "sb-int",
  "sb-thread",
  "sb-introspect",
  "sb-rotate-byte",
  "sb-alien",
  "sb-posix",
  "sb-rt",
  "sb-sequence",
];

const read = (path) => readFileSync(path, "utf8");
const digest = (texts) => createHash("sha256").update(texts.join("\0")).digest("hex");

function textsBelow(folder) {
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(lisp|ts)$/.test(name));
  return names.sort().map((name) => read(`${folder}/${name}`));
}

/** What a compiled file relies on: its encoding, the instructions, and the internal functions that macros expand into. */
function compiledFileFormat() {
  const folders = ["runtime/src/compiled-file", "runtime/src/bytecode", "compiler/src/compiled-file"];
  const internalFunctions = textsBelow("packages/common-lisp/src").flatMap(
    (text) => text.match(/"%[^"]+",\s*"[^"]*"/g) ?? [],
  );
  return [...folders.flatMap((folder) => textsBelow(`packages/${folder}`)), ...internalFunctions];
}

function compile(files, folder) {
  const paths = files.map((file) => `${sources}/${file}.lisp`);
  execFileSync(process.execPath, ["dist/situ.cjs", "compile", ...paths, "-o", `${folder}/`], { stdio: "inherit" });
}

/**
 * A module of several files has a folder. Its own file lists those that are always loaded. One of those may list parts
 * that are loaded on first use, and is compiled after them, since it puts stand-ins in their place.
 */
function compileModule(name) {
  const listedIn = (file) => read(`${sources}/${file}.lisp`).match(new RegExp(`(?<=")${name}/[\\w-]+(?=")`, "g")) ?? [];
  const files = listedIn(name).flatMap((file) => (file.endsWith("/autoloaded") ? [...listedIn(file), file] : [file]));
  if (files.length > 0) compile(files, `${output}/${name}`);
  compile([name], output);
}

/**
 * Modules stay valid until their sources or the format change, and a quick build keeps them for so long. With `exact`,
 * they are kept only if this very compiler made them.
 */
export function buildLispModules({ exact }) {
  const lisp = textsBelow(sources);
  const identity = digest([read("dist/main.cjs"), ...lisp]);
  const validity = digest([...lisp, ...compiledFileFormat()]);
  const record = `${output}/built-from.txt`;
  if (!(existsSync(record) && read(record).includes(exact ? identity : validity))) {
    rmSync(output, { recursive: true, force: true });
    mkdirSync(output);
    for (const name of modules) compileModule(name);
    compile(sbclModules, output);
    writeFileSync(record, `${identity}\n${validity}\n`);
  }
  // What is cached of an installed Emacs depends on that dialect's bundle too.
  writeFileSync(`${output}/identity.txt`, digest([identity, read("dist/emacs-lisp.cjs")]));
}
