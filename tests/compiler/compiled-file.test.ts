import { CompiledFileWriter } from "@situ-lisp/compiler/internal";
import { type Cons, listItems, type Value } from "@situ-lisp/reader";
import { makeUserPackage, showForm } from "@situ-lisp/reader/internal";
import {
  execute,
  formatVersion,
  headerLayout,
  loadCompiledFile,
  verifyCompiledFile,
} from "@situ-lisp/runtime/internal";
import { isLeft, left } from "fp-ts/lib/Either.js";
import { expect, test } from "vitest";
import { bareImage, codeOf } from "../support/bare-runtime.ts";

function write(text: string) {
  const writer = new CompiledFileWriter("bare", "test.lisp", () => expect.fail("No load forms are needed."));
  writer.add(codeOf(text));
  return writer.finish();
}

function roundTrip(text: string) {
  const verified = verifyCompiledFile(write(text));
  if (isLeft(verified)) return expect.fail(verified.left);
  const image = bareImage();
  image.packages.add(makeUserPackage());
  const values: Value[] = [];
  loadCompiledFile(image, verified.right, { execute: (code) => values[values.push(execute(image, code)) - 1] });
  return values[0];
}

test("every basic kind of literal comes back", () => {
  const literal =
    '(0 -9007199254740991 -9007199254740992 -90071992547409930 1/3 0.1 0.1d0 #C(1 2) #\\λ "é😀" :K CAR X #:G #(1 (2)) (1 . 2))';
  expect(showForm(roundTrip(`'${literal}`))).toBe(literal);
});

test("sharing and cycles come back", () => {
  const [first, second, tail, whole, ring] = listItems(roundTrip("'(#1=#:g #1# #2=(2) (1 . #2#) #3=(a . #3#))"));
  expect(first).toBe(second);
  expect((whole as Cons).cdr).toBe(tail);
  expect((ring as Cons).cdr).toBe(ring);
});

test("a long list needs no stack", () => {
  expect(listItems(roundTrip(`'(${"1 ".repeat(100_000)})`))).toHaveLength(100_000);
});

test("the same source gives the same bytes", () => {
  const text = "#'(lambda (a &key (b '#:g)) (list a b))";
  expect(write(text)).toEqual(write(text));
});

test("a damaged or newer file is refused", () => {
  const bytes = write("1");
  expect(verifyCompiledFile(bytes.subarray(0, -1))).toEqual(left("is truncated"));
  expect(verifyCompiledFile(bytes.with(-1, 99))).toEqual(left("is corrupted"));
  expect(verifyCompiledFile(bytes.with(1, 0))).toEqual(left("is not a compiled file of Situ"));
  expect(verifyCompiledFile(bytes.with(headerLayout.version, formatVersion + 1))).toEqual(
    left(expect.stringContaining("newer")),
  );
});
