// Reads whichever of Debian's Lisp libraries are installed.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parse, print } from "@situ-lisp/reader";
import { expect, test } from "vitest";

const debianSources = "/usr/share/common-lisp/source";

function lispFilesBelow(path: string): string[] {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status?.isDirectory()) return readdirSync(path).flatMap((name) => lispFilesBelow(join(path, name)));
  return status !== undefined && path.endsWith(".lisp") ? [path] : [];
}

test("the lossless reader gives back every file, byte for byte", () => {
  const files = lispFilesBelow(debianSources);
  const changed = files.filter((file) => {
    const bytes = readFileSync(file);
    const encoding = Buffer.from(bytes.toString()).equals(bytes) ? "utf8" : "latin1";
    return !Buffer.from(print(parse(bytes.toString(encoding))), encoding).equals(bytes);
  });
  expect(files.length).toBeGreaterThan(20);
  expect(changed).toEqual([]);
});

test("it finds no error in a library that has only standard syntax", () => {
  const files = lispFilesBelow(join(debianSources, "alexandria"));
  expect(files.flatMap((file) => parse(readFileSync(file, "utf8")).diagnostics)).toEqual([]);
});
