// situ.json, and what is taken for a project in a folder that has none.

import type { Diagnostic } from "@situ-lisp/reader";
import { type FileSystem, FileSystemError, withFinalSlash } from "@situ-lisp/runtime/internal";
import { type Either, isLeft, left, right } from "fp-ts/lib/Either.js";
import { isFindingCode } from "../findings/codes.ts";
import { relativePath, resolvePath } from "../support.ts";
import { faultAt, isRecord, readJson } from "./json-files.ts";
import type { Policy } from "./project.ts";

export const projectFileName = "situ.json";

/** How a project is checked. As `readProjectFile` gives them, the paths are absolute. */
export interface ProjectSettings {
  /** The project's folder, ending in `/`. Patterns start from it, and system definitions are looked for in it first. */
  readonly directory?: string | undefined;
  /** An ASDF system, or else source files in the order in which they are built. */
  readonly system?: string | undefined;
  readonly files?: readonly string[] | undefined;
  readonly dialect?: "common-lisp" | "emacs-lisp" | undefined;
  /** The Lisp whose branches are read, and by whose strictness findings are judged. */
  readonly as?: "sbcl" | undefined;
  /** Directories, ending in `/`, in which `require` looks. */
  readonly loadPath?: readonly string[] | undefined;
  /** The seconds that one top-level form may take. */
  readonly timeLimit?: number | undefined;
  /** By the code of a finding. */
  readonly severity?: Readonly<Record<string, "error" | "warning" | "off">> | undefined;
  /** Patterns of files that are built but not reported on. `*` stands for a part of a name, and `**` for any folders. */
  readonly exclude?: readonly string[] | undefined;
  /** A file of findings that have been accepted. */
  readonly baseline?: string | undefined;
  /** These two bear only on the command's exit status. */
  readonly strict?: boolean | undefined;
  readonly requireComplete?: boolean | undefined;
}

const isText = (data: unknown): boolean => typeof data === "string" && data !== "";
const isTexts = (data: unknown): boolean => Array.isArray(data) && data.every(isText);
const isBoolean = (data: unknown): boolean => typeof data === "boolean";
const isSeverity = (data: unknown): boolean => data === "error" || data === "warning" || data === "off";

const expectations: Readonly<
  Record<Exclude<keyof ProjectSettings, "directory">, [(data: unknown) => boolean, string]>
> = {
  system: [isText, "the name of a system"],
  files: [isTexts, "an array of file names"],
  dialect: [(data) => data === "common-lisp" || data === "emacs-lisp", '"common-lisp" or "emacs-lisp"'],
  as: [(data) => data === "sbcl", '"sbcl"'],
  loadPath: [isTexts, "an array of folder names"],
  timeLimit: [(data) => typeof data === "number" && data > 0, "a number of seconds above 0"],
  severity: [
    (data) => isRecord(data) && Object.values(data).every(isSeverity),
    'an object whose values are "error", "warning" or "off"',
  ],
  exclude: [isTexts, "an array of patterns"],
  baseline: [isText, "a file name"],
  strict: [isBoolean, "true or false"],
  requireComplete: [isBoolean, "true or false"],
};

/** The key at fault, and what is wrong with it. */
function mistakeIn(data: Readonly<Record<string, unknown>>): [key: string, message: string] | undefined {
  const known = new Map(Object.entries(expectations));
  for (const [key, value] of Object.entries(data)) {
    const [isRight, expected] = known.get(key) ?? [];
    if (isRight === undefined)
      return [key, `There is no setting "${key}". The settings are ${[...known.keys()].join(", ")}.`];
    if (!isRight(value)) return [key, `"${key}" must be ${expected}.`];
  }
  const code = Object.keys(data.severity ?? {}).find((each: string) => !isFindingCode(each));
  if (code !== undefined) return [code, `No finding has the code "${code}".`];
  return "system" in data && "files" in data ? ["files", 'Give either "system" or "files".'] : undefined;
}

/** The main system of a folder, or else its Emacs Lisp files. */
function contentsOf(files: FileSystem, directory: string): ProjectSettings {
  const isFile = (name: string): boolean => !name.startsWith(".") && files.status(directory + name)?.kind === "file";
  const names = files.list(directory).sort();
  const systems = names
    .filter((name: string) => name.endsWith(".asd") && isFile(name))
    .map((name) => name.slice(0, -".asd".length));
  const system =
    systems.find((name: string) => directory.endsWith(`/${name}/`)) ??
    systems.find((name: string) => systems.every((other: string) => other.startsWith(name)));
  if (system !== undefined) return { system };
  const sources = names.filter((name: string) => /(?<!-pkg|-autoloads)\.el$/.test(name) && isFile(name));
  return sources.length === 0
    ? {}
    : {
        files: sources.map((name: string) => directory + name),
      };
}

function settingsIn(files: FileSystem, directory: string): Either<Diagnostic, ProjectSettings> {
  if (files.status(directory + projectFileName) === undefined) return right({});
  const read = readJson(files, directory + projectFileName);
  if (isLeft(read)) return read;
  const { data, source } = read.right;
  if (!isRecord(data)) return left(faultAt(source, 0, "A project file must hold one object."));
  const [key, message] = mistakeIn(data) ?? [];
  if (message !== undefined) return left(faultAt(source, Math.max(0, source.text.indexOf(`"${key}"`)), message));
  const settings: ProjectSettings = data;
  const absolute = (path: string): string => resolvePath(directory, path);
  return right({
    ...settings,
    files: settings.files?.map(absolute),
    loadPath: settings.loadPath?.map((path: string) => withFinalSlash(absolute(path))),
    baseline: settings.baseline && absolute(settings.baseline),
  });
}

/**
 * The settings of the project in a folder, whose path is absolute. Where situ.json names neither a system nor files, or
 * is not there, they are the folder's main system or its Emacs Lisp files, if it has any.
 */
export function readProjectFile(files: FileSystem, folder: string): Either<Diagnostic, ProjectSettings> {
  const directory = withFinalSlash(folder);
  const read = settingsIn(files, directory);
  if (isLeft(read)) return read;
  try {
    const contents = (read.right.system ?? read.right.files) === undefined ? contentsOf(files, directory) : {};
    const settings = { ...read.right, ...contents, directory };
    return right({
      ...settings,
      dialect: settings.dialect ?? (settings.files?.[0]?.endsWith(".el") ? "emacs-lisp" : undefined),
    });
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
    return right({ ...read.right, directory });
  }
}

/** A pattern that names a folder covers all that is below it. */
function patternExpression(pattern: string): RegExp {
  const wildcards: Readonly<Record<string, string>> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };
  const plain = pattern.replace(/^\.\/|\/$/g, "");
  return new RegExp(
    `^${plain.replace(/\*\*\/?|[^\w/]/g, (part: string) => wildcards[part] ?? `\\${part}`)}(?:/|$)`,
    "s",
  );
}

export function policyOf({ severity = {}, exclude = [], directory = "/" }: ProjectSettings): Policy {
  const patterns = exclude.map(patternExpression);
  return { severity, leavesOut: (path) => patterns.some((each: RegExp) => each.test(relativePath(directory, path))) };
}
