import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { checkedDialectOf, openProject, runCheck, runFix } from "@situ-lisp/check/internal";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { expect, test } from "vitest";
import { summary } from "../support/checking.ts";
import { filesInFolder, filesOf } from "../support/three-ways.ts";

const dialect = checkedDialectOf(emacsLisp);
const cookie = ";;; -*- lexical-binding: t -*-\n";
const library = `${cookie}(defvar lib-width 1)\n(defun lib-f () lib-width)\n(defsubst lib-inline () 1)\n(defmacro lib-m () '(lib-f))\n(provide 'lib)\n`;

/** Each text gets the cookie as its first line. */
function projectOf(...texts: string[]) {
  const named = Object.fromEntries(texts.map((text, index) => [`${"ab"[index]}.el`, cookie + text]));
  const files = Object.keys(named).map((name) => ({ path: `/${name}` }));
  return { fileSystem: filesOf({ ...named, "lib.el": library }), files, loadPath: ["/"] };
}

const compileOnly = "(eval-when-compile (require 'lib))\n";

test.each<[claim: string, texts: string[], findings: string[]]>([
  [
    "a compile-only library's function, though never called",
    [`${compileOnly}(defun f () (lib-f))`],
    ["error compile-only-require a.el:2"],
  ],
  ["its variable", [`${compileOnly}(defun f () lib-width)`], ["error compile-only-require a.el:2"]],
  ["a call that its macro expands into", [`${compileOnly}(defun f () (lib-m))`], ["error compile-only-require a.el:2"]],
  ["not its defsubst", [`${compileOnly}(defun f () (lib-inline))`], []],
  ["not a function that requires it first", [`${compileOnly}(defun f () (require 'lib) (lib-f))`], []],
  ["not a function that is autoloaded", [`${compileOnly}(autoload 'lib-f "lib")\n(defun f () (lib-f))`], []],
  ["not a macro's use of it", [`${compileOnly}(defmacro m () (lib-f))\n(defun f () (m))`], []],
  ["a macro of a library that is never loaded", ["(defun f () (lib-m))"], ["error macro-library-not-loaded a.el:2"]],
  ["or is loaded too late", ["(defun f () (lib-m))\n(require 'lib)"], ["error macro-library-not-loaded a.el:2"]],
  [
    "or only while another file is compiled",
    [compileOnly, "(defun f () (lib-inline) (when nil (lib-m)))"],
    ["error compile-only-require a.el:2"],
  ],
  [
    "a let of a library's variable, though never run",
    ["(defun f () (require 'lib) (let ((lib-width 2)) (funcall 'lib-f)))"],
    ["error let-of-undeclared-variable a.el:2"],
  ],
  [
    "a let before a later file's defvar",
    ["(defun f () (let ((b-depth 2)) (g)))", "(defvar b-depth 1)\n(defun g () b-depth)"],
    ["error let-of-undeclared-variable a.el:2"],
  ],
  [
    "not one that is declared",
    ["(defvar b-depth)\n(defun f () (let ((b-depth 2)) (g)))", "(defvar b-depth 1)\n(defun g () b-depth)"],
    [],
  ],
  [
    "a let that its form reads too, around a call that comes to use the variable",
    ["(defun f () (let ((a-depth 2)) (list a-depth (g))))\n(defvar a-depth 1)\n(defun g () (h))\n(defun h () a-depth)"],
    ["error let-of-undeclared-variable a.el:2"],
  ],
  [
    "or around a call of the variable's library",
    ["(defun f () (require 'lib) (let ((lib-width 2)) (list lib-width (lib-f))))"],
    ["error let-of-undeclared-variable a.el:2"],
  ],
  [
    "not a local that no callee looks for",
    ["(defun f () (let ((a-depth 2)) (g a-depth)))\n(defvar a-depth 1)\n(defun g (x) x)\n(defun h () a-depth)"],
    [],
  ],
  ["nor one that a library has too", ["(defun f () (let ((lib-width 'lib)) (list lib-width)))"], []],
  [
    "nor a variable that is named as a structure",
    ["(require 'cl-lib)\n(cl-defstruct a-item x)\n(defvar a-item nil)"],
    [],
  ],
  [
    "not a function of cl that Emacs compiles away",
    ["(eval-when-compile (require 'cl))\n(defun f (x) (list* (first x) x))"],
    [],
  ],
  [
    "but one that it calls",
    ["(eval-when-compile (require 'cl))\n(defun f (x) (evenp x))"],
    ["error compile-only-require a.el:2"],
  ],
  [
    "not a macro's name that another macro quotes",
    ["(defmacro m (pair) `(put ',(car pair) 'indent 1))\n(m (and-let* 1))"],
    [],
  ],
  [
    "not a call of a compile-only file that the form loads itself",
    ["(defun a-f () 1)\n(provide 'a)", "(eval-when-compile (require 'a))\n(defun f () (when (featurep 'a) (a-f)))"],
    [],
  ],
  [
    "not the state that Situ keeps in an interpreted function",
    ["(defun g (x) (let ((a-late x)) a-late))\n(defun f () 1)\n(defvar a-late 1)\n(f)"],
    [],
  ],
  [
    "nor one in a file that waits for it to be loaded",
    [
      "(defun a-f () 1)\n(provide 'a)",
      "(eval-when-compile (require 'a))\n(defun f () (a-f))\n(eval-after-load 'a '(f))",
    ],
    [],
  ],
  [
    "one error for a faulty file that another requires",
    ["(car 1)\n(provide 'a)", "(require 'a)"],
    ["error always-fails a.el:2"],
  ],
  ["not a name that an unrelated library happens to use", ["(defun f () (let ((lib-width 2)) lib-width))"], []],
  [
    "cl-lib's function, with cl-lib only for the compiler",
    ["(eval-when-compile (require 'cl-lib))\n(defun f (x) (cl-evenp x))"],
    ["warning compile-only-require a.el:3"],
  ],
  ["cl-lib's macro, with no cl-lib", ["(defun f (x) (cl-pushnew 1 x))"], ["warning macro-library-not-loaded a.el:2"]],
  ["an old name of cl-lib's, with no cl", ["(defun f (x) (incf x))"], ["error macro-library-not-loaded a.el:2"]],
  ["a function's old name", ["(defun f (x) (remove-if-not 'car x))"], ["warning library-not-required a.el:2"]],
  ["not a function that two files define", ["(defun f () 1)", "(defun f () 2)"], []],
  [
    "not a variable that a constructor quotes",
    [
      "(require 'cl-lib)\n(defvar a-hook nil)\n(cl-defstruct (s (:constructor s-new (&aux (x (run-hooks 'a-hook))))) x)",
    ],
    [],
  ],
  ["seq's function, with no seq", ["(defun f (x) (seq-reverse x))"], ["warning library-not-required a.el:2"]],
  ["not an editor function, nor an unknown one", ["(defun f () (switch-to-buffer (unknown major-mode)))"], []],
  ["not a constant that is the same at any time", [`(defun f () (eval-when-compile (regexp-opt '("a" "b"))))`], []],
  [
    "nor one made of a variable that never changes",
    [`(eval-and-compile (defconst words '("a")))\n(defun f () (eval-when-compile (regexp-opt words)))`],
    [],
  ],
  [
    "but one made of a variable that does",
    ["(eval-and-compile (defvar n 1))\n(defun f () (eval-when-compile n))\n(defun g () (setq n 2))"],
    ["warning emacs-differs a.el:3"],
  ],
  [
    "a body that prints, once",
    ["(defun f () (eval-when-compile (princ 1)))\n(f)\n(f)"],
    ["warning emacs-differs a.el:2"],
  ],
  [
    "a macro of an earlier file that is not required",
    ["(defmacro m () 1)\n(provide 'a)", "(defun f () (m))"],
    ["warning macro-library-not-loaded b.el:2"],
  ],
  ["not of one that is", ["(defmacro m () 1)\n(provide 'a)", "(require 'a)\n(defun f () (m))"], []],
  [
    "a place that is defined after its use",
    ["(defun f (x) (setf (head x) 1))\n(gv-define-simple-setter head setcar)"],
    ["error defined-too-late a.el:3"],
  ],
  [
    "a property that a macro puts on one of the library's symbols",
    ["(defmacro m () (put 'car 'p 1) nil)\n(m)\n(print (get 'car 'p))"],
    ["error expander-side-effect a.el:2"],
  ],
  [
    "a buffer as a literal",
    ["(defmacro m () (current-buffer))\n(defun f () (m))"],
    ["error unwritable-literal a.el:2"],
  ],
  ["load-file-name in a function", ["(defun f () load-file-name)"], ["warning depends-on-current-file a.el:2"]],
  ["a literal that a function would change", ["(defun f () (setcar '(0) 1))"], ["warning modified-literal a.el:2"]],
])("%s", (_, texts, findings) => {
  expect(summary(runCheck(dialect, projectOf(...texts)).findings)).toEqual(findings);
});

test.each([
  [`${compileOnly}(defun f () (lib-f))\n`, "(require 'lib)\n(defun f () (lib-f))\n"],
  ["(defun f () (m))\n(defmacro m () 1)\n", "(defmacro m () 1)\n\n(defun f () (m))\n"],
  [
    `(defun g ()\n  (list ?" "a\nb"))\n(defmacro m () (car (g)))\n(m)\n`,
    `(eval-and-compile\n  (defun g ()\n    (list ?" "a\nb")))\n(defmacro m () (car (g)))\n(m)\n`,
  ],
])("a repair keeps the first line and the layout: %j", (before, after) => {
  const [change] = runFix(dialect, projectOf(before)).changes;
  expect(new TextDecoder().decode(change.after)).toBe(cookie + after);
});

test("a form that a repair adds is not counted", () => {
  expect(runCheck(dialect, projectOf("(defun f () (lib-m))")).coverage).toMatchObject({ forms: 1, checkedForms: 1 });
});

test("a script that loads the other files does not hide their bugs", () => {
  const files = filesOf({ "all.el": '(load "b")', "b.el": "(defun helper () 1)\n(defmacro m () (helper))\n(m)" });
  const { findings } = runCheck(dialect, openProject({ files }, { files: ["all.el", "b.el"] }));
  expect(summary(findings)).toEqual(["error needed-while-compiling b.el:1"]);
});

const folder = join(import.meta.dirname, "..", "cases", "emacs-lisp", "conforming");
const fileSystem = filesInFolder(folder);
const departing = readdirSync(folder).filter((name) => readFileSync(join(folder, name), "utf8").includes(";; manual:"));

test.each(departing)("warns that Emacs differs in %s", (name) => {
  const findings = runCheck(dialect, { fileSystem, files: [{ path: `/${name}` }], loadPath: ["/"] }).findings;
  expect(findings.map(({ severity, code }) => `${severity} ${code}`)).toContain("warning emacs-differs");
});
