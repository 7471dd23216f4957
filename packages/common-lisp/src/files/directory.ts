import { listOf, NIL, stringText, type Value } from "@situ-lisp/reader";
import { errorOf } from "@situ-lisp/reader/internal";
import { type FileSystem, FileSystemError, type Image, withFinalSlash } from "@situ-lisp/runtime/internal";
import { namestringOf } from "../filenames/namestrings.ts";
import {
  homeDirectory,
  nativeNamestring,
  nativePath,
  pathnameOfNativePath,
  physicalPathname,
} from "../filenames/native-paths.ts";
import {
  BACK,
  HOME,
  isFilled,
  isWildPart,
  type Part,
  Pathname,
  UNSPECIFIC,
  UP,
  WILD_INFERIORS,
} from "../filenames/pathname.ts";
import { matchPart } from "../filenames/wildcards.ts";
import { Section } from "../support/section.ts";
import { truenameOfPath } from "./truenames.ts";

export const directory = new Section();

/** A directory that cannot be read is passed over, as if it were empty. */
function namesIn(files: FileSystem, path: string): string[] {
  try {
    return files.list(path);
  } catch (thrown: unknown) {
    if (thrown instanceof FileSystemError) return [];
    throw thrown;
  }
}

function subdirectoriesOf(files: FileSystem, path: string): string[] {
  return namesIn(files, path).filter((name: string) => files.status(path + name)?.kind === "directory");
}

/** A directory and all those below it. `seen` holds real paths, so that a cycle of links is followed only once. */
function treeOf(files: FileSystem, path: string, seen: Set<string>): string[] {
  if (files.status(path)?.kind !== "directory") return [];
  const real = files.realPath(path);
  if (seen.has(real)) return [];
  seen.add(real);
  return [path, ...subdirectoriesOf(files, path).flatMap((name: string) => treeOf(files, `${path}${name}/`, seen))];
}

/** The paths that one more level of a directory leads to. */
function descend(image: Image, path: string, level: Part): string[] {
  const { files } = image.host;
  if (level === HOME) return [homeDirectory(image)];
  if (level === WILD_INFERIORS) return treeOf(files, path, new Set());
  if (!isWildPart(level)) return [`${path}${typeof level === "string" ? level : ".."}/`];
  const names = subdirectoriesOf(files, path).filter((name: string) => matchPart(name, level) !== undefined);
  return names.map((name: string) => `${path}${name}/`);
}

/** Here a missing type is not a wildcard: it matches only files without one. */
function matchingFiles(image: Image, path: string, { name, type }: Pathname): string[] {
  if (!(isWildPart(name) || isWildPart(type))) return [path + nativeNamestring(image, new Pathname({ name, type }))];
  const matches = (entry: string): boolean => {
    const file = pathnameOfNativePath(entry);
    return (
      matchPart(file.name, name) !== undefined && matchPart(file.type, isFilled(type) ? type : UNSPECIFIC) !== undefined
    );
  };
  return namesIn(image.host.files, path)
    .filter(matches)
    .map((entry: string) => path + entry);
}

/** CLHS 19.2.2.4.3. */
function checkLevels(pathname: Pathname, levels: readonly Part[]): void {
  levels.forEach((level: Part, index: number): void => {
    if ((level === UP || level === BACK) && (index === 0 || levels[index - 1] === WILD_INFERIORS)) {
      throw errorOf("file-error", { pathname })`In ${pathname}, there is no one directory for ${level} to lead to.`;
    }
  });
}

function unresolvedName(image: Image, path: string): Pathname {
  return pathnameOfNativePath(image.host.files.status(path)?.kind === "directory" ? withFinalSlash(path) : path);
}

directory.defineFunction("directory", "pathspec &key resolve-symlinks", (image, designator, { resolveSymlinks }) => {
  const wildcard = physicalPathname(image, designator);
  const levels = wildcard.directory?.parts ?? [];
  checkLevels(wildcard, levels);
  let paths = ["/"];
  for (const level of levels) paths = paths.flatMap((path: string) => descend(image, path, level));
  const found = new Map<string, Pathname>();
  for (const path of paths.flatMap((each: string) => matchingFiles(image, each, wildcard))) {
    const real = truenameOfPath(image, path);
    if (real === undefined) continue;
    const pathname = resolveSymlinks === NIL ? unresolvedName(image, path) : real;
    found.set(namestringOf(pathname), pathname);
  }
  return listOf([...found].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, pathname]) => pathname));
});

/** For a walk over a whole tree, which reads each directory once. The values are its files with these endings, and its subdirectories. */
directory.defineFunction("%list-directory", "directory &rest endings", (image, designator, endings) => {
  const { files } = image.host;
  const parent = withFinalSlash(nativePath(image, designator));
  const wanted = endings.map(stringText);
  const paths = namesIn(files, parent).flatMap((name: string) => {
    const kind = files.status(parent + name)?.kind;
    if (kind === "directory") return [`${parent}${name}/`];
    return kind !== undefined && wanted.some((ending: string) => name.endsWith(ending)) ? [parent + name] : [];
  });
  const pathnames = (areDirectories: boolean): Value =>
    listOf(
      paths
        .filter((path: string) => path.endsWith("/") === areDirectories)
        .sort()
        .map((path: string) => pathnameOfNativePath(path)),
    );
  return [pathnames(false), pathnames(true)];
});
