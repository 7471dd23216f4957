// Which project a file is in, and which units that has.
import { type ProjectSettings, readProjectFile } from "@situ-lisp/check";
import { descendants, isForm, parse, type SyntaxNode, sourceOfBytes } from "@situ-lisp/reader";
import { isLeft } from "fp-ts/lib/Either.js";
import type { Platform } from "../platform.ts";
import type { Dialect } from "./syntax.ts";

type Files = Platform["files"];

const mostEntries = 5000;
const mostFurtherLibraries = 100;

export function directoryOf(path: string): string {
  return path.replace(/[^/]*\/?$/, "");
}

export function definesProject(path: string): boolean {
  return /\.asd$|\/situ\.json$/.test(path);
}

/** A file that has gone, or may not be read, is like one that is not there. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}

export function readText(files: Files, path: string): string | undefined {
  return attempt(() => sourceOfBytes(path, files.readFile(path)).text.replaceAll("\r", "\n"));
}

function entriesOf(files: Files, directory: string): string[] {
  const names = attempt(() => files.list(directory)) ?? [];
  return names
    .filter((name: string) => !/^[.#]|^node_modules$/.test(name))
    .sort()
    .map((name: string) => directory + name);
}

/** The nearer ones first. It follows no link to a directory. */
export function filesBelow(files: Files, directory: string): string[] {
  const paths = entriesOf(files, directory);
  const found: string[] = [];
  const isPlain = (path: string): boolean => files.realPath(path).endsWith(path.slice(directory.length - 1));
  for (const path of paths) {
    const kind = attempt(() => files.status(path)?.kind);
    if (kind === "file") found.push(path);
    else if (kind === "directory" && paths.length < mostEntries && attempt(() => isPlain(path)))
      paths.push(...entriesOf(files, `${path}/`));
  }
  return found;
}

/** The nearest folder with a project file or a system; for Emacs Lisp, or else the editor's folder, or the file's own. */
export function projectDirectory(
  files: Files,
  start: string,
  dialect: Dialect,
  roots: readonly string[],
): string | undefined {
  const marker = dialect === "common-lisp" ? /\.asd$|\/situ\.json$/ : /\/situ\.json$/;
  const has = (directory: string, pattern: RegExp): boolean =>
    entriesOf(files, directory).some((path) => pattern.test(path));
  for (let directory = start; directory !== ""; directory = directoryOf(directory)) {
    if (has(directory, marker)) return directory;
    if (roots.includes(directory)) break;
  }
  if (dialect === "common-lisp") return undefined;
  return [...roots.filter((root: string) => start.startsWith(root)), start].find((directory) =>
    has(directory, /\.el$/),
  );
}

function systemsIn(text: string): string[] {
  return [...descendants(parse(text))].flatMap((node: SyntaxNode): string[] => {
    const [head, name] = node.kind === "list" ? node.children.filter(isForm) : [];
    if (head?.kind !== "symbol" || head.name !== "DEFSYSTEM") return [];
    return name?.kind === "string" ? [name.value] : name?.kind === "symbol" ? [name.name.toLowerCase()] : [];
  });
}

/** The main unit first. A faulty project file is told to `complain`, and passed over. */
export function unitsIn(
  files: Files,
  directory: string,
  dialect: Dialect,
  complain: (message: string) => void,
): ProjectSettings[] {
  const read = readProjectFile(files, directory);
  if (isLeft(read)) complain(`${directory}situ.json: ${read.left.message}`);
  const given = isLeft(read) ? { directory } : read.right;
  const isGiven = (given.dialect ?? "common-lisp") === dialect && (given.system ?? given.files) !== undefined;
  const shared = { ...given, dialect, system: undefined, files: undefined };
  const main = isGiven ? [{ ...given, dialect }] : [];
  if (dialect === "emacs-lisp") {
    const others = filesBelow(files, directory).filter(
      (path) => /(?<!-pkg|-autoloads)\.el$/.test(path) && !given.files?.includes(path),
    );
    const further = {
      ...shared,
      files: others.slice(0, mostFurtherLibraries),
      loadPath: [directory, ...(given.loadPath ?? [])],
    };
    return others.length > 0 ? [...main, further] : main;
  }
  const definitions = entriesOf(files, directory).filter((path: string) => path.endsWith(".asd"));
  const systems = new Set(definitions.flatMap((path: string) => systemsIn(readText(files, path) ?? "")));
  return [
    ...main,
    ...[...systems].filter((name) => name !== given.system).map((system: string) => ({ ...shared, system })),
  ];
}
