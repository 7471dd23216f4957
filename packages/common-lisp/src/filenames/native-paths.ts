// Between pathnames and the paths of the host's file system, in which no character is special but the slash.

import { NIL, stringText, type Value } from "@situ-lisp/reader";
import { errorOf, makeString } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { withFinalSlash } from "@situ-lisp/runtime/internal";
import { currentDirectory, environmentVariable } from "../environment/process-state.ts";
import { Section } from "../support/section.ts";
import { asPathname, mergePathnames } from "./designators.ts";
import { translateLogicalPathname } from "./logical-pathnames.ts";
import { partNamestring } from "./namestrings.ts";
import { fromSystemPath } from "./parsing.ts";
import { HOME, isFilled, type Part, Pathname, UP } from "./pathname.ts";

export const nativePaths = new Section();

export function pathnameOfNativePath(path: string): Pathname {
  const levels = path.split("/");
  const file = levels.pop() ?? "";
  const parts = levels.filter((level: string) => level !== "").map((level: string) => (level === ".." ? UP : level));
  const directory = levels.length === 0 ? undefined : { absolute: levels[0] === "", parts };
  const dot = file.lastIndexOf(".");
  if (dot <= 0) return new Pathname({ directory, name: file === "" ? NIL : file });
  return new Pathname({ directory, name: file.slice(0, dot), type: file.slice(dot + 1) });
}

/** Ends in a slash. */
export function homeDirectory(image: Image): string {
  const home = environmentVariable(image, "HOME") || environmentVariable(image, "USERPROFILE") || "/";
  return withFinalSlash(fromSystemPath(image.host, home));
}

function nativePart(part: Part): string {
  return typeof part === "string" ? part : partNamestring(part);
}

/** The path of a physical pathname, as it stands. */
export function nativeNamestring(image: Image, pathname: Pathname): string {
  if (pathname.isWild) throw errorOf("file-error", { pathname })`${pathname} is wild, so it does not name one file.`;
  const { directory, name, type } = pathname;
  let path = directory?.absolute ? "/" : "";
  for (const part of directory?.parts ?? [])
    path = part === HOME ? homeDirectory(image) : `${path}${nativePart(part)}/`;
  return path + nativePart(name) + (isFilled(type) ? `.${nativePart(type)}` : "");
}

/** Merged with the defaults, translated, and absolute. It may be wild. */
export function physicalPathname(image: Image, designator: Value): Pathname {
  const pathname = translateLogicalPathname(image, mergePathnames(image, designator));
  if (pathname.directory?.absolute) return pathname;
  return mergePathnames(image, pathname, pathnameOfNativePath(currentDirectory(image)));
}

/** The absolute path of the file that a pathname designator names. */
export function nativePath(image: Image, designator: Value): string {
  return nativeNamestring(image, physicalPathname(image, designator));
}

nativePaths.defineVariable("*default-pathname-defaults*", ({ host }) =>
  pathnameOfNativePath(host.files.currentDirectory()),
);

nativePaths.defineFunction("situ:native-namestring", "pathname", (image, pathname) => {
  const path = nativeNamestring(image, translateLogicalPathname(image, asPathname(image, pathname)));
  return makeString(image.host.files.toNative?.(path) ?? path);
});

nativePaths.defineFunction("situ:parse-native-namestring", "path", ({ host }, path) => {
  return path instanceof Pathname ? path : pathnameOfNativePath(fromSystemPath(host, stringText(path)));
});
