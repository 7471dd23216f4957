// A compiled file that a release wrote must load in every later one. The files here are never compiled again, and
// lines are only ever added to internal-functions.txt.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { MemoryHost } from "@situ-lisp/api/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { NIL, symbol } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import { builtinFunctions, formatVersion } from "@situ-lisp/runtime/internal";
import { describe, expect, test } from "vitest";

const here = import.meta.dirname;
const versions = Array.from({ length: formatVersion }, (_, index) => `version-${index + 1}`);

describe.each(versions)("%s", (version) => {
  describe.each(["interpreter", "eager"] as const)("%s tier", (tier) => {
    test.each([
      ["sample", commonLisp],
      ["wide-arrays", commonLisp],
      ["sample-el", emacsLisp],
    ])("%s.sfasl loads", (name, language) => {
      const host = new MemoryHost();
      host.files.writeFile("/sample.sfasl", readFileSync(join(here, version, `${name}.sfasl`)));
      const image = language.createImage(host, tier);
      image.setValue(symbol("*print-pretty*"), NIL);
      language.run(image, () => language.loadFile(image, "/sample.sfasl"));
      expect(host.output).toBe(readFileSync(join(here, version, `${name}.expected`), "utf8"));
    });
  });
});

test("the internal functions that compiled files may name are all there, and all listed", () => {
  const defined = [commonLisp, emacsLisp].flatMap((language) => {
    const { definitions } = language.createImage(new MemoryHost());
    const names = definitions
      .names(builtinFunctions)
      .filter((name) => (name.setterOf ?? name).home?.name === "SITU-SYSTEM");
    return names.map((name) => `${language.name} ${showForm(name)}`);
  });
  expect(defined.sort()).toEqual(readFileSync(join(here, "internal-functions.txt"), "utf8").trim().split("\n"));
});
