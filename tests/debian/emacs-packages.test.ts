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

/** What Emacs 28.2 prints for each form in batch mode. */
test.each([
  [
    "windows are split, chosen and put back",
    `(let ((shown (lambda () (mapcar (lambda (w) (list (buffer-name (window-buffer w)) (window-total-width w) (window-point w)))
                                    (window-list)))))
       (switch-to-buffer "a") (insert "text") (split-window-right 30) (goto-char 2)
       (list (funcall shown)
             (save-window-excursion (other-window 1) (switch-to-buffer "b") (delete-other-windows) (funcall shown))
             (progn (delete-window) (funcall shown))
             (progn (pop-to-buffer "c") (funcall shown))))`,
    '((("a" 30 2) ("a" 50 5)) (("b" 80 1)) (("a" 80 5)) (("c" 80 1) ("a" 80 5)))',
  ],
  [
    "simulated keys answer prompts",
    `(list (ert-simulate-keys "b\\C-a\\C-fX\\r" (read-string "Name: " "ini"))
           (ert-simulate-keys "fo\\t\\r" (completing-read "Name: " '("foobar" "baz")))
           (ert-simulate-keys "42\\r" (read-number "Size: ")))`,
    '("iXnib" "foobar" 42)',
  ],
  [
    "intern-soft finds a name of Emacs's that nothing has read",
    '(list (intern-soft (concat "forward-" "whitespace")) (intern-soft (concat "forward-" "nowhere")))',
    "(forward-whitespace nil)",
  ],
])(
  "%s",
  (_, form, printed) => {
    const program = `;;; -*- lexical-binding: t -*-\n(require 'ert-x)\n(prin1 ${form})`;
    const { situ } = scratch({ "program.el": program }, { XDG_CACHE_HOME: cache });
    expect(situ("run", "program.el")).toMatchObject({ status: 0, stdout: printed });
  },
  180_000,
);
