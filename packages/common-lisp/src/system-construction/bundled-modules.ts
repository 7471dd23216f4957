// The modules that are written in Lisp (see ../../lisp/), and what they need of the host.
import { listItems, listOf, NIL, stringText, type Value } from "@situ-lisp/reader";
import { makeString, simpleError } from "@situ-lisp/reader/internal";
import {
  bundledSources,
  checksum,
  type FileSystem,
  type Image,
  imageState,
  withFinalSlash,
} from "@situ-lisp/runtime/internal";
import { nativePath } from "../filenames/native-paths.ts";
import { attemptOnFile } from "../files/file-errors.ts";
import { Section } from "../support/section.ts";
import { loadCompiledBytes, loadFile } from "./load.ts";
import { findBundledModule } from "./module-files.ts";
import { readFileBytes } from "./source-files.ts";
import { withinFile } from "./source-forms.ts";

export const bundledModules = new Section();

const loaded = imageState(() => new Set<string>());

/** Returns whether there is such a module. */
export function loadBundledModule(image: Image, name: string): boolean {
  const bytes = findBundledModule(image, name);
  if (bytes === undefined) return false;
  loaded(image).add(name);
  const load = (): unknown => withinFile(image, () => loadCompiledBytes(image, `${name}.sfasl`, bytes, bundledSources));
  if (image.journal === undefined) load();
  else image.journal.forGood(load);
  return true;
}

bundledModules.defineFunction("%loaded-modules", "", (image) => listOf([...loaded(image)].map(makeString)));

bundledModules.defineFunction("%load-bundled-files", "&rest names", (image, names) => {
  for (const name of names.map(stringText))
    if (!loadBundledModule(image, name)) throw simpleError`This installation of Situ lacks its file ${name}.`;
  return true;
});

bundledModules.defineFunction("%load-compiled", "pathname source-directory", (image, pathname, directory) => {
  loadFile(image, pathname, {}, nativePath(image, directory));
  return true;
});

/** A function of its own: the engine optimises a long loop as it runs, and starts again if unseen code follows it. */
function fnv1a(bytes: Uint8Array): number {
  let sum = 0x811c9dc5 | 0;
  for (let index = 0; index < bytes.length; index++) sum = Math.imul(sum ^ bytes[index], 0x01000193);
  return sum;
}

/** Tells contents apart by their length and two unrelated 32-bit sums, CRC and FNV-1a. It is no defence against forgery. */
function digest(bytes: Uint8Array): Value {
  const parts = [bytes.length, checksum(bytes), fnv1a(bytes) >>> 0];
  return makeString(parts.map((part: number) => part.toString(36)).join("-"));
}

bundledModules.defineFunction("%digest", "strings", (_, strings) => {
  return digest(new TextEncoder().encode(listItems(strings).map(stringText).join("\n")));
});

bundledModules.defineFunction("%file-digest", "pathname", (image, pathname) => {
  const path = nativePath(image, pathname);
  return image.host.files.status(path)?.kind === "file" ? digest(readFileBytes(image, path)) : NIL;
});

bundledModules.defineFunction("%build-identity", "", (image) => makeString(image.host.buildIdentity ?? ""));

bundledModules.defineFunction("%operating-system", "", ({ host }) => {
  return host.operatingSystem === undefined ? NIL : makeString(host.operatingSystem);
});

bundledModules.defineFunction("%show-progress", "text", (image, text) => {
  image.host.showProgress?.(stringText(text));
  return NIL;
});

/** `path` has no link before its last part, so it differs from its real path only if it is itself a link. */
function removeTree(files: FileSystem, path: string): void {
  if (files.status(path)?.kind === "directory" && files.realPath(path) === path)
    for (const name of files.list(path)) removeTree(files, `${path}/${name}`);
  files.remove(path);
}

bundledModules.defineFunction("%delete-tree", "directory", (image, directory) => {
  const { files } = image.host;
  const [, parent, name] = /^(.*\/)([^/]+)\/?$/s.exec(nativePath(image, directory)) ?? [];
  if (name === undefined) throw simpleError`The root directory cannot be removed.`;
  attemptOnFile("delete", directory, () => removeTree(files, withFinalSlash(files.realPath(parent)) + name));
  return true;
});
