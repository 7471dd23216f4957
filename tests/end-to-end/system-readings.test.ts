import { readFileSync } from "node:fs";
import { createLisp } from "@situ-lisp/api";
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const system = (name: string, options = "") =>
  `(defsystem "${name}" :serial t ${options} :components ((:file "${name}")))`;
const reading = `(princ #+sbcl "sbcl " #-sbcl "situ ")`;

test("a dependency that does not build is read as SBCL, in a clean image, and that is remembered", () => {
  const { situ } = scratch({
    "app.asd": system("app", `:depends-on ("plain" "lib")`),
    "app.lisp": `${reading} (princ (list lib:+width+ lib:*kind* *loose* (find :half-loaded *features*)))`,
    "plain.asd": system("plain"),
    "plain.lisp": reading,
    "lib.asd": `(defsystem "lib" :serial t :components ((:file "first") (:file "ours" :if-feature :sbcl) (:file "last")))`,
    "first.lisp": `(defvar *loose* #+sbcl 1 #-sbcl 0) #-sbcl (push :half-loaded *features*)
      (defpackage :lib (:use :cl) (:export #:+width+ #:*kind*)) (in-package :lib)
      (defconstant +width+ #+sbcl 64 #-sbcl 32) (defvar *kind* #+sbcl :known #-sbcl :unknown)`,
    "ours.lisp": "(find-class 'sb-gray:fundamental-stream)",
    "last.lisp": `#-sbcl (eval-when (:compile-toplevel) (princ "tried ") (warn "Port me."))`,
  });
  const first = situ("build", "app");
  expect(first).toMatchObject({ status: 0, stdout: "situ tried situ (64 KNOWN 1 NIL)" });
  expect(first.stderr).toMatch(
    /^situ: note: lib is read as SBCL, since it does not build as portable code: .*Port me.\n$/,
  );
  expect(situ("build", "app")).toEqual({
    status: 0,
    stdout: "situ situ (64 KNOWN 1 NIL)",
    stderr: "situ: note: lib is read as SBCL, since it does not build as portable code.\n",
  });
});

test("the project at hand is read as the user says, and the cache knows how", () => {
  const { situ } = scratch({ "app.asd": system("app"), "app.lisp": `#-sbcl (error "Port me.") ${reading}` });
  expect(situ("build", "app").status).toBe(1);
  expect(situ("build", "app", "--as", "sbcl")).toEqual({ status: 0, stdout: "sbcl ", stderr: "" });
  expect(situ("explain", "app.lisp", "--as", "sbcl").stdout).not.toContain("Port me");
});

test.each([
  ["run", "a.lisp"],
  ["compile", "a.lisp"],
  ["check", "a.lisp"],
  ["check", "--system=a"],
  ["test", "a"],
])("%s %s takes --as sbcl", (command, subject) => {
  const { situ } = scratch({
    "a.asd": system("a"),
    "a.lisp": `#-sbcl (error "Port me.") #-sbcl (car) (sb-ext:posix-getenv "A")`,
  });
  expect(situ(command, subject, "--as", "sbcl").status).toBe(0);
});

test("a definition that insists on threads is loaded, and a failed attempt leaves no properties", () => {
  const { situ } = scratch({
    "lib.asd": `#+sbcl (unless (featurep :sb-thread) (error "No threads.")) ${system("lib")}`,
    "lib.lisp": `(defpackage :lib (:use :cl)) (in-package :lib) (push 'own (get :mark :kinds)) #-sbcl (error "Port me.")`,
    "app.asd": `(defsystem "app" :depends-on ("lib"))`,
  });
  const form = "(prin1 (list (get :mark :kinds) (find :sb-thread *features*)))";
  expect(situ("run", "--system", "app", "-e", form).stdout).toBe("((LIB::OWN) NIL)");
});

test("an installed portability layer is read as SBCL, and a fault that both readings share is reported", () => {
  const { situ } = scratch({
    "app.asd": system("app", `:depends-on ("trivial-features" "lib")`),
    "trivial-features.asd": system("trivial-features"),
    "trivial-features.lisp": reading,
    "lib.asd": `#-sbcl (error "First.") #+sbcl (error "Second.")`,
    "app.lisp": "",
  });
  expect(situ("run", "--system", "trivial-features").stdout).toBe("sbcl ");
  expect(situ("build", "app")).toMatchObject({ status: 1, stderr: expect.stringMatching(/First\..*Second\./s) });
});

test("a bundle holds the dependencies and the modules that they need, for an embedded image", () => {
  const { situ, path } = scratch({
    "app.asd": system("app", `:version "1.5" :depends-on ("lib" "uiop")`),
    "app.lisp": `(defun answer () (uiop:strcat (lib:name) " " (asdf:component-version (asdf:find-system "app"))))`,
    "lib.asd": `#-sbcl (error "Port me.") ${system("lib")}`,
    "lib.lisp": `(defpackage :lib (:use :cl) (:export #:name)) (in-package :lib)
                 (defun name () (string (class-name (find-class 'sb-gray:fundamental-stream))))`,
  });
  expect(situ("build", "app", "--bundle", "out/app.sfasl").status).toBe(0);
  const lisp = createLisp();
  lisp.load(readFileSync(path("out/app.sfasl")));
  expect(lisp.evaluate("(answer)")).toBe("FUNDAMENTAL-STREAM 1.5");
});
