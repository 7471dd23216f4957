// Reading and writing files, and what else a program needs to work with them.

import { list, listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { checkpoint, codesOfText, makeString, SimpleString } from "@situ-lisp/reader/internal";
import { type FileStatus, type Image, imageState, withFinalSlash } from "@situ-lisp/runtime/internal";
import { asRegion } from "../buffers/buffer.ts";
import { currentBuffer } from "../buffers/current-buffer.ts";
import { type CodingSystem, decodeText, encodeText } from "../characters/codecs.ts";
import { codingSystemOf } from "../characters/coding.ts";
import { attemptOnFile, directoryPart, expandFileName } from "../loading/paths.ts";
import { randomBelow } from "../numbers/random.ts";
import { searchString } from "../regexps/search.ts";
import { multibyteCodes } from "../support/annotations.ts";
import { asFixnum, asNatural, asText } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { supplierOf } from "../support/supplier.ts";
import { el } from "../support/symbols.ts";

export const files = new Section();

export function pathOf(image: Image, filename: Value): string {
  return expandFileName(image, asText(filename));
}

export function kindOf(image: Image, path: string): FileStatus["kind"] | undefined {
  return attemptOnFile("Getting attributes", path, () => image.host.files.status(path)?.kind);
}

export function linkTarget({ host }: Image, path: string): string | undefined {
  return host.files.details?.attributes(path)?.linkTarget;
}

export function checkAbsent(image: Image, path: string): void {
  if ((kindOf(image, path) ?? linkTarget(image, path)) !== undefined)
    throw signal("file-already-exists", "File already exists", path);
}

files.defineFunction(
  "file-exists-p",
  "filename",
  (image, filename) => kindOf(image, pathOf(image, filename)) !== undefined,
);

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
  // What does not exist yet may still be in a directory that a link leads to.
  const resolved = (each: string): string => {
    checkpoint(each.length);
    if (kindOf(image, each) !== undefined || each === "/")
      return attemptOnFile("Resolving links", each, () => image.host.files.realPath(each));
    const parent = directoryPart(each.replace(/\/$/, ""));
    return withFinalSlash(resolved(parent)) + each.slice(parent.length);
  };
  const real = resolved(path);
  return makeString(path.endsWith("/") ? withFinalSlash(real) : real);
});

/** The first of these variables that is set names it. */
function chosenCoding(image: Image, variables: readonly string[], otherwise: string): CodingSystem {
  return codingSystemOf(
    variables.map((name: string) => image.value(el(name))).find((value: Value) => value !== NIL) ?? el(otherwise),
  );
}

for (const [name, isLiteral] of Object.entries({
  "insert-file-contents": false,
  "insert-file-contents-literally": true,
})) {
  files.defineFunction(
    name,
    "filename &optional visit start end replace",
    (image, filename, visit, start, end, replace) => {
      const [buffer, path] = [currentBuffer(image), pathOf(image, filename)];
      if (visit !== NIL) image.setValue(el("buffer-file-name"), makeString(path));
      const whole = attemptOnFile("Opening input file", path, () => image.host.files.readFile(path));
      const bytes = whole.subarray(start === NIL ? 0 : asNatural(start), end === NIL ? whole.length : asNatural(end));
      const system = isLiteral ? codingSystemOf(NIL) : chosenCoding(image, ["coding-system-for-read"], "undecided");
      const codes = buffer.isMultibyte ? decodeText(bytes, system) : bytes;
      if (replace === NIL) buffer.replace(buffer.point, buffer.point, codes);
      else buffer.replace(buffer.start, buffer.end, codes);
      if (visit !== NIL) buffer.modified = false;
      return list(makeString(path), codes.length);
    },
  );
}

function writeString(image: Image, path: string, text: SimpleString, append: boolean): void {
  const { files } = image.host;
  const bytes = encodeText(
    multibyteCodes(text),
    chosenCoding(image, ["coding-system-for-write", "buffer-file-coding-system"], "utf-8"),
  );
  attemptOnFile("Opening output file", path, (): void => {
    const exists = files.status(path) !== undefined;
    const handle = files.open(path, append && exists ? "update" : "create");
    try {
      if (!exists) applyDefaultModes(image, path, 0o666);
      handle.write(bytes, handle.size());
    } finally {
      handle.close();
    }
  });
}

files.defineFunction(
  "write-region",
  "start end filename &optional append visit lock-name must-be-new",
  (image, start, end, filename, append, visit, _lockName, mustBeNew) => {
    const [buffer, path] = [currentBuffer(image), pathOf(image, filename)];
    const text =
      start instanceof SimpleString
        ? start
        : start === NIL
          ? buffer.substring(1, buffer.text.length + 1)
          : buffer.substring(...asRegion(buffer, start, end));
    if (mustBeNew !== NIL) checkAbsent(image, path);
    writeString(image, path, text, append !== NIL);
    if (visit === T) {
      image.setValue(el("buffer-file-name"), makeString(path));
      buffer.modified = false;
    }
    return NIL;
  },
);

files.defineFunction("append-to-file", "start end filename", (image, start, end, filename) =>
  image.call(el("write-region"), start, end, filename, el("t")),
);

files.defineFunction("delete-file", "filename &optional trash", (image, filename) => {
  const path = pathOf(image, filename);
  const kind = linkTarget(image, path) === undefined ? kindOf(image, path) : "file";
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
  if (kindOf(image, path) === "directory") return NIL;
  attemptOnFile("Creating directory", path, (): void => {
    image.host.files.makeDirectory(path);
    applyDefaultModes(image, path, 0o777);
  });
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
    if (isDirectory === NIL) writeString(image, path, text instanceof SimpleString ? text : makeString(""), false);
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

files.defineFunction("make-temp-name", "prefix", (image, prefix) =>
  makeString(asText(prefix) + randomBelow(image, 36 ** 10).toString(36)),
);
files.defineFunction("make-directory-internal", "directory", (image, directory) =>
  image.call(el("make-directory"), directory),
);
files.defineFunction("delete-directory-internal", "directory", (image, directory) =>
  image.call(el("delete-directory"), directory),
);

function namesStartingWith(image: Image, prefix: Value, directory: Value): Value {
  const path = withFinalSlash(pathOf(image, directory));
  const names = [".", "..", ...attemptOnFile("Opening directory", path, () => image.host.files.list(path))];
  const marked = names.map((name: string) =>
    makeString(kindOf(image, path + name) === "directory" ? `${name}/` : name),
  );
  return image.call(el("all-completions"), prefix, listOf(marked));
}

files.defineFunction("file-name-all-completions", "file directory", namesStartingWith);
files.defineFunction(
  "file-name-completion",
  "file directory &optional predicate",
  (image, prefix, directory, predicate) => {
    const names = listItems(namesStartingWith(image, prefix, directory)).filter(
      (name: Value) => !/^\.\.?\/$/.test(asText(name)),
    );
    return image.bind(el("default-directory"), directory, () =>
      image.call(el("try-completion"), prefix, listOf(names), predicate),
    );
  },
);

files.defineFunction(
  "locate-file-internal",
  "filename path &optional suffixes predicate",
  (image, filename, directories, suffixes, predicate) => {
    const endings = suffixes === NIL ? [""] : listItems(suffixes).map(asText);
    const isWanted = (path: string): boolean => {
      const isDirectory = kindOf(image, path) === "directory";
      if (typeof predicate === "number") return !isDirectory && mayAccess(image, path, predicate);
      if (predicate === NIL || predicate === T)
        return kindOf(image, path) === "file" || (supplierOf(image)?.hasLibrary(path) ?? false);
      const verdict = image.toFunction(predicate)(makeString(path));
      return verdict !== NIL && (!isDirectory || verdict === el("dir-ok"));
    };
    const found = (/^[/~]/.test(asText(filename)) ? [NIL] : listItems(directories))
      .flatMap((directory: Value) =>
        endings.map((ending: string) => expandFileName(image, asText(filename), directory) + ending),
      )
      .find(isWanted);
    return found !== undefined && makeString(found);
  },
);
files.defineFunction("locate-file", "filename path &optional suffixes predicate", (image, ...args) =>
  image.call(el("locate-file-internal"), ...args),
);
files.markStandIns("locate-file");

/** `wanted` has the bits 4 to read, 2 to write and 1 to execute. A host that knows no permissions lets nothing be executed. */
export function mayAccess(image: Image, path: string, wanted: number): boolean {
  const kind = kindOf(image, path);
  return (
    kind !== undefined &&
    (image.host.files.details?.mayAccess(path, wanted) ?? (kind === "directory" || wanted % 2 === 0))
  );
}

/** What `set-default-file-modes` has set. Until then, new files get the permissions that the process gives them. */
const defaultModes = imageState((): { mode?: number } => ({}));

function applyDefaultModes(image: Image, path: string, most: number): void {
  const { mode } = defaultModes(image);
  if (mode !== undefined) image.host.files.details?.setMode(path, mode & most);
}

files.defineFunction("default-file-modes", "", (image) => defaultModes(image).mode ?? 0o755);
files.defineFunction("set-default-file-modes", "mode", (image, mode) => {
  defaultModes(image).mode = asFixnum(mode) & 0o777;
  return NIL;
});
