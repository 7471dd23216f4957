// Reading and writing files, always as UTF-8, and what else a program needs to work with them.

import {
  codesOfText,
  list,
  listOf,
  makeString,
  NIL,
  SimpleString,
  stringCodes,
  textOfCodes,
  type Value,
} from "@situ-lisp/reader/internal";
import type { FileStatus, Image } from "@situ-lisp/runtime/internal";
import { withFinalSlash } from "@situ-lisp/runtime/internal";
import { attemptOnFile, directoryPart, expandFileName } from "../loading/paths.ts";
import { randomBelow } from "../numbers/random.ts";
import { searchString } from "../regexps/search.ts";
import { asNatural, asText } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { asRegion, currentBuffer } from "./buffer.ts";

export const files = new Section();

function pathOf(image: Image, filename: Value): string {
  return expandFileName(image, asText(filename));
}

function kindOf(image: Image, path: string): FileStatus["kind"] | undefined {
  return attemptOnFile("Getting attributes", path, () => image.host.files.status(path)?.kind);
}

function checkAbsent(image: Image, path: string): void {
  if (kindOf(image, path) !== undefined) throw signal("file-already-exists", "File already exists", path);
}

files.defineFunction(
  "file-exists-p",
  "filename",
  (image, filename) => kindOf(image, pathOf(image, filename)) !== undefined,
);
files.defineAlias("file-readable-p", "file-exists-p");
files.defineFunction(
  "file-regular-p",
  "filename",
  (image, filename) => kindOf(image, pathOf(image, filename)) === "file",
);
files.defineFunction(
  "file-directory-p",
  "filename",
  (image, filename) => kindOf(image, pathOf(image, filename)) === "directory",
);

files.defineFunction("file-truename", "filename", (image, filename) => {
  const path = pathOf(image, filename);
  if (kindOf(image, path) === undefined) return makeString(path);
  const real = attemptOnFile("Resolving links", path, () => image.host.files.realPath(path));
  return makeString(path.endsWith("/") ? withFinalSlash(real) : real);
});

files.defineFunction(
  "insert-file-contents",
  "filename &optional visit start end replace",
  (image, filename, _visit, start, end, replace) => {
    const path = pathOf(image, filename);
    const bytes = attemptOnFile("Opening input file", path, () => image.host.files.readFile(path));
    const text = new TextDecoder().decode(
      bytes.subarray(start === NIL ? 0 : asNatural(start), end === NIL ? bytes.length : asNatural(end)),
    );
    // A file in which every line ends in CR LF is read without the CRs.
    const codes = codesOfText(/(?<!\r)\n/.test(text) ? text : text.replaceAll("\r\n", "\n"));
    const buffer = currentBuffer(image);
    if (replace === NIL) buffer.replace(buffer.point, buffer.point, codes);
    else buffer.replace(buffer.start, buffer.end, codes);
    return list(makeString(path), codes.length);
  },
);

function writeText(image: Image, path: string, text: string, append: boolean): void {
  const { files } = image.host;
  const bytes = new TextEncoder().encode(text);
  attemptOnFile("Opening output file", path, (): void => {
    const handle = files.open(path, append && files.status(path) !== undefined ? "update" : "create");
    try {
      handle.write(bytes, handle.size());
    } finally {
      handle.close();
    }
  });
}

files.defineFunction(
  "write-region",
  "start end filename &optional append visit lock-name must-be-new",
  (image, start, end, filename, append, _visit, _lockName, mustBeNew) => {
    const [buffer, path] = [currentBuffer(image), pathOf(image, filename)];
    const codes =
      start instanceof SimpleString
        ? stringCodes(start)
        : start === NIL
          ? buffer.text.slice(0, buffer.text.length)
          : buffer.slice(...asRegion(buffer, start, end));
    if (mustBeNew !== NIL) checkAbsent(image, path);
    writeText(image, path, textOfCodes(codes), append !== NIL);
    return NIL;
  },
);

files.defineFunction("append-to-file", "start end filename", (image, start, end, filename) =>
  image.call(el("write-region"), start, end, filename, el("t")),
);

files.defineFunction("delete-file", "filename &optional trash", (image, filename) => {
  const path = pathOf(image, filename);
  const kind = kindOf(image, path);
  if (kind === "directory") throw signal("file-error", "Removing old name: is a directory", path);
  if (kind === "file") attemptOnFile("Removing old name", path, () => image.host.files.remove(path));
  return NIL;
});

files.defineFunction("rename-file", "file new-name &optional may-exist", (image, file, newName, mayExist) => {
  const [from, given] = [pathOf(image, file), pathOf(image, newName)];
  const to = given.endsWith("/") ? given + from.slice(directoryPart(from).length) : given;
  if (mayExist === NIL) checkAbsent(image, to);
  attemptOnFile("Renaming", from, () => image.host.files.rename(from, to));
  return NIL;
});

files.defineFunction("make-directory", "directory &optional parents", (image, directory, parents) => {
  const path = pathOf(image, directory).replace(/(?<=.)\/$/, "");
  if (parents === NIL && kindOf(image, path) !== undefined) throw signal("file-already-exists", "File exists", path);
  if (parents === NIL && kindOf(image, directoryPart(path)) === undefined)
    throw signal("file-missing", "Creating directory", "No such file or directory", path);
  attemptOnFile("Creating directory", path, () => image.host.files.makeDirectory(path));
  return NIL;
});

files.defineFunction(
  "directory-files",
  "directory &optional full match no-sort count",
  (image, directory, full, match, _noSort, count) => {
    const path = pathOf(image, directory);
    const names = [".", "..", ...attemptOnFile("Opening directory", path, () => image.host.files.list(path))].sort();
    const matches = (name: string): boolean =>
      match === NIL || searchString(image, asText(match), codesOfText(name), 0) !== undefined;
    const chosen = image
      .bind(el("case-fold-search"), NIL, () => names.filter(matches))
      .slice(0, count === NIL ? names.length : asNatural(count));
    return listOf(chosen.map((name: string) => makeString(full === NIL ? name : withFinalSlash(path) + name)));
  },
);

files.defineVariable("temporary-file-directory", (image) =>
  makeString(withFinalSlash(image.host.environmentVariable("TMPDIR") ?? "/tmp")),
);

files.defineFunction(
  "make-temp-file",
  "prefix &optional is-directory suffix text",
  (image, prefix, isDirectory, suffix, text) => {
    const name = asText(prefix) + randomBelow(image, 36 ** 10).toString(36) + (suffix === NIL ? "" : asText(suffix));
    const path = expandFileName(image, name, image.value(el("temporary-file-directory")));
    checkAbsent(image, path);
    if (isDirectory === NIL) writeText(image, path, text instanceof SimpleString ? asText(text) : "", false);
    else attemptOnFile("Creating directory", path, () => image.host.files.makeDirectory(path));
    return makeString(path);
  },
);

files.defineFunction(
  "copy-file",
  "file new-name &optional may-exist &rest options",
  (image, file, newName, mayExist) => {
    const [from, given] = [pathOf(image, file), pathOf(image, newName)];
    const to = given.endsWith("/") ? given + from.slice(directoryPart(from).length) : given;
    const bytes = attemptOnFile("Opening input file", from, () => image.host.files.readFile(from));
    if (mayExist === NIL) checkAbsent(image, to);
    attemptOnFile("Opening output file", to, () => image.host.files.writeFile(to, bytes));
    return NIL;
  },
);

/** A link is removed, and never followed. */
function removeTree(image: Image, path: string): void {
  const { files } = image.host;
  if (files.status(path)?.kind === "directory" && files.realPath(path).replace(/\/$/, "") === path)
    for (const name of files.list(path)) removeTree(image, `${path}/${name}`);
  files.remove(path);
}

files.defineFunction("delete-directory", "directory &optional recursive trash", (image, directory, recursive) => {
  const path = pathOf(image, directory).replace(/(?<=.)\/$/, "");
  if (kindOf(image, path) === "file") throw signal("file-error", "Removing directory", "Not a directory", path);
  if (recursive !== NIL && kindOf(image, path) === undefined) return NIL;
  attemptOnFile("Removing directory", path, (): void => {
    const { files } = image.host;
    const parent = directoryPart(path);
    if (recursive === NIL) files.remove(path);
    else removeTree(image, files.realPath(parent).replace(/\/?$/, "/") + path.slice(parent.length));
  });
  return NIL;
});
