import { decodeInstructions, disassemble } from "@situ-lisp/runtime";
import { expect, test } from "vitest";
import { codeOf, run } from "../support/bare-runtime.ts";

const opcodesOf = (text: string) =>
  decodeInstructions(codeOf(text).words)
    .map(({ opcode }) => opcode)
    .join(" ");

test.each([
  ["a constant wanted for effect costs nothing", "(progn 1 2)", "returnOne"],
  ["a call in tail position passes its values on", "(f)", "callGlobal return"],
  ["a primitive has one value", "(+ 1 2)", "primitive returnOne"],
  ["a test is a jump, with no boolean", "(if (not (< 1 2)) 1 2)", "block block jumpIfPrimitive returnOne returnOne"],
  ["a local exit is a jump", "(f (block b (return-from b 1)))", "block move jump callGlobal return"],
  [
    "an exit from a closure needs an exit point",
    "(block b (f #'(lambda () (return-from b))))",
    "exitPoint block closure callGlobal return",
  ],
  ["a backward go is a loop", "(tagbody a (go a))", "loop jump returnOne"],
  ["a variable that is only captured has no box", "(let ((x 1)) #'(lambda () x))", "move closure returnOne"],
  ["one that is also assigned has", "(let ((x 1)) #'(lambda () (setq x 2)))", "move makeBox closure returnOne"],
  ["a block that nothing leaves costs nothing", "(block b 1)", "returnOne"],
  ["an exit in tail position returns", "(block b (return-from b 1))", "block returnOne"],
  ["a catch for one value produces no others", "(f (catch 1 2))", "catch move callGlobal return"],
  ["nor does one for effect", "(progn (catch 1 2) 3)", "catch move returnOne"],
  [
    "a variable is copied only before what may assign it",
    "(let (x) (setq x 1) (f x (g x 1 y #'(lambda ()))))",
    "move move getSpecial closure callGlobal callGlobal return",
  ],
  ["a checked form for effect", "(progn (the fixnum 1) 2)", "move check returnOne"],
  ["a checked form for one value", "(f (the fixnum 1))", "move check move callGlobal return"],
  ["a type that says nothing", "(the t 1)", "returnOne"],
  ["a form that is wrong", "(if)", "fail"],
  ["a declared type is checked", "(let ((x (f))) (declare (fixnum x)) x)", "callGlobal check returnOne"],
  ["but not in unsafe code", "(let ((x (f))) (declare (fixnum x) (optimize (safety 0))) x)", "callGlobal returnOne"],
])("%s", (_, text, opcodes) => expect(opcodesOf(text)).toBe(opcodes));

test.each([
  ["an argument keeps its value when a later one assigns", "(let ((x 1)) (list x (setq x 2) x))", "(1 2 2)"],
  ["however deep the assignment is", "(let ((x 1)) (list x (list (list (list (list (setq x 2)))))))", "(1 ((((2)))))"],
  ["or whatever stands beside it", "(let ((x 1)) (list x (list 0 (setq x 2))))", "(1 (0 2))"],
  ["a checked form passes all its values on", "(multiple-value-call #'list (the fixnum (values 1 2)))", "(1 2)"],
  ["and returns them", "(the fixnum (values 1 2))", "1 2"],
  ["and may be wanted for effect", "(progn (the fixnum (+ 1 1)) 3)", "3"],
  ["a catch returns all its values", "(catch 1 (throw 1 (values 1 2)))", "1 2"],
  ["and passes them on", "(multiple-value-call #'list (catch 1 (values 1 2)))", "(1 2)"],
  [
    "a closure leaves a block with all its values",
    "(block b (multiple-value-call #'(lambda () (return-from b (values 1 2)))))",
    "1 2",
  ],
  ["an exit skips the rest of its block", "(list (block b (return-from b 1) 2))", "(1)"],
  ["a throw keeps the tag that it began with", "(let ((tag 1)) (catch 1 (catch 2 (throw tag (setq tag 2))) 3))", "2"],
  [
    "a jump into a loop",
    "(let ((n 0)) (tagbody (go b) a (setq n (+ n 10)) b (setq n (+ n 1)) (if (< n 5) (go a))) n)",
    "12",
  ],
  [
    "a jump from a closure",
    "(let ((n 0)) (tagbody a (setq n (+ n 1)) b (if (< n 3) (multiple-value-call #'(lambda () (go a)))) c) n)",
    "3",
  ],
  [
    "a cleanup keeps the values",
    "(let (x) (multiple-value-call #'list (unwind-protect (values 1 2) (setq x (list))) x))",
    "(1 2 NIL)",
  ],
  [
    "a captured variable is read through its box",
    "(let ((x 1)) (multiple-value-call #'(lambda () (setq x 2))) (list x))",
    "(2)",
  ],
  ["a jump forward", "(let ((n 0)) (tagbody (go a) (setq n 1) a (if (< n 1) (go b)) (setq n 2) b) n)", "0"],
  [
    "a jump from a closure to a later tag",
    "(let ((n 0)) (tagbody (multiple-value-call #'(lambda () (go b))) a (setq n 1) b) n)",
    "0",
  ],
  ["a dynamic binding", "(progv '(a) '(1) (list a (setq a 2) a))", "(1 2 2)"],
  ["functions that call each other", "(labels ((f (n) (if (< n 1) (g) n)) (g () (f 5))) (list (f 0) (g)))", "(5 5)"],
  ["values that are kept", "(multiple-value-prog1 (values 1 2) (list))", "1 2"],
  [
    "values that are received",
    "(multiple-value-call #'(lambda (&optional a b &rest r) (list b a)) (values 1 2))",
    "(2 1)",
  ],
  ["a load-time value that is returned", "(load-time-value (+ 1 2))", "3"],
  ["a load-time value may be false", "(if (load-time-value nil) 1 2)", "2"],
])("%s", (_, text, values) => expect(run(text)).toBe(values));

test("a function knows its lambda list", () => {
  const { lambdaList } = codeOf("#'(lambda (|a b| || &optional c &rest d &key ((:e f)) &allow-other-keys))")
    .children[0];
  expect(lambdaList).toBe("a_b || &optional c &rest d &key e &allow-other-keys");
});

test("a listing shows regions, constants and lines", () => {
  expect(disassemble(codeOf("(catch 'a\n (f 1))")).replace(/ +;/g, " ;")).toBe(
    [
      "function (), registers: 1, captured: 0",
      "    0  catch r0, 'A, to 9 ; line 1",
      "    4    callGlobal r0, F, ('1) ; line 2",
      "    9  return r0",
      "",
    ].join("\n"),
  );
});
