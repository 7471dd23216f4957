// Debian's libraries that have code only for the Lisps that they name, and those that use the metaobject protocol.
import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

function runWith(system: string, program: string) {
  return scratch({ "main.lisp": program }).situ("run", "--system", system, "main.lisp");
}

test("trivial-garbage passes its own tests", () => {
  const { status, stdout } = scratch().situ("test", "trivial-garbage");
  expect(stdout).toContain("No tests failed.");
  expect(status).toBe(0);
});

test("cl-fad passes its own tests", () => {
  const program = `
    (defpackage :cl-fad-test (:use :cl :cl-fad) (:import-from :cl-fad #:pathname-directory-equal))
    (load (asdf:system-relative-pathname :cl-fad "fad.test.lisp"))
    (set (find-symbol "*TMP-DIR*" :cl-fad-test) (situ:native-namestring (uiop:getcwd)))
    (uiop:symbol-call :cl-fad-test :test)`;
  expect(runWith("cl-fad", program)).toMatchObject({ status: 0, stdout: expect.stringContaining("All tests passed.") });
});

test("contextl has layered functions, layered slots and special slots", () => {
  const program = `
    (in-package :contextl-user)
    (deflayer employment)
    (define-layered-class person () ((name :initarg :name :accessor name :special t)))
    (define-layered-class person :in-layer employment () ((employer :initarg :employer :layered-accessor employer)))
    (define-layered-function card (person) (:method ((person person)) (list (name person))))
    (define-layered-method card :in-layer employment :around ((person person)) (cons (employer person) (call-next-method)))
    (let ((person (make-instance 'person :name 'jekyll :employer 'hospital)))
      (prin1 (list (card person)
                   (with-active-layers (employment) (dletf (((name person) 'hyde)) (card person)))
                   (card person))))`;
  expect(runWith("contextl", program)).toMatchObject({ status: 0, stdout: "((JEKYLL) (HOSPITAL HYDE) (JEKYLL))" });
});

test("bordeaux-threads has locks, and says why it has no threads", () => {
  const program = `
    (princ (bt:with-lock-held ((bt:make-lock)) (handler-case (bt:make-thread #'list) (error () :refused))))`;
  expect(runWith("bordeaux-threads", program)).toMatchObject({ status: 0, stdout: "REFUSED" });
});

test.each(["closer-mop", "trivial-features", "trivial-gray-streams"])(
  "the installed %s wins over Situ's own",
  (system) => {
    const { status, stderr } = scratch().situ("build", system);
    expect(stderr).toContain(`${system} is read as SBCL`);
    expect(stderr).not.toContain("Situ's own");
    expect(status).toBe(0);
  },
);
