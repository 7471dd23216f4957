// What an installed Emacs supplies, tried on a small one that is made up here.
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const lexical = ";;; -*- lexical-binding: t -*-\n";

const installation = {
  "lisp/loadup.el": '(load "subr")\n',
  "lisp/subdirs.el": '(normal-top-level-add-to-load-path \'("emacs-lisp"))',
  "lisp/subr.el": `${lexical}
(defun twice (x) (* 2 x))
(defmacro quoted (x) (list 'quote x))
(defvar shelf (list 'first))
(setq shelf (cons 'second shelf))
(defun peek-shelf () shelf)
(defvar broken (error "Never needed"))
(defun car (x) 'not-situs)
(defun kbd (keys) 'the-installed-one)
(defun slot (x) (aref x 0))
(gv-define-setter slot (value x) \`(aset ,x 0 ,value))
(provide 'started)`,
  "lisp/loaddefs.el": '(autoload \'gadget-make "gadget")',
  "lisp/emacs-lisp/gadget.el.gz": gzipSync(
    `${lexical}(eval-when-compile (message "noise")) (defun gadget-make () (twice 4)) (provide 'gadget)`,
  ),
};

function withInstallation(files: Record<string, string> = {}) {
  const place = scratch({ ...installation, ...files });
  const evaluate = (form: string, directory = "lisp") =>
    place.situ("run", "--dialect", "emacs-lisp", "--emacs-lisp-directory", directory, "-e", `(prin1 ${form})`);
  return { ...place, evaluate };
}

describe("an installed Emacs", () => {
  test("supplies each definition when it is needed, and never in the place of Situ's or the program's", () => {
    const { stdout } = withInstallation().evaluate(`(list (twice 2) (quoted y) shelf (let ((shelf 1)) (peek-shelf))
      (car '(1)) (kbd "a") (let ((v (vector 0))) (setf (slot v) 5) v) (featurep 'started) (fboundp 'nowhere)
      (progn (defun slot (x) 'own) (slot 1)))`);
    expect(stdout).toContain("(4 y (second first) 1 1 the-installed-one [5] t nil own)");
  });

  test("has its libraries compiled in silence, and again when their text changes", () => {
    const { evaluate, write } = withInstallation();
    expect(evaluate("(gadget-make)")).toMatchObject({ stdout: expect.stringMatching(/^8/), stderr: "" });
    write("lisp/emacs-lisp/gadget.el.gz", gzipSync("(defun gadget-make () 9) (provide 'gadget)"));
    expect(evaluate("(progn (require 'gadget) (gadget-make))").stdout).toMatch(/^9/);
  });

  test("brings the primitives of its own version", () => {
    const form = `(if (fboundp 'take) (list (take 1 '(a b)) (plist-get '("k" v) (string ?k) #'equal)) 'older)`;
    expect(withInstallation().evaluate(form).stdout).toMatch(/^older/);
    expect(withInstallation({ "lisp/emacs-lisp/oclosure.el": "" }).evaluate(form).stdout).toContain("((a) v)");
  });

  test("is named in the message for a library that comes with it, where there is none", () => {
    expect(withInstallation().evaluate("(require 'ring)", "none").stderr).toContain("emacs-el on Debian");
  });
});

test("a compiled file keeps properties, bytes and char tables, and a defsubst serves eval-when-compile", () => {
  const { situ } = scratch({
    "a.el": `${lexical}(defsubst doubled (x) (* 2 x))
(prin1 (list #("ab" 0 1 (p 1)) (multibyte-string-p "\\351") (append "\\351é" nil) (eval-when-compile (doubled 21))
             (aref (eval-when-compile (make-char-table nil 'all)) ?π)))`,
  });
  expect(situ("compile", "a.el").status).toBe(0);
  expect(situ("run", "a.sfasl").stdout).toBe('(#("ab" 0 1 (p 1)) nil (4194281 233) 42 all)');
});

test("files have links and permissions", () => {
  const { situ } = scratch({
    file: "abc",
    "a.el": `(make-symbolic-link "file" "link") (set-file-modes "file" #o640)
(prin1 (list (file-symlink-p "link") (file-modes "link") (nthcdr 7 (butlast (file-attributes "file") 3))
             (file-name-nondirectory (locate-file "li" '(".") '("x" "nk")))))`,
  });
  expect(situ("run", "a.el").stdout).toBe('("file" 416 (3 "-rw-r-----") "link")');
});

test("a selector chooses the tests that are run", () => {
  const { situ } = scratch({
    "a.el": "(ert-deftest quick () (should t)) (ert-deftest slow () :tags '(:long) (should nil))",
  });
  expect(situ("test", "--selector", "(not (tag :long))", "a.el")).toMatchObject({ status: 0 });
  expect(situ("test", "--selector", '"^sl"', "a.el").stderr).toContain("Ran 1 tests, 0 results as expected");
  expect(situ("test", "--selector", '"none"', "a.el").stderr).toContain('no test fits the selector "none"');
});
