import { createImage } from "@situ-lisp/common-lisp";
import { compile } from "@situ-lisp/compiler";
import { Source } from "@situ-lisp/reader";
import { inspect, load } from "@situ-lisp/runtime";
import { expect, test } from "vitest";

const compiled = (text: string) => compile(createImage(), new Source("a.lisp", text)).bytes ?? new Uint8Array();

test("a compiled file runs in another image", () => {
  let output = "";
  const image = createImage({ output: (text) => (output += text) });
  expect(load(image, compiled('(defmacro m () (* 6 7)) (format t "~A~\r\n  !" (m))')).ok).toBe(true);
  expect(output).toBe("42!");
});

test("an error gives diagnostics and no file, and a warning gives both", () => {
  const image = createImage();
  expect(compile(image, "(let 1)")).toMatchObject({ bytes: undefined, diagnostics: [{ severity: "error" }] });
  expect(compile(image, "(a")).toMatchObject({ bytes: undefined, diagnostics: [{ origin: { range: { start: 0 } } }] });
  expect(compile(image, "(defun f (x) 1)")).toMatchObject({
    bytes: expect.any(Uint8Array),
    diagnostics: [{ code: "unused-variable" }],
  });
});

test.each([
  ['\n(car (read-from-string "1"))', "unhandled", /^a.lisp:2:1: .*TYPE-ERROR/],
  ['(open "/a")', "unhandled", /FILE-ERROR/],
  ["(situ:exit 3)", "exit", /status 3/],
  ["(unwind-protect (loop) (loop))", "time-limit", /time limit/],
  ["(print (ash 1 (+ 100000000 (random 1))))", "time-limit", /time limit/],
])("loading %j fails with a diagnostic, and leaves the image usable", (text, code, message) => {
  const image = createImage({ milliseconds: 500 });
  expect(load(image, compiled(text))).toMatchObject({
    ok: false,
    diagnostic: { code, message: expect.stringMatching(message) },
  });
  expect(load(image, compiled("(dotimes (i 10000))")).ok).toBe(true);
});

test("a limit that is misspelt is refused", () => {
  expect(() => createImage({ limits: { milliseconds: 1 } })).toThrow('There is no option "limits"');
});

test("a file is inspected with no image, and a broken one is refused", () => {
  const bytes = compiled("(defpackage :p) (print 'p::x)");
  expect(inspect(bytes)).toMatchObject({
    value: { dialect: "common-lisp", listing: expect.stringContaining("PRINT") },
  });
  for (const result of [inspect(bytes.subarray(0, 30)), load(createImage(), bytes.subarray(0, 30))])
    expect(result).toMatchObject({ ok: false, diagnostic: { code: "invalid-compiled-file" } });
});
