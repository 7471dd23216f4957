// Measures Situ beside its peers, in turns and in one run.
//   pnpm bench [--peers sbcl,clisp] [--rounds 3] [PART]...
// A part is libraries, programs, weak-spots, the name of a file in one of those, matching, building, start-up or scaling.
import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, evaluateSource } from "@situ-lisp/common-lisp/internal";
import { Source } from "@situ-lisp/reader";
import { installedPeers, type Peer, peakMemory, run, situCommand } from "./peers.ts";

const here = import.meta.dirname;
const debianSources = "/usr/share/common-lisp/source";
const { values: options, positionals: parts } = parseArgs({
  allowPositionals: true,
  options: { peers: { type: "string" }, rounds: { type: "string", default: "3" } },
});
const peers = installedPeers(options.peers?.split(","));
const rounds = Number(options.rounds);
const scratch = mkdtempSync(join(tmpdir(), "situ-bench-"));
const folderOf = (peer: Peer): string => join(scratch, peer.name);
const wanted = (...names: string[]): boolean =>
  parts.length === 0 || names.some((name: string) => parts.includes(name));
const median = (numbers: readonly number[]): number => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function printRow(label: string, cells: readonly string[]): void {
  console.log(label.padEnd(30) + cells.map((cell: string) => cell.padStart(12)).join(""));
}

function printHeading(title: string): void {
  console.log();
  printRow(title, [...peers.map(({ name }: Peer) => name), ...peers.slice(1).map(({ name }: Peer) => `situ/${name}`)]);
}

function printFigures(label: string, figures: readonly number[]): void {
  printRow(label, [
    ...figures.map((figure: number) => figure.toFixed(1)),
    ...figures.slice(1).map((figure: number) => (figures[0] / figure).toFixed(2)),
  ]);
}

/** The median for each peer. They take turns, so that a busy moment does not fall on one alone. */
function inTurns(measure: (peer: Peer) => number, count: number = rounds): number[] {
  const samples = Array.from({ length: count }, () => peers.map(measure));
  return peers.map((_, index: number) => median(samples.map((sample: number[]) => sample[index])));
}

const quoted = (files: readonly string[]): string => `'(${files.map((file: string) => `"${file}"`).join(" ")})`;
const compiling = (files: readonly string[]): string =>
  `(with-compilation-unit () (dolist (file ${quoted(files)}) (load (compile-file file :verbose nil :print nil))))`;
const loading = (files: readonly string[]): string =>
  `(dolist (file ${quoted(files)}) (load (compile-file-pathname file)))`;

/** The ASDF systems that a program names in a comment that starts with "Needs:". */
function systemsNeeded(path: string): string[] {
  return /^;;; Needs: (.*)$/m.exec(readFileSync(path, "utf8"))?.[1].split(" ") ?? [];
}

/** The form has to be read before ASDF is there. Each peer keeps what it compiles in its usual cache. */
const loadingSystems = (systems: readonly string[]): string =>
  systems.length === 0 ? "" : `(require "asdf") (mapc (find-symbol "LOAD-SYSTEM" "ASDF") ${quoted(systems)})`;

function isInstalled(system: string): boolean {
  const file = `${system.split("/")[0]}.asd`;
  return (
    existsSync(debianSources) &&
    readdirSync(debianSources).some((folder: string) => existsSync(join(debianSources, folder, file)))
  );
}

/** Milliseconds for each call of a program's `work`, after `preparation`. All peers must agree on its result. */
function timeProgram(path: string, preparation: string): number[] {
  const results = new Set<string>();
  for (const peer of peers) {
    cpSync(path, join(folderOf(peer), "program.lisp"));
    run(peer.evaluate(`(progn ${preparation} (compile-file "program.lisp"))`), folderOf(peer));
  }
  const figures = inTurns((peer: Peer): number => {
    const { output } = run(
      peer.evaluate(`(progn ${preparation} ${loading(["program.lisp"])} (load "${join(here, "driver.lisp")}"))`),
      folderOf(peer),
    );
    const [, result, microseconds] = /> result (\d+) microseconds (\d+)/.exec(output) ?? [];
    results.add(result);
    return Number(microseconds) / 1000;
  });
  if (results.size !== 1) throw new Error(`The results of ${path} differ: ${[...results].join(", ")}`);
  return figures;
}

function measurePrograms(folder: string): void {
  const names = readdirSync(join(here, folder))
    .map((file: string) => file.replace(".lisp", ""))
    .filter((name: string) => wanted(folder, name));
  if (names.length === 0) return;
  printHeading(`${folder}, ms`);
  const table = names.flatMap((name: string): number[][] => {
    const path = join(here, folder, `${name}.lisp`);
    const systems = systemsNeeded(path);
    const missing = systems.find((system: string) => !isInstalled(system));
    if (missing !== undefined) {
      console.log(`${missing} is not installed, so ${name} is left out.`);
      return [];
    }
    const figures = timeProgram(path, loadingSystems(systems));
    printFigures(name, figures);
    return [figures];
  });
  if (table.length === 0) return;
  printFigures(
    "geometric mean",
    peers.map((_, index) => Math.exp(table.reduce((sum, row) => sum + Math.log(row[index]), 0) / table.length)),
  );
}

/** Copies a Debian library for each peer, and returns its files in order. Nothing if it is not installed. */
function prepareLibrary(name: string): string[] | undefined {
  const files = readFileSync(join(here, `${name}.txt`), "utf8")
    .trim()
    .split("\n");
  if (!existsSync(join(debianSources, files[0]))) {
    console.log(`\n${name} is not installed, so it is left out.`);
    return undefined;
  }
  for (const peer of peers)
    for (const file of files) cpSync(join(debianSources, file), join(folderOf(peer), file), { dereference: true });
  return files;
}

function measureMatching(): void {
  const files = prepareLibrary("cl-ppcre");
  if (files === undefined) return;
  for (const peer of peers) run(peer.evaluate(compiling(files)), folderOf(peer));
  printHeading("run time, ms");
  printFigures("matching with cl-ppcre", timeProgram(join(here, "matching.lisp"), loading(files)));
}

const processTime = (form: string, count?: number): number[] =>
  inTurns((peer: Peer) => run(peer.evaluate(form), folderOf(peer)).milliseconds, count);

function measureBuilding(name: string): void {
  const files = prepareLibrary(name);
  if (files === undefined) return;
  printHeading(name);
  printFigures("compile and load, ms", processTime(compiling(files)));
  printFigures(
    "  peak memory, MB",
    peers.map((peer: Peer) => peakMemory(peer.evaluate(compiling(files)), folderOf(peer)) ?? Number.NaN),
  );
  const added = (peer: Peer): number =>
    run(peer.evaluate(loading(files)), folderOf(peer)).milliseconds -
    run(peer.evaluate("1"), folderOf(peer)).milliseconds;
  printFigures("loading adds, ms", inTurns(added, 5 * rounds));
}

function measureStartUp(): void {
  printHeading("start-up");
  printFigures("evaluate 1, ms", processTime("1", 5 * rounds));
  printFigures(
    "  peak memory, MB",
    peers.map((peer: Peer) => peakMemory(peer.evaluate("1"), scratch) ?? Number.NaN),
  );
  const pairs = Array.from({ length: 7 * rounds }, () =>
    [peers[0].evaluate("1"), [process.execPath, "-e", "0"]].map((command) => run(command, scratch).milliseconds),
  );
  const [situ, node] = [0, 1].map((index: number) => median(pairs.map((pair: number[]) => pair[index])));
  printRow("node -e 0, ms; situ/node", [node.toFixed(1), (situ / node).toFixed(2)]);
  const images = Array.from({ length: 7 * rounds }, (): number => {
    const start = performance.now();
    evaluateSource(createImage(new MemoryHost()), new Source("image", '(format nil "~A" (+ 1 2))'));
    return performance.now() - start;
  });
  printRow("a further image, ms", [median(images).toFixed(2)]);
}

const repeated = (count: number, text: (index: number) => string): string =>
  Array.from({ length: count }, (_, index: number) => text(index)).join("\n");

const growingSources: Readonly<Record<string, (scale: number) => string>> = {
  "more forms": (scale) =>
    repeated(2000 * scale, (i) => `(defun f${i} (x) (loop for y in x when (> y ${i}) collect (* y 2)))`),
  "a longer function": (scale) =>
    `(defun f (x) ${repeated(2000 * scale, (i) => `(when (> x ${i}) (let ((y (* x ${i}))) (setf x (mod y 7))))`)} x)`,
  "a longer literal": (scale) =>
    `(defparameter *data* '(${repeated(20_000 * scale, (i) => `(${i} "s${i}" k${i % 100})`)}))`,
};

function measureScaling(): void {
  console.log();
  printRow("ten times the source", ["ms", "ms", "ratio", "MB", "MB", "ratio"]);
  for (const [label, source] of Object.entries(growingSources)) {
    const command = [...situCommand, "compile", "growing.lisp"];
    const [small, large] = [1, 10].map((scale: number): number[] => {
      writeFileSync(join(scratch, "growing.lisp"), source(scale));
      return [
        median(Array.from({ length: rounds }, () => run(command, scratch).milliseconds)),
        peakMemory(command, scratch) ?? Number.NaN,
      ];
    });
    printRow(
      label,
      [0, 1].flatMap((index: number) => [
        small[index].toFixed(0),
        large[index].toFixed(0),
        (large[index] / small[index]).toFixed(1),
      ]),
    );
  }
}

try {
  console.log(`${cpus().length} x ${cpus()[0].model}, Node ${process.version}; medians of ${rounds} rounds`);
  for (const peer of peers) mkdirSync(folderOf(peer));
  for (const folder of ["libraries", "programs", "weak-spots"]) measurePrograms(folder);
  if (wanted("matching")) measureMatching();
  if (wanted("building")) for (const name of ["cl-ppcre", "alexandria"]) measureBuilding(name);
  if (wanted("start-up")) measureStartUp();
  if (wanted("scaling")) measureScaling();
} catch (thrown: unknown) {
  console.error(thrown instanceof Error ? thrown.message : thrown);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
