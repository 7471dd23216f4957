// Needs Debian's elpa-s, elpa-ht and elpa-dash.
import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const debianSources = "/usr/share/emacs/site-lisp/elpa-src";

/** Compiles the libraries, removes their sources, and gives what a form that uses the last one prints. */
function printedFromCompiledFiles(libraries: string[], form: string) {
  const program = `;;; -*- lexical-binding: t -*-\n(require '${libraries.at(-1)})\n(prin1 ${form})`;
  const { situ, path } = scratch({ "program.el": program });
  for (const library of libraries) {
    const folder = readdirSync(debianSources).find((name) => name.replace(/-[\d.]+$/, "") === library) ?? library;
    cpSync(join(debianSources, folder, `${library}.el`), path(`${library}.el`), { dereference: true });
  }
  const sources = libraries.map((library) => `${library}.el`);
  for (const source of sources.slice(0, -1)) expect(situ("compile", source).status).toBe(0);
  expect(situ("compile", "-L", ".", ...sources.slice(-1))).toEqual({ status: 0, stdout: "", stderr: "" });
  for (const source of sources) rmSync(path(source));
  return situ("run", "-L", ".", "program.el").stdout;
}

test("s compiles without a warning, and works from its compiled file alone", () => {
  const form = `(list (s-dashed-words "parseHTTPHeader now")
                      (s-lines (s-word-wrap 12 "a lisp that knows the time"))
                      (s-split-up-to ", *" "x, y,z, w" 2)
                      (s-match "\\\\([a-z]+\\\\)=\\\\([0-9]+\\\\)?" "; key=")
                      (let ((phase 'load)) (s-lex-format "at \${phase} time"))
                      (s-count-matches "an" "bananas")
                      (s-reverse "naïve"))`;
  expect(printedFromCompiledFiles(["s"], form)).toBe(
    '("parse-http-header-now" ("a lisp that" "knows the" "time") ("x" "y" "z, w") ("key=" "key") "at load time" 2 "evïan")',
  );
});

test("ht compiles without a warning, and works from its compiled file alone", () => {
  const form = `(let ((stock (ht ("nut" 3) ("box" (ht ('lid 1))))))
                  (setf (ht-get* stock "box" 'lid) 2)
                  (ht-set! stock "bolt" 8)
                  (list (ht-get* stock "box" 'lid)
                        (ht->alist (ht-select (lambda (_ value) (numberp value)) stock))
                        (ht-amap (upcase key) stock)
                        (ht-equal? (ht<-plist '(a 1 b 2)) (ht<-alist '((b . 2) (a . 1))))))`;
  expect(printedFromCompiledFiles(["dash", "ht"], form)).toBe('(2 (("bolt" . 8) ("nut" . 3)) ("BOLT" "BOX" "NUT") t)');
});
