// File names as strings. Nothing here looks at a file.
import { type Cons, cdr, listItems, NIL, type Value } from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import { findPair } from "../lists/traversal.ts";
import { directoryPart, expandFileName } from "../loading/paths.ts";
import { searchString } from "../regexps/search.ts";
import { asCodes, asText } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const fileNames = new Section();

function defineConversion(name: string, convert: (name: string) => string | undefined): void {
  fileNames.defineFunction(name, "filename", (_, filename) => {
    const converted = convert(asText(filename));
    return converted !== undefined && makeString(converted);
  });
}

function lastPart(name: string): string {
  return name.slice(directoryPart(name).length);
}

function withoutVersion(name: string): string {
  return name.replace(/(\.~[-\w:#@^.]+~|~)$/, "");
}

/** With its period. A period that starts a name does not start an extension. */
function extensionOf(name: string): string {
  return /(?<=.)\.[^.]*$/s.exec(withoutVersion(lastPart(name)))?.[0] ?? "";
}

function withoutExtension(name: string): string {
  const extension = extensionOf(name);
  return extension === "" ? name : withoutVersion(name).slice(0, -extension.length);
}

function asDirectory(name: string): string {
  return name.endsWith("/") ? name : `${name || "."}/`;
}

defineConversion("file-name-directory", (name) => directoryPart(name) || undefined);
defineConversion("file-name-nondirectory", lastPart);
defineConversion("file-name-sans-versions", withoutVersion);
defineConversion("file-name-sans-extension", withoutExtension);
defineConversion("file-name-base", (name) => withoutExtension(lastPart(name)));
defineConversion("file-name-as-directory", asDirectory);
defineConversion("directory-file-name", (name) => (name === "//" ? name : name.replace(/(?<=^\/|[^/])\/+$/, "")));
defineConversion("convert-standard-filename", (name) => name);

fileNames.defineFunction("file-name-absolute-p", "filename", (_, filename) => /^(\/|~(\/|$))/.test(asText(filename)));
fileNames.defineFunction("directory-name-p", "name", (_, name) => asText(name).endsWith("/"));

fileNames.defineFunction("file-name-extension", "filename &optional period", (_, filename, period) => {
  const extension = extensionOf(asText(filename));
  return period === NIL ? extension !== "" && makeString(extension.slice(1)) : makeString(extension);
});

fileNames.defineFunction("file-name-with-extension", "filename extension", (_, filename, given) => {
  const [name, extension] = [asText(filename), asText(given).replace(/^\./, "")];
  if (name === "") throw error`Empty filename`;
  if (extension === "") throw error`Malformed extension: ${asText(given)}`;
  if (name.endsWith("/")) throw error`Filename is a directory: ${name}`;
  return makeString(`${withoutExtension(name)}.${extension}`);
});

fileNames.defineFunction("file-name-concat", "directory &rest components", (_, directory, components) => {
  const parts = [directory, ...components]
    .filter((part: Value) => part !== NIL)
    .map(asText)
    .filter((part: string) => part !== "");
  return makeString(
    parts.map((part: string, index: number) => (index < parts.length - 1 ? asDirectory(part) : part)).join(""),
  );
});

fileNames.defineFunction("expand-file-name", "name &optional directory", (image, name, directory) =>
  makeString(expandFileName(image, asText(name), directory)),
);

fileNames.defineFunction("file-relative-name", "filename &optional directory", (image, filename, directory) => {
  const parts = expandFileName(image, asText(filename)).split("/");
  const base = asDirectory(expandFileName(image, ".", directory))
    .split("/")
    .slice(0, -1);
  while (base.length > 0 && base[0] === parts[0]) {
    base.shift();
    parts.shift();
  }
  const relative = [...base.map(() => ".."), ...parts].join("/");
  return makeString(relative || (parts.length === 0 ? "." : "./"));
});

fileNames.defineFunction("abbreviate-file-name", "filename", (image, filename) => {
  const [name, home] = [asText(filename), expandFileName(image, "~")];
  return makeString(`${name}/`.startsWith(`${home}/`) ? `~${name.slice(home.length)}` : name);
});

/** Only Emacs's own Lisp asks this. Situ's file functions call no handlers. */
fileNames.defineFunction("find-file-name-handler", "filename operation", (image, filename, operation) => {
  const inhibited =
    image.value(el("inhibit-file-name-operation")) === operation
      ? listItems(image.value(el("inhibit-file-name-handlers")))
      : [];
  const fits = ({ car: regexp, cdr: handler }: Cons): boolean =>
    !inhibited.includes(handler) && searchString(image, asText(regexp), asCodes(filename), 0) !== undefined;
  return cdr(findPair(image.value(el("file-name-handler-alist")), fits));
});
fileNames.defineFunction(
  "file-name-case-insensitive-p",
  "filename",
  ({ host }) => host.operatingSystem === "darwin" || host.operatingSystem === "win32",
);
defineConversion("unhandled-file-name-directory", asDirectory);
