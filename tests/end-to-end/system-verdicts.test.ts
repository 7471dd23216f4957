import { expect, test } from "vitest";
import { scratch } from "../support/command.ts";

const success = (stdout: string) => ({ status: 0, stdout, stderr: "" });

const withTests = (options: string, more = "") =>
  scratch({
    "app.asd": `(defsystem "app" :in-order-to ((test-op (test-op "app/test"))))
                (defsystem "app/test" :components ((:file "tests")) ${options}) ${more}`,
    "tests.lisp": `(defun pass () t) (defun fail () nil) (defun report () (format t "ok")) (defun chatty () (if (pass) (assert (pass)) (report)))`,
  });

test.each([
  ["(o c) (symbol-call :cl-user :pass)", 0],
  ["(o c) (symbol-call :cl-user :fail)", 1],
  [":after (o c) (let ((name 'cl-user::fail)) (funcall name))", 1],
  [`(o c) (unless (symbol-call :cl-user :pass) (error "failed"))`, 0],
  [`(o c) (unless (symbol-call :cl-user :fail) (error "failed"))`, 1],
  [`(o c) (eval (read-from-string "(cl-user::chatty)"))`, 0],
])("with the method %s exits with %i", (method, status) => {
  expect(withTests(`:perform (test-op ${method})`).situ("test", "app").status).toBe(status);
});

test("heeds the result of a DEFMETHOD too, unless it is told not to", () => {
  const { situ } = withTests(
    "",
    `(defmethod perform ((o test-op) (c (eql (find-system "app/test")))) (symbol-call :cl-user :fail))`,
  );
  expect(situ("test", "app")).toMatchObject({ status: 1, stderr: expect.stringContaining("app/test failed") });
  expect(situ("test", "app", "--ignore-result")).toEqual(success(""));
});

test("says so if there are no tests", () => {
  expect(scratch({ "app.asd": `(defsystem "app")` }).situ("test", "app").stderr).toContain("defines no tests");
});

test("says so if nothing gives a verdict", () => {
  const { status, stderr } = withTests(`:perform (test-op (o c) (format t "done"))`).situ("test", "app");
  expect([status, stderr]).toEqual([0, expect.stringContaining("gave no verdict")]);
});

// The real frameworks are under tests/debian. This one has only the names that a judge asks for.
test.each([
  ["(parachute:test (lambda () :failed)) (uiop:quit 0)", 1, "error: the tests of app failed"],
  ["(parachute:test (lambda () (parachute:test (lambda () :failed)) :passed)) nil", 0, "the tests of app passed"],
])("a framework's outermost run decides: %s", (body, status, message) => {
  const { situ } = scratch({
    "app.asd": `(defsystem "app" :serial t :components ((:file "framework") (:file "tests")))`,
    "framework.lisp": `(defpackage :parachute (:use :cl) (:export #:test)) (in-package :parachute)
      (defgeneric test (body) (:method (body) (list (funcall body)))) (defun status (r) (first r)) (defun results (r) r)`,
    "tests.lisp": `(defmethod parachute:test ((body null)))
      (defmethod asdf:perform ((o asdf:test-op) (c (eql (asdf:find-system "app")))) ${body})`,
  });
  expect(situ("test", "app")).toEqual({ status, stdout: "", stderr: `situ: ${message}, says Parachute.\n` });
});
