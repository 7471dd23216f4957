// Needs Debian's emacs-el, and the elpa- packages that are named below.
import { cpSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const debianSources = "/usr/share/emacs/site-lisp/elpa-src";

/** Emacs's own libraries are compiled once for all the packages. */
const cache = mkdtempSync(join(tmpdir(), "situ-"));
afterAll(() => rmSync(cache, { recursive: true }));

function folderOf(name: string) {
  return join(debianSources, readdirSync(debianSources).find((each) => each.replace(/-\d.*/, "") === name) ?? name);
}

/** A package, those that it needs, a form that uses it, and what Emacs 28.2 prints for the form. */
const packages: [name: string, needs: string[], form: string, printed: string][] = [
  ["xr", [], '(xr "a\\\\(b+\\\\)")', '(seq "a" (group (one-or-more "b")))'],
  ["yaml", [], `(yaml-parse-string "a: |\\n  x\\nb: [1, 2]" :object-type 'alist)`, '((a . "x\n") (b . [1 2]))'],
  ["compat", [], '(keymap-lookup (define-keymap "C-c a" \'ignore) "C-c a")', "ignore"],
  ["hydra", ["lv"], '(progn (eval \'(defhydra zoom nil ("g" ignore)) t) (lookup-key zoom/keymap "g"))', "zoom/ignore"],
  [
    "paredit",
    [],
    '(with-temp-buffer (emacs-lisp-mode) (insert "(a) b") (goto-char 3) (paredit-forward-slurp-sexp) (buffer-string))',
    '"(a b)"',
  ],
  [
    "markdown-mode",
    [],
    `(with-temp-buffer (insert "a **b**") (markdown-mode) (font-lock-ensure) (get-text-property 5 'face))`,
    "(markdown-bold-face)",
  ],
  ["transient", [], '(oref (transient-switch :argument "-v") argument)', '"-v"'],
  [
    "yasnippet",
    [],
    `(with-temp-buffer (yas-minor-mode) (yas-expand-snippet "\${1:x} = $1") (substring-no-properties (buffer-string)))`,
    '"x = x"',
  ],
];

test.each(packages)(
  "%s compiles unmodified, and works from its compiled file",
  (name, needs, form, printed) => {
    const program = `;;; -*- lexical-binding: t -*-\n(require '${name})\n(prin1 ${form})`;
    const { situ, path } = scratch({ "program.el": program }, { XDG_CACHE_HOME: cache });
    const loadPath = [".", ...[name, ...needs].map(folderOf)].flatMap((folder) => ["-L", folder]);
    cpSync(join(folderOf(name), `${name}.el`), path(`${name}.el`), { dereference: true });
    expect(situ("compile", ...loadPath, `${name}.el`).status).toBe(0);
    rmSync(path(`${name}.el`));
    expect(situ("run", ...loadPath, "program.el")).toMatchObject({ status: 0, stdout: printed });
  },
  180_000,
);
