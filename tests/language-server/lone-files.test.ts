import { existsSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { scratch } from "../support/command.ts";
import { startEditor } from "../support/editor.ts";

async function editing(files, ...options) {
  const folder = scratch(files);
  const editor = await startEditor(folder.folder, options);
  onTestFinished(() => editor.stop());
  return { ...folder, editor };
}

const having = (code) => (all) => all.some((each) => each.code === code);

test("check's findings come on opening and saving, with related places and a fix", async () => {
  const text = `;; 𝄞\r\n(defun näme (key) key)\r\n(defmacro define (key) \`(defun ,(näme key) ()))\r\n(define title)\r\n`;
  const { editor } = await editing({ "getters.lisp": text });
  void editor.type("getters.lisp");
  const all = await editor.diagnostics("getters.lisp", having("needed-while-compiling"));
  const finding = all.find(({ source }) => source === "situ check");
  expect(finding.relatedInformation.map(({ location }) => editor.show(location))).toContain(
    "getters.lisp:3:(näme key)",
  );
  const [fix] = await editor.ask("codeAction", "getters.lisp", "", {
    range: finding.range,
    context: { diagnostics: [] },
  });
  const fixed = editor.applied(fix.edit)["getters.lisp"];
  expect(fixed).toContain("(eval-when (:compile-toplevel :load-toplevel :execute)\r\n  (defun näme");
  expect(await editor.type("getters.lisp", fixed)).toEqual([]);
  await editor.type("getters.lisp", `${fixed}(defun twice ())(defun twice ())`);
  await editor.save("getters.lisp");
  await editor.diagnostics("getters.lisp", having("defined-twice"));
});

test("macros write nothing, and the server lives through a runaway and a full heap", async () => {
  const { editor, path } = await editing({ "situ.json": `{"files": [], "timeLimit": 1}` }, "--heap-limit", "64");
  const using = (body) => `(defmacro m () ${body})\n(m)\n(defun after (idle))`;
  const codes = async (name, body) => (await editor.type(name, using(body))).map(({ code }) => code);
  // Only the file of the project has the short time limit.
  expect(await codes("untitled:1", `(with-open-file (s "${path("made")}" :direction :output) (print 1 s))`)).toEqual([
    "unused-variable",
  ]);
  expect(existsSync(path("made"))).toBe(false);
  expect(await codes("a.lisp", "(loop)")).toEqual(["time-limit", "unused-variable"]);
  const [{ message }] = await editor.type(
    "untitled:1",
    using("(length (loop repeat 100 collect (make-array 4000000)))"),
  );
  expect(message).toBe("The analysis of this file stopped: the heap is exhausted.");
  expect(await codes("untitled:1", "1")).toEqual(["unused-variable"]);
});

test("a renaming waits for the analysis that is under way", async () => {
  const { editor } = await editing({ "a.lisp": "(defun area (side) side)\n(are" });
  await editor.type("a.lisp");
  void editor.type("a.lisp", "(defun area (side) side)\n(area #.(progn (sleep 0.3) 2))");
  await new Promise((resolve) => setTimeout(resolve, 100));
  const edit = await editor.ask("rename", "a.lisp", "area", { newName: "surface" });
  expect(editor.applied(edit)["a.lisp"]).toContain("(surface #.");
});

test("a system that cannot be opened is reported, and its files are still served", async () => {
  const { editor } = await editing({
    "app.asd": `(error "No such luck.")\n(defsystem "app")`,
    "a.lisp": "(defun f (x))",
  });
  expect(await editor.type("a.lisp")).toMatchObject([{ code: "unused-variable" }]);
  expect(editor.messages.join()).toContain("app cannot be opened: No such luck.");
});

test("a system is served from a definition file of another name", async () => {
  const { editor } = await editing({
    "app.asd": `(defsystem "app" :components ((:file "a")))\n(defsystem "app-tests" :depends-on ("app") :components ((:file "t")))`,
    "a.lisp": "(defun area (side) side)",
    "t.lisp": "(print (list (area 1) #(area)))",
  });
  const edit = await editor.ask("rename", "a.lisp", "area", { newName: "size" });
  expect(editor.applied(edit)["t.lisp"]).toBe("(print (list (size 1) #(size)))");
});

test("what Situ lacks of Emacs is no error, and a renaming reaches into a menu", async () => {
  const { editor } = await editing({
    "main.el": `(require 'absent)\n(defun quit-it () (absent-stop (call-process "x")))\n(defvar menu '(["Quit" quit-it]))`,
    "broken.el": `\n\n(error "Not here.")`,
    "user.el": `\n(require 'broken)`,
    "main-autoloads.el": `(autoload 'quit-it "main")`,
  });
  expect(await editor.type("main.el")).toMatchObject([{ code: "not-checked", severity: 3 }]);
  expect(await editor.type("user.el")).toMatchObject([{ code: "not-checked", range: { start: { line: 1 } } }]);
  const edit = await editor.ask("rename", "main.el", "quit-it", { newName: "leave" });
  expect(editor.applied(edit)).toEqual({ "main.el": editor.text("main.el").replaceAll("quit-it", "leave") });
});

test("Emacs Lisp", async () => {
  const cookie = ";;; -*- lexical-binding: t -*-\n";
  const { editor } = await editing({
    "tools.el": `${cookie}(defun tools-Wrap (é) "Wrap É." (list ?\\( é [?\\)]))\n(defmacro tools-twice (x) \`(tools-Wrap ,x))\n(provide 'tools)\n`,
    "main.el": `${cookie}(require 'tools)\n(eval-when-compile 1)\n(defun main (n) (tools-twice (tools-Wrap n)))\n`,
  });
  expect(await editor.type("main.el")).toEqual([]);
  expect((await editor.ask("definition", "main.el", "tools-Wrap")).map(editor.show)).toEqual(["tools.el:2:tools-Wrap"]);
  expect((await editor.ask("hover", "main.el", "tools-Wrap")).contents.value).toMatch(/\(tools-Wrap é\).*Wrap É\./s);
  expect((await editor.ask("completion", "main.el", "(tools-^twice")).items.map(({ label }) => label).sort()).toEqual([
    "tools-Wrap",
    "tools-twice",
  ]);
  const renamed = editor.applied(await editor.ask("rename", "main.el", "tools-Wrap", { newName: "wrap" }));
  expect(renamed).toEqual(
    Object.fromEntries(
      ["tools.el", "main.el"].map((name) => [name, editor.text(name).replaceAll("tools-Wrap", "wrap")]),
    ),
  );
  const range = { start: { line: 2, character: 0 }, end: { line: 2, character: 1 } };
  expect((await editor.ask("inlayHint", "main.el", "", { range }))[0].label).toContain("compile");
  const broken = await editor.type("main.el", editor.text("main.el").replace("(eval-when-compile 1)", "(list ?\\)"));
  expect(broken).toMatchObject([{ code: "unclosed", range: { start: { line: 2 } } }]);
  expect((await editor.ask("definition", "main.el", "Wrap ^n")).map(editor.show)).toEqual(["main.el:4:n"]);
});
