// Functions that are called until they are hot, then with other types, and then after what they call is redefined. So the
// JavaScript tier guesses, inlines, is proved wrong and translates again. The interpreter is the oracle.
import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, diagnosticState, evaluateSource } from "@situ-lisp/common-lisp/internal";
import { Source, stringText } from "@situ-lisp/reader";
import fc from "fast-check";
import { expect, test } from "vitest";
import { form, searchOptions, words } from "../support/random-forms.ts";

const prelude = `
  (defvar *log* nil)
  (defvar *special* 0)
  (defstruct box
    (narrow 0 :type (unsigned-byte 32)) (wide 0 :type (unsigned-byte 64)) (signed 0 :type (signed-byte 64))
    (double 0d0 :type double-float) (single 0.0 :type single-float) (any nil))
  (defun note (value) (push value *log*) value)
  (defun call (function &rest arguments) (apply function arguments))
  (defun call-then (function) (prog1 (funcall function) (note :returned)))
  (defun ping (count function) (if (zerop count) (funcall function) (pong (1- count) function)))
  (defun pong (count function) (apply #'ping count function nil))
  (defun count-down (count function) (if (zerop count) (funcall function) (count-down (1- count) function)))
  (defgeneric generic (a b &key))
  (defmethod generic (a b &key (c 3)) (helper a b :c c))
  (defmethod generic ((a integer) b &rest keys &key d) (if d (call-next-method b a :c d) (values (call-next-method) keys)))
  (defmethod generic :after ((a float) b &key) (note b))
  (defmethod generic :before (a (b (eql 1)) &key) (note a))
  (defun outcomes (arguments)
    (let ((found nil))
      (dotimes (i *repeats* found)
        (setq *log* nil)
        (pushnew (list (handler-case (multiple-value-list (apply 'main arguments)) (error (error) (princ-to-string error)))
                       *log* *special*)
                 found :test #'equal))))`;

const power = (bits: number) => 2n ** BigInt(bits);
const around = (...bits: number[]) => bits.flatMap((each) => [power(each) - 1n, power(each), -power(each)]).map(String);
const small = words("0 1 -1 2 5 31 63 255");
const natural32 = words("7 2147483648 4294967295 2654435761");
const natural64 = words("3 18446744073709551615 9223372036854775808 6364136223846793005 1099511628211");
const integer = fc.oneof(small, natural32, natural64, fc.constantFrom(...around(31, 32, 53, 63, 64, 70)));
const double = words("0d0 -0d0 1.5d0 -2.25d0 1d300");
const single = words("0.0 2.5 -0.1 1e30");
const variable = words("a b c");
const mask = fc.constantFrom(...[8, 31, 32, 33, 40, 53, 63, 64].map((bits) => `${power(bits) - 1n}`), "-256");
const count = words("-70 -64 -63 -33 -32 -31 -7 -1 0 1 13 31 32 33 50 63 64");
const wordType = fc.constantFrom(
  "(unsigned-byte 32)",
  "(signed-byte 32)",
  "(unsigned-byte 64)",
  "(signed-byte 64)",
  "fixnum",
);

type Tie = (name: "expression") => fc.Arbitrary<string>;

const wordForms = (e: fc.Arbitrary<string>) => [
  fc.oneof(variable, variable, variable, integer),
  { weight: 4, arbitrary: form("(_ _ _)", words("+ - * logand logior logxor logandc1"), e, e) },
  { weight: 3, arbitrary: form("(logand _ _)", e, mask) },
  { weight: 2, arbitrary: form("(ash _ _)", e, count) },
  form("(ash _ (_ (logand _ _)))", e, words("+ -"), e, words("31 63")),
  form("(ash _ (- (logand _ 127) 64))", e, e),
  form("(_ _)", words("lognot - 1+ 1-"), e),
  form("(ldb (byte _ _) _)", words("1 8 32 40 64"), words("0 5 32 60"), e),
  form("(dpb _ (byte _ _) _)", e, words("8 32"), words("0 28 56"), e),
  form("(let ((x (ldb (byte 64 0) _))) (logior (ldb (byte 64 0) (ash x 23)) (ash x -41)))", e),
  form(
    "(_ _ _)",
    words("mod rem floor truncate"),
    e,
    words("1 256 4294967296 18446744073709551616 1000003 68719476731"),
  ),
  form("(if (_ _ _) _ _)", words("< <= = /= eql logtest"), e, e, e, e),
  form("(if (_ _) _ _)", fc.constantFrom("zerop", "minusp", "oddp", "logbitp 3", "logbitp 40"), e, e, e),
  form("(the _ _)", wordType, e),
  form(
    "(let ((v (make-array 1 :element-type '_))) (setf (aref v 0) (logand _ _)) (aref (call #'identity v) 0))",
    wordType,
    e,
    mask,
  ),
  form(
    "(let ((s (make-box :wide (ldb (byte 64 0) _)))) (setf (box-narrow s) (logand _ _)) (+ (box-wide s) (box-narrow s)))",
    e,
    e,
    mask,
  ),
  form("(box-signed (call #'copy-box (make-box :signed _)))", e),
  form("(dotimes (i 3 _) (setq _ (logand _ _)))", e, variable, e, mask),
];

const floatForms = (e: fc.Arbitrary<string>) => [
  fc.oneof(variable, variable, variable, double, single, small),
  { weight: 5, arbitrary: form("(_ _ _)", words("+ - * / min max"), e, e) },
  form("(_ _)", words("- abs sqrt sin 1+ float floor round"), e),
  form("(if (_ _ _) _ _)", words("< >= = eql"), e, e, e, e),
  form("(dotimes (i 3 _) (setq _ _))", e, variable, e),
  form("(let ((s (make-box :double (float _ 1d0)))) (incf (box-single s) _) (+ (box-double s) (box-single s)))", e, e),
  form(
    "(let ((v (call #'make-array 1 :element-type '_))) (setf (aref v 0) _) (elt v 0))",
    words("double-float single-float t"),
    e,
  ),
];

const controlForms = (e: fc.Arbitrary<string>) => {
  const caller = fc.constantFrom("call", "call-then", "funcall", "ping 3", "ping 130", "count-down 5");
  const sometimes = (exit: string) => form(`(if (< _ _) ${exit} _)`, e, e, e, e);
  return [
    fc.oneof(variable, variable, small, fc.constant("*special*")),
    { weight: 2, arbitrary: form("(_ _ _)", words("+ * logxor"), e, e) },
    form("(note _)", e),
    form("(setq _ _)", variable, e),
    form("(_ (lambda () _))", caller, e),
    form("(values _ _)", e, e),
    form("(multiple-value-bind (b c) _ _)", e, e),
    form("(multiple-value-call #'+ _ _)", e, e),
    form("(let ((*special* _)) _)", e, e),
    form("(progv '(*special*) (list _) _)", e, e),
    { weight: 2, arbitrary: form("(unwind-protect _ (note _))", e, e) },
    { weight: 2, arbitrary: form("(catch (identity '_) _)", words("near far"), e) },
    { weight: 2, arbitrary: sometimes("(throw 'near (values _ 1))") },
    sometimes("(throw 'far _)"),
    sometimes("(return-from main _)"),
    sometimes('(error "~A" _)'),
    form("(block out (+ 1 (_ (lambda () (if (< _ _) (return-from out _) _)))))", caller, e, e, e, e),
    form("(block out (reduce (lambda (a b) (if (< a _) (return-from out _) b)) (list _ 2 3)))", e, e, e),
    form("(+ (digit-char-p #\\1 _) _)", e, e),
    form("(block kept (unwind-protect _ (return-from kept _)))", e, e),
    form("(handler-case _ (error () (note _)))", e, e),
    form("(handler-bind ((error (lambda (error) (note (type-of error))))) _)", e),
    form("(block handled (handler-bind ((error (lambda (c) (return-from handled (note (type-of c)))))) _))", e),
    form("(handler-bind ((error (lambda (c) (use-value 1 c)))) (restart-case _ (use-value (v) (note v) _)))", e, e),
    form("(restart-case (progn _ (invoke-restart 'again _)) (again (v) (note v)))", e, e),
    form('(handler-bind ((error #\'continue)) (restart-case (error "~A" _) (continue () _)))', e, e),
    form('(handler-bind ((warning #\'muffle-warning)) (warn "~A" _))', e),
    form(
      "(dotimes (i 3 _) (let ((old _)) (unwind-protect (progn (setq _ _) (go next)) (note old))) next)",
      e,
      variable,
      variable,
      e,
    ),
    form("(let ((n 0)) (tagbody again (call (lambda () (when (< (incf n) 3) (note _) (go again))))) n)", e),
  ];
};

type Forms = (e: fc.Arbitrary<string>) => Parameters<typeof fc.oneof<fc.MaybeWeightedArbitrary<string>[]>>[number][];

function expressions(forms: Forms, more: (e: fc.Arbitrary<string>) => fc.Arbitrary<string>[]) {
  return fc.letrec((tie: Tie) => ({
    expression: fc.oneof({ maxDepth: 4, depthSize: "large" }, ...forms(tie("expression")), ...more(tie("expression"))),
  })).expression as fc.Arbitrary<string>;
}

function histories(forms: Forms, kinds: fc.Arbitrary<string>[]) {
  const inner = expressions(forms, () => []);
  const outer = expressions(forms, (e) => [
    form("(helper _ _)", e, e),
    form("(helper _ _ :c _)", e, e, e),
    form("(generic _ _ _)", e, e, fc.oneof(fc.constant(""), form("_ _", words(":c :d"), e))),
    form("(funcall (identity #'_) _ _ :c _)", words("helper generic"), e, e, e),
    form("(flet ((local (a &optional (b _)) _)) (list (local _) (local _ _)) (local _))", e, e, e, e, e, e),
    form("(let ((*special* 1)) (catch (identity 'near) (unwind-protect (helper _ _) (note _))))", e, e, variable),
    form("(dotimes (i (if (eql c 5) 300 2) _) (setq b (helper a 1)))", e),
  ]);
  const helper = form("(defun helper (a b &key (c 3)) (block main _))", inner);
  const call = fc.oneof(...kinds.map((kind) => form("(outcomes '(_ _ _))", kind, kind, fc.oneof(kind, small))));
  return form(
    "(let ((*print-pretty* nil)) _ (defun main (a b c) (catch 'far _)) (prin1-to-string (list _ _ _ _ _)))",
    ...[helper, outer, call, call, call, helper, call],
  );
}

function expectAgreement(programs: fc.Arbitrary<string>, runs: number) {
  const images = Object.entries({ interpreter: 1, eager: 4, javascript: 90 }).map(([tier, repeats]) => {
    const image = createImage(new MemoryHost(), tier as "eager");
    image.hotEnough = 1500;
    diagnosticState(image).show = () => {};
    evaluateSource(image, new Source("prelude", `(defvar *repeats* ${repeats}) ${prelude}`));
    return image;
  });
  const agree = fc.property(programs, (text) => {
    const [interpreted, ...others] = images.map((image) =>
      stringText(evaluateSource(image, new Source("random", text))[0]),
    );
    expect(others).toEqual([interpreted, interpreted]);
    expect(images.map(({ tailCalls }) => tailCalls)).toEqual([0, 0, 0]);
  });
  fc.assert(agree, searchOptions(runs));
}

const odd = fc.oneof(integer, double, words("1/3 nil"));

test.each([
  ["words", histories(wordForms, [small, natural32, natural64, natural64, integer, odd]), 50],
  ["floats", histories(floatForms, [small, double, double, single, fc.oneof(double, single, small), odd]), 25],
  ["exits and tail calls", histories(controlForms, [small, small, natural64, double, odd]), 25],
])(
  "both tiers agree on %s, as types and definitions change",
  (_, programs, runs) => expectAgreement(programs, runs),
  3_000_000,
);
