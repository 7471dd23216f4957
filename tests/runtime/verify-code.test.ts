import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { createLisp } from "@situ-lisp/api";
import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage } from "@situ-lisp/common-lisp/internal";
import { NIL } from "@situ-lisp/reader";
import { Package } from "@situ-lisp/reader/internal";
import { instructionSet } from "@situ-lisp/runtime";
import { loadCompiledFile, usesRegistersSoundly, verifyCode, verifyCompiledFile } from "@situ-lisp/runtime/internal";
import { expect, test } from "vitest";
import { root } from "../support/command.ts";

/** A function of one required and one optional parameter, with a spare register and a symbol as its first constant. */
function assemble(listing: string) {
  return {
    words: listing.split(/[ ;]+/).map((word) => instructionSet[word]?.code ?? Number(word)),
    signature: { required: 1, optional: 1, rest: false, keys: undefined, allowOtherKeys: false },
    capturedCount: 0,
    registerCount: 3,
    constants: [NIL, 5],
    children: [{ capturedCount: 1 }],
  };
}

test.each([
  ["block 6; jumpIf 0 1 0; returnOne -2", undefined],
  ["99", "opcode 99 is unknown"],
  ["move 3 0", "wrong target"],
  ["move 0 -3", "wrong source"],
  ["move 0", "wrong source"],
  ["values 0 2 0", "wrong sources"],
  ["receive 0 1 -1", "wrong targets"],
  ["getSpecial 0 1", "wrong constant"],
  ["closure 0 1 0", "wrong child"],
  ["closure 0 0 0", "wrong sources"],
  ["block 2; jump 0", "wrong label"],
  ["bind 0 0 6; jump 0", "wrong label"],
  ["block 6; jumpIf 0 2 0", "wrong flag"],
  ["block 4; loop 6; return 0", "wrong offset"],
  ["protect 5 3; return 0", "wrong offset"],
  ["block 3; return 0", "crosses the end"],
])("the verifier finds in %s: %s", (listing, flaw) => {
  const found = verifyCode(assemble(listing), (index, kind) => index === 0 && kind === "symbol");
  expect(found).toEqual(flaw && expect.stringContaining(flaw));
});

test.each([
  ["block 8; jumpIfSupplied 0 1; move 1 0; return 1", true],
  ["return 1", false],
  ["return 2", false],
  ["move 2 0", false],
  ["makeBox 2 0; getBox 0 2; return 0", true],
  ["getBox 2 0; return 2", false],
  ["makeBox 2 0; loop 10; getBox 2 2; jump 3", false],
  ["catch 1 0 7; move 2 0; return 2", false],
])("%s uses its registers soundly: %s", (listing, sound) => {
  expect(usesRegistersSoundly(assemble(listing))).toBe(sound);
});

test("what the compiler writes is verified, and may be translated", () => {
  const folder = join(root, "bench", "programs");
  const verdicts = new Set();
  for (const name of readdirSync(folder)) {
    const file = verifyCompiledFile(createLisp().compile(readFileSync(join(folder, name), "utf8"))).right;
    loadCompiledFile(createImage(new MemoryHost()), file, {
      execute: (code) => verdicts.add(code.isSound()) && NIL,
      missingPackage: (missing) => new Package(missing),
    });
  }
  expect([...verdicts]).toEqual([true]);
});
