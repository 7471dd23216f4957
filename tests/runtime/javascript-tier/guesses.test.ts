// What happens to a translation when a program stops doing what it has done so far.
import { MemoryHost } from "@situ-lisp/api/internal";
import { commonLisp, createImage } from "@situ-lisp/common-lisp/internal";
import { showForm } from "@situ-lisp/reader/internal";
import type { UnhandledError } from "@situ-lisp/runtime/internal";
import { expect, test } from "vitest";
import { Workbench } from "../../support/tier.ts";

const often = (form: string) =>
  `(let (result) (dotimes (i 600 result) (setq result (funcall (identity (lambda () ${form}))))))`;
const call = (args: string) => often(`(funcall 'f ${args})`);

test("a function that was warmed on integers is translated again for floats", () => {
  const bench = new Workbench(`(defun f (a b) (+ (* a b) 1)) ${call("2 3")}`);
  const first = bench.linked.factory;
  expect([first !== undefined, bench.evaluate(call("2d0 3d0")), bench.linked.retirements]).toEqual([true, "7d0", 1]);
  expect(bench.linked.factory).not.toBe(first);
  expect([bench.evaluate(call("2 3")), bench.evaluate(call("2d0 3d0")), bench.linked.retirements]).toEqual([
    "7",
    "7d0",
    1,
  ]);
});

test("the interpreter takes over inside an inlined call, a binding, a cleanup and a catch", () => {
  const bench = new Workbench(`
    (defvar *depth* 0) (defvar *cleanups* 0)
    (defun g (a) (let ((*depth* (1+ *depth*))) (throw (identity 'done) (values (* a a) *depth*))))
    (defun f (a) (let ((*depth* 1)) (catch (identity 'done) (unwind-protect (g a) (incf *cleanups*)))))
    ${call("1.5d0")}`);
  expect(bench.evaluate("(setq *cleanups* 0) (list (multiple-value-list (f 1/2)) *depth* *cleanups*)")).toBe(
    "((1/4 2) 0 1)",
  );
  expect(bench.linked.retirements).toBe(1);
});

test("a running loop sees the redefinition of a function that it has inlined", () => {
  const bench = new Workbench(`
    (defun g () 1)
    (defun f () (loop for i below 5000 when (= i 4000) do (eval '(defun g () 2)) sum (g)))`);
  expect([bench.evaluate("(f)"), bench.linked.retirements]).toEqual(["6000", 1]);
});

test("closures that are in use go on to the next translation", () => {
  const bench = new Workbench(`
    (defun f (a) (lambda (b) (* a b))) ${often("(funcall (funcall 'f 2d0) 2d0)")}
    (defvar *closure* (f 3d0))`);
  expect(bench.evaluate(often("(funcall *closure* 1/2)"))).toBe("1.5d0");
  expect([bench.linked.child(0).retirements, bench.linked.child(0).factory !== undefined]).toEqual([1, true]);
});

test("a backtrace shows the calls that were inlined", () => {
  const bench = new Workbench(`(defun g (a)\n (car a))\n(defun f (a)\n (list (g a))) ${call("nil")}`);
  expect(bench.listing("optimise")).toContain("car");
  const frames = (thrown: UnhandledError) =>
    thrown.backtrace.map(({ name, position }) => `${name && showForm(name)} ${position?.line}`);
  expect(() => commonLisp.run(bench.image, () => bench.evaluate("(list (f 1))"))).toThrow(
    expect.toSatisfy((thrown) => frames(thrown).join(", ").startsWith("G 2, F 4")),
  );
});

test("numeric code that relies on a constant table sees it replaced", () => {
  const bench = new Workbench(`
    (defconstant +table+ (if (boundp '+table+) (symbol-value '+table+) (make-array 1 :element-type 'double-float :initial-element 2d0)))
    (defun f (a) (* a (aref +table+ 0))) ${call("2d0")}`);
  expect(bench.listing("optimise")).toContain("has-value");
  bench.evaluate("(handler-bind ((error #'continue)) (eval '(defconstant +table+ (vector 5))))");
  expect([bench.evaluate("(f 2d0)"), bench.linked.retirements]).toEqual(["10d0", 1]);
});

test.each([
  ["(simple-array t (* *))", "(make-array '(1 1))", ["(make-array '(1 1) :adjustable t)", "(make-array '(1 1 1))"]],
  ["(simple-array bit (* *))", "(make-array '(1 1) :element-type 'bit)", ["(make-array '(1 1))", "#*1"]],
  ["simple-bit-vector", "#*1", ["(make-random-state)", "(make-array 1 :element-type 'bit :fill-pointer 0)"]],
  ["simple-vector", "#(1)", ["(make-array 1 :fill-pointer 0)", "(make-hash-table)"]],
  ["simple-string", '"a"', ["(make-string-output-stream)", '(make-string-input-stream "a")', "'a"]],
  ["character", "#\\a", ["97", "#'car", "(make-condition 'error)"]],
  ["symbol", "'a", ["(find-package :cl)", "'(a)"]],
  ["cons", "'(a)", ["nil", "1"]],
])("a translated check of %s refuses what is only like it", (type, right, wrong) => {
  const bench = new Workbench(`(defun f (a) (declare (type ${type} a)) (list a)) ${call(right)}`);
  expect(bench.linked.factory).toBeDefined();
  for (const form of wrong) expect(bench.evaluate(`(handler-case (f ${form}) (type-error () 1))`), form).toBe("1");
});

test.each([
  ["an accessor", "(x a)"],
  ["slot-value", "(slot-value a 'x)"],
])("a slot that is reached on the spot through %s follows every change", (_, place) => {
  const bench = new Workbench(`
    (defclass c () ((x :accessor x :initform 1))) (defvar *a* (make-instance 'c))
    (defun f (a) (setf ${place} (- ${place})) (floor 7 2) ${place}) ${call("*a*")}`);
  expect(bench.listing().match(/\.slot0/g)).toHaveLength(3);
  expect(bench.evaluate("(f *a*)")).toBe("-1");
  bench.evaluate("(defclass c () ((y :initform 5) (x :accessor x :initform 1)))");
  expect(bench.evaluate("(list (f *a*) (slot-value *a* 'y))")).toBe("(1 5)");
  expect(bench.evaluate("(handler-case (f (slot-makunbound *a* 'x)) (unbound-slot () 0))")).toBe("0");
});

test.each([
  ["(defmethod x :around ((a c)) (1+ (call-next-method)))", "2"],
  ["(defmethod x ((a (eql *a*))) 3)", "3"],
  ["(setf (fdefinition 'x) (constantly 4))", "4"],
  ["(situ:set-funcallable-instance-function #'x (constantly 5))", "5"],
])("an accessor that is done on the spot notices %s", (change, result) => {
  const bench = new Workbench(`
    (defclass c () ((x :accessor x :initform 1))) (defvar *a* (make-instance 'c))
    (defun f (a) (x a)) ${call("*a*")} ${change}`);
  expect(bench.evaluate("(f *a*)")).toBe(result);
});

test("a structure is tested once for all its accessors, and again for those of a type that includes it", () => {
  const bench = new Workbench(`
    (defstruct s a b) (defstruct (u (:include s)) c) (defvar *log* '())
    (defun f (x) (push :before *log*) (list (s-a x) (setf (s-b x) 2) (u-c x) (s-b x) (u-c x))) ${call("(make-u :a 1 :c 3)")}`);
  expect(bench.listing().match(/\.layout/g)).toHaveLength(2);
  const attempt = (form: string) =>
    bench.evaluate(
      `(setq *log* '()) (list (handler-case (f ${form}) (type-error (c) (type-error-expected-type c))) *log*)`,
    );
  expect(["(make-u :a 1 :c 3)", "(make-s)", "5"].map(attempt)).toEqual([
    "((1 2 3 2 3) (:BEFORE))",
    "(U (:BEFORE))",
    "(S (:BEFORE))",
  ]);
});

test("a deep recursion is translated sooner than as many shallow calls", () => {
  const isTranslatedBy = (form: string) => {
    const bench = new Workbench("");
    bench.image.hotEnough = createImage(new MemoryHost()).hotEnough;
    bench.evaluate(`(defun f (n) (if (zerop n) 0 (1+ (f (1- n))))) ${form}`);
    return bench.linked.factory !== undefined;
  };
  expect(["(f 95)", "(dotimes (i 9) (f 10))"].map(isTranslatedBy)).toEqual([true, false]);
});

test.each([
  ["(+ a b)", "2147483647 1", "2147483648"],
  ["(- a b)", "-9007199254740991 2", "-9007199254740993"],
  ["(* a b)", "65536 65536", "4294967296"],
  ["(* a b)", "-1 0", "0"],
  ["(ash a b)", "3 30", "3221225472"],
  ["(ash a b)", "4294967297 0", "4294967297"],
])("%s, which has given only small integers, is right for %s", (form, args, result) => {
  expect(new Workbench(`(defun f (a b) ${form}) ${call("2 3")}`).evaluate(`(f ${args})`)).toBe(result);
});

test.each([
  "consp",
  "atom",
  "listp",
  "symbolp",
  "stringp",
  "numberp",
  "characterp",
  "simple-vector-p",
  "arrayp",
  "vectorp",
])("%s, which has met few classes, is right for all others", (predicate) => {
  const objects = `(list 1 (expt 2 70) 1/2 1.5 #c(1 2) nil 'a '(a) #\\a "a" (make-array 1 :element-type 'character :fill-pointer 0)
      (make-array 1 :fill-pointer 0) #(1) #*1 #'car (make-hash-table) (make-string-input-stream "a") (make-string-output-stream))`;
  for (const seen of ["'a", "'(a)", '"a"']) {
    const bench = new Workbench(`(defun f (a) (${predicate} a)) ${call(seen)}`);
    expect(bench.evaluate(`(mapcar #'f ${objects})`)).toBe(bench.evaluate(`(mapcar '${predicate} ${objects})`));
  }
});

test.each(["eql", "equal"])("%s, which has met only symbols, still compares numbers and strings", (test) => {
  const bench = new Workbench(`(defun f (a b) (${test} a b)) ${call("'a 'b")}`);
  expect(bench.evaluate(`(list (f 1/2 (/ 2 4)) (f 1.5 (/ 3.0 2)) (f "a" (string #\\a)) (f 'a 1))`)).toBe(
    `(T T ${test === "equal" ? "T" : "NIL"} NIL)`,
  );
});

test("a catch in a cleanup does not disturb the throw that is under way", () => {
  const bench = new Workbench(`
    (defun g (tag value) (throw tag (values value 2)))
    (defun f (a) (catch 'outer (unwind-protect (catch 'inner (g 'outer a)) (catch 'outer (catch 'inner (g 'outer 0))))))
    ${call("1")}`);
  expect([bench.evaluate("(f 1)"), bench.image.catches.depth]).toEqual(["1, 2", 0]);
});

test.each([
  ["(array-dimension a 0)", "(3 4 2 :ERROR :ERROR)"],
  ["(array-dimension a 1)", "(:ERROR :ERROR 5 :ERROR :ERROR)"],
  ["(array-total-size a)", "(3 4 10 1 :ERROR)"],
  ["(fill-pointer a)", "(:ERROR 1 :ERROR :ERROR :ERROR)"],
])("%s is translated for arrays of any kind", (form, results) => {
  const bench = new Workbench(`(defun f (a) ${form}) ${often(`(ignore-errors (funcall 'f "abc"))`)}`);
  const objects = `(list "abc" (make-array 4 :fill-pointer 1) (make-array '(2 5)) (make-array '()) '(1))`;
  expect(bench.evaluate(`(mapcar (lambda (a) (or (ignore-errors (f a)) :error)) ${objects})`)).toBe(results);
});

test("a power of constants is folded, also after inlining", () => {
  const bench = new Workbench(`(defun g (n) (expt 2 (* 8 n))) (defun f (a) (+ a (g 2))) ${call("1")}`);
  expect([bench.listing("remove-dead-code").includes("expt"), bench.evaluate("(f 1)")]).toEqual([false, "65537"]);
});

test("an error in the library that is handled further out runs the cleanups on its way", () => {
  const bench = new Workbench(`
    (defvar *cleanups* 0)
    (defun f (text) (unwind-protect (read-char (make-string-input-stream text)) (incf *cleanups*)))
    ${often(`(handler-case (funcall 'f "") (end-of-file () nil))`)}`);
  expect(bench.listing("optimise")).toContain("is-pending");
  expect(
    bench.evaluate(`(setq *cleanups* 0) (list (handler-case (f "") (end-of-file () :end)) (f "a") *cleanups*)`),
  ).toBe("(:END #\\a 2)");
});

test("a hot generic function tells built-in classes apart", () => {
  const objects = `(list (make-hash-table) *package* #p"a" (make-array '(1 1)) (make-array 1 :fill-pointer 0) #*1 1/2 #'car)`;
  const bench = new Workbench(`
    (defgeneric g (a)) (defmethod g (a) 0) (defmethod g ((a hash-table)) 1) (defmethod g ((a pathname)) 2)
    (defmethod g ((a array)) 3) (defmethod g ((a vector)) 4) (defmethod g ((a ratio)) 5) (defvar *objects* ${objects})
    (defun f () (loop for object in *objects* collect (g object))) ${call("")}`);
  expect(bench.evaluate("(f)")).toBe("(1 0 2 3 4 4 5 0)");
});

test("an element of an array of 64-bit words may be multiplied by an integer of any size", () => {
  const bench = new Workbench(`
    (defun f (a b) (declare (type (simple-array (unsigned-byte 64) (*)) a) (integer b)) (* (aref a 0) b))
    (defvar *a* (make-array 1 :element-type '(unsigned-byte 64) :initial-element 3)) ${call("*a* 2")}`);
  expect(bench.evaluate("(f *a* 5)")).toBe("15");
});
