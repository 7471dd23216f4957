import type { ExplainedForm } from "@situ-lisp/api";
import { check, createLisp } from "@situ-lisp/api";
import { expandFile, explainFile } from "@situ-lisp/api/internal";
import { emacsLisp as dialect } from "@situ-lisp/emacs-lisp";
import { emacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { expect, test } from "vitest";
import { buildThreeWays, filesOf } from "../support/three-ways.ts";

const fileOf = (text: string) => filesOf({ "a.el": `;;; -*- lexical-binding: t -*-\n${text}` });

test("explain shows the subforms and rows of special forms, and folds definitions", () => {
  const files = fileOf("(defun F () nil) (progn (eval-when-compile (setq a :k)) (require 'seq))");
  const lines = (forms: readonly ExplainedForm[]): string[] =>
    forms.flatMap(({ form, row, compile, loadCompiled, subforms }) => [
      `${form} ${row ?? "-"} ${compile} ${loadCompiled}`,
      ...lines(subforms),
    ]);
  expect(lines(explainFile(emacsLisp, files, "/a.el", false).result)).toEqual([
    "(defun F () nil) - notes yes",
    "(progn (eval-when-compile (setq a :k)) (require 'seq)) - yes partly",
    "(eval-when-compile (setq a :k)) 5 yes no",
    "(setq a :k) - yes no",
    "(require 'seq) - yes yes",
  ]);
});

test("expand gives Emacs Lisp, with its special forms as they were written", () => {
  const files = fileOf(
    "(defmacro twice (x) `(* 2 ,x))\n(defun f (y) (let ((z (twice y))) (and '(twice z) (twice z))))",
  );
  expect(expandFile(emacsLisp, files, "/a.el").result[1].result).toBe(
    "(defalias 'f #'(lambda (y) (let ((z (* 2 y))) (and '(twice z) (* 2 z)))))",
  );
});

test("text that cannot be read is an error with a position", () => {
  const { compile } = buildThreeWays(fileOf("(setq a 1)\n  (list ?ab)"), "a.el", "interpreter", emacsLisp);
  expect(compile.errorOutput).toContain('a.el:3:9: error: Invalid read syntax: "?"');
});

test("an application can embed the dialect", () => {
  const lisp = createLisp({ dialect });
  lisp.define("rate", () => 0.25);
  lisp.load(lisp.compile('(defun tax (item) (* (gethash "price" item) (rate)))'));
  expect(lisp.call("tax", lisp.copy({ price: 10 }))).toBe(2.5);
  expect(() => lisp.evaluate("(car 1)")).toThrow("Wrong type argument: listp, 1");
});

test("an application can check it", () => {
  const files = { "lib.el": "(defmacro lib-m () 1)\n(provide 'lib)" };
  expect(check("(defun f () (lib-m))", { dialect, files }).map(({ code }) => code)).toEqual([
    "macro-library-not-loaded",
  ]);
});
