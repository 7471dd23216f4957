import { createLisp } from "@situ-lisp/api";
import { expect, test } from "vitest";

test.each([
  ["(funcall 'when 1)", "It names a macro"],
  ["(defpackage :a) (in-package :a) (defun f () 1)", "The package A uses no other"],
  ["(defpackage :b (:use :cl)) (defun b::helper ()) (helper)", "The package B has one of that name"],
  ["(define-condition mute (error) () (:report car)) (error 'mute)", "Printing its report failed too"],
])("an unhandled error in %s is explained", (text, explanation) => {
  expect(() => createLisp().evaluate(text)).toThrow(explanation);
});
