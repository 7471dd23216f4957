// What a file has besides its contents: permissions, times and links.
import { car, list, listItems, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, fromBoolean, makeString } from "@situ-lisp/reader/internal";
import type { FileAttributes, FileDetails, Image } from "@situ-lisp/runtime/internal";
import { attemptOnFile, directoryPart, expandFileName } from "../loading/paths.ts";
import { concatenateStrings } from "../sequences/elements.ts";
import { asFixnum, asText } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { asTimestamp, ticksAt } from "../time/timestamps.ts";
import { checkAbsent, kindOf, linkTarget, mayAccess, pathOf } from "./files.ts";

export const fileAttributes = new Section();

function detailsOf({ host }: Image, path: string): FileDetails {
  if (host.files.details === undefined)
    throw signal("file-error", "Changing a file", "This file system has no links, permissions or times", path);
  return host.files.details;
}

function attributesOf({ host: { files } }: Image, path: string): FileAttributes | undefined {
  if (files.details !== undefined) return files.details.attributes(path);
  const status = files.status(path);
  const mode = status?.kind === "directory" ? 0o755 : 0o644;
  return (
    status && {
      ...status,
      mode,
      accessed: status.modified,
      changed: status.modified,
      links: 1,
      user: 0,
      group: 0,
      inode: 0,
      device: 0,
    }
  );
}

function modeText({ kind, mode, linkTarget: target }: FileAttributes): string {
  const letters = Array.from("rwxrwxrwx", (letter: string, index: number) => (mode & (0o400 >> index) ? letter : "-"));
  return (target !== undefined ? "l" : kind === "directory" ? "d" : "-") + letters.join("");
}

function attributeList(image: Image, filename: Value): Value {
  const found = attributesOf(image, pathOf(image, filename));
  if (found === undefined) return NIL;
  const times = [found.accessed, found.modified, found.changed].map((milliseconds: number) =>
    image.call(el("time-convert"), new Cons(Math.round(milliseconds * 1000), 1_000_000), el("list")),
  );
  const type = found.linkTarget ?? fromBoolean(found.kind === "directory");
  return elisp`(${type} ${found.links} ${found.user} ${found.group} ${times} ${found.size} ${modeText(found)} t ${found.inode} ${found.device})`;
}

fileAttributes.defineFunction("file-attributes", "filename &optional id-format", (image, filename) =>
  attributeList(image, filename),
);
fileAttributes.defineFunction(
  "directory-files-and-attributes",
  "directory &optional full match no-sort id-format count",
  (image, directory, full, match, noSort, _, count) => {
    const names = listItems(image.call(el("directory-files"), directory, full, match, noSort, count));
    return listOf(
      names.map(
        (name: Value) =>
          new Cons(name, attributeList(image, makeString(expandFileName(image, asText(name), directory)))),
      ),
    );
  },
);
fileAttributes.defineFunction("file-attributes-lessp", "a b", (image, a, b) =>
  image.call(el("string-lessp"), car(a), car(b)),
);
fileAttributes.defineFunction("file-symlink-p", "filename", (image, filename) => {
  const target = linkTarget(image, pathOf(image, filename));
  return target !== undefined && makeString(target);
});
fileAttributes.defineFunction("file-newer-than-file-p", "a b", (image, a, b) => {
  const [first, second] = [a, b].map(
    (name: Value) => image.host.files.status(pathOf(image, name))?.modified ?? -Infinity,
  );
  return first > second;
});
fileAttributes.defineFunction("file-modes", "filename &optional flag", (image, filename, flag) => {
  const path = pathOf(image, flag === el("nofollow") ? filename : image.call(el("file-truename"), filename));
  return attributesOf(image, path)?.mode ?? NIL;
});
for (const [name, wanted] of Object.entries({ "file-readable-p": 4, "file-executable-p": 1 }))
  fileAttributes.defineFunction(name, "filename", (image, filename) =>
    mayAccess(image, pathOf(image, filename), wanted),
  );
fileAttributes.defineFunction("file-accessible-directory-p", "filename", (image, filename) => {
  const path = pathOf(image, filename);
  return kindOf(image, path) === "directory" && mayAccess(image, path, 1);
});
fileAttributes.defineFunction("file-writable-p", "filename", (image, filename) => {
  const path = pathOf(image, filename);
  return kindOf(image, path) === undefined ? mayAccess(image, directoryPart(path), 3) : mayAccess(image, path, 2);
});

function changeFile(
  image: Image,
  what: string,
  filename: Value,
  change: (details: FileDetails, path: string) => void,
): void {
  const path = pathOf(image, filename);
  attemptOnFile(what, path, () => change(detailsOf(image, path), path));
}

fileAttributes.defineFunction("set-file-modes", "filename mode &optional flag", (image, filename, mode) => {
  changeFile(image, "Doing chmod", filename, (details, path) => details.setMode(path, asFixnum(mode) & 0o7777));
  return NIL;
});
fileAttributes.defineFunction("set-file-times", "filename &optional time flag", (image, filename, time) => {
  changeFile(image, "Setting file times", filename, (details, path) =>
    details.setTime(path, Number(ticksAt(asTimestamp(time), 1_000_000n)) / 1000),
  );
  return true;
});
fileAttributes.defineFunction(
  "make-symbolic-link",
  "target link-name &optional may-exist",
  (image, target, name, mayExist) => {
    const place = asText(name).endsWith("/")
      ? concatenateStrings([name, image.call(el("file-name-nondirectory"), target)])
      : name;
    if (mayExist === NIL) checkAbsent(image, pathOf(image, place));
    else image.call(el("delete-file"), place);
    changeFile(image, "Making symbolic link", place, (details, path) => details.makeLink(asText(target), path));
    return NIL;
  },
);

// Situ neither locks a file that a buffer visits, nor saves it automatically, nor records when it was read.
for (const name of [
  "lock-buffer",
  "unlock-buffer",
  "lock-file",
  "unlock-file",
  "file-locked-p",
  "recent-auto-save-p",
  "set-buffer-auto-saved",
  "set-visited-file-modtime",
  "file-acl",
])
  fileAttributes.defineFunction(name, "&optional file", () => false);
fileAttributes.defineFunction("file-selinux-context", "file", () => list(NIL, NIL, NIL, NIL));
fileAttributes.defineFunction("visited-file-modtime", "", () => 0);
fileAttributes.defineFunction("verify-visited-file-modtime", "&optional buffer", () => true);
