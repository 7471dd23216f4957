// One server for a system of three files, driven over the protocol. The main file has CRLF and text beyond ASCII.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { type Editor, startEditor } from "../support/editor.ts";

const files = {
  "shop.asd": `(defsystem "shop" :serial t :components ((:file "package") (:file "macros") (:file "main")))`,
  "package.lisp": `(defpackage :shop (:use :cl) (:export #:größe "TOTAL"))`,
  "macros.lisp": `(in-package :shop)
(defconstant +rate+ 19)
(declaim (inline größe))
(defun größe (item &optional unit &key (scale 1)) "The size of an ITEM." (list item unit scale (later)))
(defmacro sized (item) \`(größe ,item))
(defmacro define-rule (name (variable) &body body) \`(defun ,name (,variable) ,@body))
(defmacro with-value (name value &body body) \`(let ((,name ,value)) ,@body))
(defmacro using-it () 'it)
(defstruct point x)
(defclass cart () ((total :accessor total) (owner :reader owner-of)))
(defmethod weigh ((cart cart)) (total cart))
(eval-when (:compile-toplevel :execute) (print 1))
#+no-such-lisp (weigh 1)
`,
  "main.lisp": `(in-package :shop)
(define-rule cheap-p (price) (list "𝄞é" (größe price) (sized price) +rate+))
(defun later () (let ((outer 1)) (list (let ((inner 2)) inner) outer (cheap-p 1))))
(defun report (cart spot) (list (owner-of cart) (weigh cart) (point-x spot)))
(defun swapped (v) (with-value v v (list v)))
(defun anaphoric (it) (list it (using-it)))
`.replaceAll("\n", "\r\n"),
};

let editor: Editor;
const folder = mkdtempSync(join(tmpdir(), "situ é-"));
const codes = (diagnostics) => diagnostics.map(({ code }) => code);
const places = async (method, file, piece) =>
  (await editor.ask(method, file, piece, { context: { includeDeclaration: true } })).map(editor.show);
const rename = async (file, piece, newName) => editor.applied(await editor.ask("rename", file, piece, { newName }));
const labels = async (piece) => (await editor.ask("completion", "main.lisp", piece)).items.map(({ label }) => label);

async function withText(name, text, body) {
  await body(await editor.type(name, text));
  await editor.type(name, files[name]);
}

beforeAll(async () => {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  editor = await startEditor(folder);
  await editor.type("main.lisp");
}, 120_000);

afterAll(async () => {
  expect(await editor.stop()).toBe(0);
  rmSync(folder, { recursive: true });
});

test("a function of a later file is not undefined", async () => {
  await places("definition", "main.lisp", "größe");
  expect(await editor.type("macros.lisp")).toEqual([]);
});

test.each([
  ["größe price", "macros.lisp:4:größe"],
  ["sized", "macros.lisp:5:sized"],
  ["(größe ^price", "main.lisp:2:price"],
  ["(^cheap-p 1", "main.lisp:2:cheap-p"],
  ["+rate+", "macros.lisp:2:+rate+"],
  ["owner-of", "macros.lisp:10:owner-of"],
  ["weigh", "macros.lisp:11:weigh"],
  ["point-x", "macros.lisp:9:x"],
  [":^shop", "package.lisp:1::shop"],
])("the definition of %s", async (piece, expected) => {
  expect(await places("definition", "main.lisp", piece)).toEqual([expected]);
});

test("references include exports, proclamations and templates", async () => {
  expect(await places("references", "main.lisp", "größe")).toEqual([
    "package.lisp:1:#:größe",
    ...[3, 4, 5].map((line) => `macros.lisp:${line}:größe`),
    "main.lisp:2:größe",
  ]);
  expect(await editor.ask("documentHighlight", "main.lisp", "price")).toHaveLength(3);
});

test("rename changes all of those, and a local name only in its scope", async () => {
  const { "shop.asd": _, ...sources } = files;
  const expected = Object.entries(sources).map(([name, text]) => [name, text.replaceAll("größe", "size")]);
  expect(await rename("main.lisp", "größe", "size")).toEqual(Object.fromEntries(expected));
  expect(await rename("main.lisp", "price", "cost")).toEqual({
    "main.lisp": files["main.lisp"].replaceAll("price", "cost"),
  });
});

test.each([
  ["main.lisp", "swapped (^v", "w", /main.lisp:5:32: .*a guess/],
  ["main.lisp", "anaphoric (^it", "that", /main.lisp:6:19: a macro uses this binding/],
  ["main.lisp", "weigh", "mass", /macros.lisp:13:17: this code is not read/],
  ["main.lisp", "point-x", "abscissa", /macros.lisp:9:18: a macro makes up this name/],
  ["macros.lisp", "(^total cart", "sum", /package.lisp:1:\d+: .*other meaning here, as a slot/],
  ["macros.lisp", "defstruct ^point", "spot", /makes the name make-point/],
  ["macros.lisp", "scale", "factor", /its keyword too/],
  ["main.lisp", "inner", "outer", /in use in this form/],
  ["main.lisp", "sized", "later", /the new name is in use/],
  ["main.lisp", "sized", "two words", /not a plain name/],
  ["main.lisp", "list", "tuple", /does not define/],
])("rename refuses %s's %s as %s", async (file, piece, name, reason) => {
  await expect(rename(file, piece, name)).rejects.toThrow(reason);
});

test("hover has the lambda list and the documentation, for the standard's names too", async () => {
  const hover = async (piece) => (await editor.ask("hover", "main.lisp", piece)).contents.value;
  expect(await hover("größe")).toMatch(
    /\(größe item &optional unit &key \(scale 1\)\) {2}; function in shop.*The size of an ITEM\./s,
  );
  expect(await hover("list")).toMatch(/\(list &rest \w+\) {2}; function in common-lisp/);
  expect(await hover("with-value v ^v")).toContain("a guess");
});

test("hints give the times that are not ordinary, and hover the rule", async () => {
  const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
  const hints = await editor.ask("inlayHint", "macros.lisp", "", { range });
  const byLine = Object.fromEntries(hints.map(({ position, label }) => [position.line + 1, label]));
  expect([byLine[4], byLine[5], byLine[12]]).toEqual([undefined, "compile + load + source", "compile + source"]);
  expect((await editor.ask("hover", "macros.lisp", "eval-when")).contents.value).toMatch(
    /compiled file is loaded: does not run.*row 5/s,
  );
});

test("symbols of a file and of the workspace", async () => {
  const names = (symbols) => symbols.map(({ name }) => name);
  expect(names(await editor.ask("documentSymbol", "main.lisp", ""))).toEqual([
    "cheap-p",
    "later",
    "report",
    "swapped",
    "anaphoric",
  ]);
  expect(names(await editor.connection.sendRequest("workspace/symbol", { query: "point" })).sort()).toEqual([
    "copy-point",
    "make-point",
    "point",
    "point-p",
    "point-x",
  ]);
});

test("a macro is expanded a step or fully", async () => {
  const { position } = editor.place("main.lisp", "define-rule");
  const actions = await editor.ask("codeAction", "main.lisp", "", {
    range: { start: position, end: position },
    context: { diagnostics: [] },
  });
  const [once, fully] = await Promise.all(
    actions.map(({ command }) => editor.connection.sendRequest("workspace/executeCommand", command)),
  );
  expect(once).toMatch(/^\(defun cheap-p \(price\).*\(sized price\)/s);
  expect(fully).not.toMatch(/sized|\(defun /);
  await expect(
    editor.connection.sendRequest("workspace/executeCommand", { command: "situ.expandOnce" }),
  ).rejects.toThrow(/a position/);
});

test("completion goes by scope and by package", async () => {
  expect((await labels("(list (let ((inner 2)) in^ner")).slice(0, 1)).toEqual(["inner"]);
  expect(await labels("inner) ^outer")).toSatisfy((all) => all[0] === "outer" && !all.includes("inner"));
  await withText("main.lisp", `${files["main.lisp"]}(list shop:  shop::si (größe 1 2 :s`, async () => {
    expect((await labels("shop:^ ")).sort()).toEqual(["shop:größe", "shop:total"]);
    expect(await labels("shop::si^")).toEqual(expect.arrayContaining(["shop::sized", "shop::sin"]));
    expect((await labels("2 :s^"))[0]).toBe(":scale");
  });
});

test("a half-typed form is reported where it is, has help, and spoils no other", async () => {
  const text = files["main.lisp"].replace(
    "(defun later",
    "(defun typing (a)\r\n  (print (größe a 2 :scale \r\n(defun later",
  );
  await withText("main.lisp", text, async (diagnostics) => {
    expect(diagnostics).toMatchObject([{ code: "unclosed", range: { start: { line: 3, character: 9 } } }]);
    const { signatures, activeParameter } = await editor.ask("signatureHelp", "main.lisp", ":scale ^");
    expect(signatures[0].label.slice(...signatures[0].parameters[activeParameter].label)).toBe("(scale 1)");
    expect(await places("definition", "main.lisp", "owner-of")).toEqual(["macros.lisp:10:owner-of"]);
    expect(await places("definition", "main.lisp", "größe ^a")).toEqual(["main.lisp:3:a"]);
  });
});

test("warnings have their columns in UTF-16, and only the latest text's are told", async () => {
  void editor.type("main.lisp", `${files["main.lisp"]}(old-version)`);
  await withText("main.lisp", `${files["main.lisp"]}(list "𝄞" (lambda (idle) (nowhere)))`, (diagnostics) => {
    expect(diagnostics.map(({ code, range }) => [code, range.start.character])).toEqual([
      ["unused-variable", 20],
      ["undefined-function", 26],
    ]);
  });
});

test("an edited constant is no redefinition, and a deleted macro is gone from later files", async () => {
  const text = files["macros.lisp"].replace("19", "20").replace(/\(defmacro sized.*/, "");
  await withText("macros.lisp", text, async (diagnostics) => {
    expect(diagnostics).toEqual([]);
    expect(codes(await editor.diagnostics("main.lisp", (all) => all.length > 0))).toEqual(["undefined-function"]);
  });
  await editor.diagnostics("main.lisp", (all) => all.length === 0);
});
