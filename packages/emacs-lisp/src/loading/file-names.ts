// File names, and what can be asked about a file.
import { listOf, makeString, NIL, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { attemptOnFile, directoryPart, expandFileName } from "./paths.ts";

export const fileNames = new Section();

function lastPart(name: string): string {
  return name.slice(directoryPart(name).length);
}

/** A leading dot starts no extension. */
function extensionOf(name: string): string {
  return /(?<=.)\.[^.]*$/s.exec(lastPart(name))?.[0] ?? "";
}

function withoutExtension(name: string): string {
  return name.slice(0, name.length - extensionOf(name).length);
}

function asDirectory(name: string): string {
  return name.endsWith("/") ? name : `${name || "."}/`;
}

const rewritings: Readonly<Record<string, (name: string) => string | undefined>> = {
  "file-name-directory": (name) => directoryPart(name) || undefined,
  "file-name-nondirectory": lastPart,
  "file-name-sans-extension": withoutExtension,
  "file-name-base": (name) => withoutExtension(lastPart(name)),
  "file-name-as-directory": asDirectory,
  "directory-file-name": (name) => name.replace(/(?<=.)\/+$/s, ""),
};

for (const [name, rewrite] of Object.entries(rewritings)) {
  fileNames.defineFunction(name, "filename", (_, file) => {
    const text = rewrite(asText(file));
    return text === undefined ? NIL : makeString(text);
  });
}

fileNames.defineFunction("file-name-extension", "filename &optional period", (_, file, period) => {
  const extension = extensionOf(asText(file));
  return period !== NIL ? makeString(extension) : extension === "" ? NIL : makeString(extension.slice(1));
});

fileNames.defineFunction("file-name-concat", "directory &rest components", (_, directory, components) => {
  const parts = [directory, ...components].flatMap((part: Value) =>
    part === NIL || asText(part) === "" ? [] : asText(part),
  );
  return makeString(
    parts.map((part: string, index: number) => (index < parts.length - 1 ? asDirectory(part) : part)).join(""),
  );
});

fileNames.defineFunction("file-name-absolute-p", "filename", (_, file) => /^(\/|~(\/|$))/.test(asText(file)));
fileNames.defineFunction("directory-name-p", "name", (_, name) => asText(name).endsWith("/"));

fileNames.defineFunction("expand-file-name", "name &optional directory", (image, name, directory) => {
  return makeString(expandFileName(image, asText(name), directory));
});

function kindOf(image: Image, file: Value): "file" | "directory" | undefined {
  return image.host.files.status(expandFileName(image, asText(file)))?.kind;
}

fileNames.defineFunction("file-exists-p", "filename", (image, file) => kindOf(image, file) !== undefined);
fileNames.defineAlias("file-readable-p", "file-exists-p");
fileNames.defineFunction("file-regular-p", "filename", (image, file) => kindOf(image, file) === "file");
fileNames.defineFunction("file-directory-p", "filename", (image, file) => kindOf(image, file) === "directory");

fileNames.defineFunction("file-truename", "filename", (image, file) => {
  const path = expandFileName(image, asText(file));
  if (kindOf(image, file) === undefined) return makeString(path);
  const real = attemptOnFile("Resolving file name", path, () => image.host.files.realPath(path));
  return makeString(path.endsWith("/") ? asDirectory(real) : real);
});

fileNames.defineFunction(
  "directory-files",
  "directory &optional full match nosort",
  (image, directory, full, match) => {
    const path = expandFileName(image, asText(directory));
    const names = [".", "..", ...attemptOnFile("Opening directory", path, () => image.host.files.list(path))].sort();
    const kept = names.filter(
      (name: string) => match === NIL || image.call(el("string-match-p"), match, makeString(name)) !== NIL,
    );
    return listOf(kept.map((name: string) => makeString(full === NIL ? name : asDirectory(path) + name)));
  },
);
