// The interpreter has no optimisations of its own, so it is the oracle for the JavaScript tier's inference.
import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, diagnosticState, evaluateSource } from "@situ-lisp/common-lisp/internal";
import { Source, stringText } from "@situ-lisp/reader";
import fc from "fast-check";
import { expect, test } from "vitest";
import { form, searchOptions, words } from "../support/random-forms.ts";

const edges = [
  0,
  1,
  -1,
  2,
  7,
  31,
  32,
  -33,
  255,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  2 ** 32 - 1,
  2 ** 32,
  2 ** 53 - 1,
  1 - 2 ** 53,
  -(2 ** 53),
].map(String);
const integer = fc.constantFrom(...edges, "9007199254740992", "-9007199254740993", "-123456789012345678901");
const float = fc.constantFrom("0d0", "-0d0", "1.5d0", "2.5", "-0.5d0", "-2.25d0", "1d300", "0.1", "-3.0", "1e30");
const datum = fc.oneof(
  { weight: 8, arbitrary: integer },
  { weight: 4, arbitrary: float },
  fc.constantFrom("1/3", "nil", "#\\a", "'(1 2)"),
);
const variable = fc.constantFrom("a", "b", "c");
const type = fc.constantFrom(
  "t",
  "integer",
  "fixnum",
  "(unsigned-byte 32)",
  "(signed-byte 32)",
  "(unsigned-byte 8)",
  "double-float",
  "single-float",
);
const array = fc.constantFrom("general", "octets", "doubles");

const { expression } = fc.letrec<{ expression: string; condition: string }>((tie) => {
  const [e, condition] = [tie("expression"), tie("condition")];
  return {
    condition: fc.oneof(
      form("(_ _ _)", words("< <= = /= > >= eql logtest"), e, e),
      form("(_ _)", words("zerop plusp minusp oddp evenp integerp consp"), e),
      form("(typep _ '_)", e, type),
    ),
    expression: fc.oneof(
      { maxDepth: 4, depthSize: "large" },
      fc.oneof(variable, variable, datum),
      {
        weight: 5,
        arbitrary: form(
          "(_ _ _)",
          words("+ - * + - * / min max mod rem floor truncate ceiling logand logior logxor"),
          e,
          e,
        ),
      },
      {
        weight: 2,
        arbitrary: form("(_ _)", words("1+ 1- - abs lognot floor truncate ceiling round sin exp sqrt float"), e),
      },
      form("(ash _ _)", e, words("-40 -32 -31 -1 0 1 21 31 32")),
      form("(ash _ (- (mod _ 70) 35))", e, e),
      form("(expt _ _)", e, words("0 2 2 3")),
      form("(expt 2 (mod _ 70))", e),
      form("(array-dimension _ _)", array, e),
      form("(logand _ _)", e, words("255 2147483647 4294967295")),
      form("(float _ _)", e, float),
      form("(_ (+ (* _ _) _) _)", words("mod logand"), e, e, e, words("256 1000003 2147483648 4294967295 b")),
      form("(the _ _)", type, e),
      form("(if _ _ _)", condition, e, e),
      form("(setq _ _)", variable, e),
      form("(let ((c _)) (declare (type _ c)) _)", e, type, e),
      form("(dotimes (i 403 _) (when (> i 399) (setq _ _)))", e, variable, e),
      form("(dotimes (i 3 _) (setq _ _))", e, variable, e),
      form("(multiple-value-bind (b c) (_ _ _) _)", words("floor truncate values"), e, e, e),
      form("(catch 'out (+ _ (if _ (throw _ _) 1)))", e, condition, fc.constantFrom("'out", "(identity 'out)"), e),
      form("(block out (unwind-protect (if _ (return-from out _) _) (setq _ _)))", condition, e, e, variable, e),
      form("(funcall (identity (lambda () _)))", e),
      form(
        "(let ((m (make-array '(2 2) :element-type '_))) (declare (type (simple-array * (* *)) m)) (setf (aref m 1 (mod _ 3)) _) (aref m (mod _ 3) 1))",
        words("t double-float bit"),
        e,
        e,
        e,
      ),
      form(
        "(let ((m (make-array '(2 2) :element-type 'double-float))) (declare (type (simple-array double-float (* *)) m)) (setf (aref m 1 (mod _ 3)) _) (aref m (mod _ 3) 1))",
        e,
        e,
        e,
      ),
      form(
        "(let ((m (make-array '(2 2 2) :element-type '_))) (setf (aref m (- (mod _ 4) 1) 1 (mod _ 3)) _) (aref m 1 (mod _ 3) 1))",
        words("t bit double-float"),
        e,
        e,
        e,
        e,
      ),
      form(
        "(let ((v (make-array 2 :element-type '_ :adjustable _))) (setf (_ v (mod _ 3)) _) (_ v (mod _ 3)))",
        words("bit bit t"),
        words("t nil"),
        words("bit sbit aref"),
        e,
        e,
        words("bit sbit aref"),
        e,
      ),
      form("(apply _ _ (_ _ _))", words("#'+ #'floor 'max"), e, words("list list cons"), e, e),
      form("(aref _ (mod _ 3))", array, e),
      form("(setf (aref _ (mod _ 3)) _)", array, e, e),
    ),
  };
});

const program = form(
  `(let ((*print-pretty* nil))
     (prin1-to-string
       (handler-case
           (funcall (identity (lambda (a b c general octets doubles)
                                (declare (type (simple-array (unsigned-byte 8) (*)) octets) (type (simple-array double-float (*)) doubles))
                                (list (multiple-value-list _) a b c general octets doubles)))
                    _ _ _ (vector 1 2) (make-array 2 :element-type '(unsigned-byte 8)) (make-array 2 :element-type 'double-float))
         (error (condition) (list (type-of condition) (princ-to-string condition))))))`,
  expression,
  datum,
  datum,
  datum,
);

const small = words("0 0 0 1 -1 2 -2 -5 9 -9007199254740991 -9007199254740992");
const smallFloat = words("0.0 -0.0 0d0 -0d0 0.25 -0.25 -0.5d0 1.5d0 -2.0 -1d-320 -1e-45");
const parameter = fc.oneof(
  fc.record({ type: words("t fixnum integer"), value: small }),
  fc.record({ type: fc.constant("(integer -9 0)"), value: words("0 0 -3 -9") }),
  fc.record({ type: fc.constant("(integer 0 9)"), value: words("0 0 2 9") }),
  fc.record({ type: fc.constant("t"), value: smallFloat }),
  fc.record({ type: fc.constant("double-float"), value: words("0d0 -0d0 -0.25d0 2d0") }),
  fc.record({ type: fc.constant("single-float"), value: words("0.0 -0.0 -0.25 2.0") }),
);

const { arithmetic } = fc.letrec<{ arithmetic: string }>((tie) => {
  const e = tie("arithmetic");
  return {
    arithmetic: fc.oneof(
      { maxDepth: 2 },
      fc.oneof(variable, variable, variable, small, small, smallFloat),
      {
        weight: 6,
        arbitrary: form("(_ _ _)", words("* * * + - / min max mod rem floor truncate ceiling round"), e, e),
      },
      { weight: 2, arbitrary: form("(_ _)", words("- abs signum 1+ 1- floor truncate ceiling round float sqrt"), e) },
      form("(nth-value 1 (_ _ _))", words("floor truncate ceiling round"), e, e),
      form("(_ _ _)", words("ash logand"), e, words("-40 -1 0 1 40")),
      form("(_ (+ (* _ _) _) _)", words("mod rem"), e, e, e, words("1 4 7")),
    ),
  };
});

/** An integer that is JavaScript's -0 prints as 0, and shows only once it has met a float. */
const signedProgram = fc.tuple(parameter, parameter, parameter).chain(([a, b, c]) =>
  form(
    `(prin1-to-string
         (handler-case
             (funcall (identity (lambda (a b c)
                                  (declare (type ${a.type} a) (type ${b.type} b) (type ${c.type} c))
                                  (list ${"(let ((x _)) (list x (* 1.5 x) (float x 1d0))) ".repeat(3)})))
                      ${a.value} ${b.value} ${c.value})
           (error (condition) (type-of condition))))`,
    arithmetic,
    arithmetic,
    arithmetic,
  ),
);

function expectAgreement(programs: fc.Arbitrary<string>, runs: number) {
  const images = (["interpreter", "eager", "javascript"] as const).map((tier) => createImage(new MemoryHost(), tier));
  for (const image of images) diagnosticState(image).show = ({ message }) => expect.fail(message);
  for (const image of images) image.hotEnough = 1500;
  const agree = fc.property(programs, (text) => {
    const [interpreted, translated, mixed] = images.map((image) =>
      stringText(evaluateSource(image, new Source("random", text))[0]),
    );
    expect([translated, mixed]).toEqual([interpreted, interpreted]);
    expect(translated).not.toContain("Internal error");
  });
  fc.assert(agree, searchOptions(runs));
}

test("both tiers give the same results and the same errors", () => expectAgreement(program, 600), 600_000);

test(
  "both tiers agree on signs of zero, where integers meet floats",
  () => expectAgreement(signedProgram, 400),
  600_000,
);
