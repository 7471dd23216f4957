// Whatever an image is given, it answers with a result or a diagnostic.
import { CompileError, createLisp, LispError, TimeLimitError } from "@situ-lisp/api";
import { checksum, headerLayout } from "@situ-lisp/runtime/internal";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { thrownBy } from "../support/thrown.ts";

const runs = (numRuns: number) => ({ seed: 1, numRuns });

const text = fc.string({
  unit: fc.oneof(fc.constantFrom(...'aZ1 .:|\\"#(;\n'), fc.string({ unit: "binary", minLength: 1, maxLength: 1 })),
  maxLength: 6,
});
const escaped = (raw: string) => raw.replace(/["|\\]/g, "\\$&").replaceAll("\r", "");
const double = fc
  .double({ noNaN: true, noDefaultInfinity: true })
  .map((value) => value.toExponential().replace("e", "d"));
const single = fc
  .float({ noNaN: true, noDefaultInfinity: true })
  .map((value) => value.toExponential().replace("e", "f"));
const rational = fc
  .oneof(
    fc.integer(),
    fc.bigInt(),
    fc.tuple(fc.bigInt(), fc.bigInt({ min: 1n })).map((parts) => parts.join("/")),
  )
  .map(String);

/** The text of a literal. */
const { literal } = fc.letrec((tie) => {
  const items = (count?: number) =>
    fc.array(tie("literal"), { minLength: count ?? 1, maxLength: count ?? 4 }).map((parts) => parts.join(" "));
  return {
    literal: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        rational,
        double,
        single,
        fc.tuple(rational, fc.oneof(rational, double)).map(([real, imaginary]) => `#c(${real} ${imaginary})`),
        text.map((raw) => `"${escaped(raw)}"`),
        fc.tuple(fc.constantFrom("", ":"), text).map(([prefix, raw]) => `${prefix}|${escaped(raw)}|`),
        fc.oneof(fc.nat(255), fc.nat(0x10ffff)).map((code) => `#.(code-char ${code})`),
        fc.nat().map((bits) => `#*${bits.toString(2)}`),
        fc.constantFrom("nil", "#()", "-0.0", '#p"/a b/c.lisp"', "#0a1", "#2a(() ())"),
      ),
      items().map((inner) => `(${inner})`),
      fc.tuple(items(), tie("literal")).map(([inner, tail]) => `(${inner} . ${tail})`),
      items().map((inner) => `#(${inner})`),
      fc.tuple(items(2), items(2)).map(([first, second]) => `#2a((${first}) (${second}))`),
      tie("literal").map((inner) => `'${inner}`),
    ),
  };
});

describe("a literal", () => {
  const lisp = createLisp();
  lisp.evaluate(`
    (defvar *original*) (defvar *loaded*)
    (defun similar (a b)
      (typecase a
        (cons (and (consp b) (similar (car a) (car b)) (similar (cdr a) (cdr b))))
        (array (and (arrayp b) (equal (array-dimensions a) (array-dimensions b)) (eq (stringp a) (stringp b))
                    (loop for i below (array-total-size a) always (similar (row-major-aref a i) (row-major-aref b i)))))
        (t (equal a b))))`);

  test("is read back as it is printed", () => {
    fc.assert(
      fc.property(literal, fc.boolean(), fc.integer({ min: 2, max: 36 }), (source, pretty, base) => {
        lisp.evaluate(`(setf *original* '${source})`);
        const printed = `(write-to-string *original* :readably t :pretty ${pretty ? "t" : "nil"} :base ${base} :radix t)`;
        expect(lisp.evaluate(`(similar *original* (read-from-string ${printed}))`)).toBe(true);
      }),
      runs(300),
    );
  });

  test("survives a compiled file", () => {
    fc.assert(
      fc.property(literal, (source) => {
        lisp.load(lisp.compile(`(setf *loaded* '${source})`));
        expect(lisp.evaluate(`(similar '${source} *loaded*)`)).toBe(true);
      }),
      runs(300),
    );
  });
});

const sample = `
(defpackage :sample (:use :cl))
(in-package :sample)
(defvar *depth* '(1/2 #c(1.5 2.0) 12345678901234567890 #\\a #(1 "two") #*10 . #:g))
(defmacro twice (&body forms) \`(progn ,@forms ,@forms))
(defstruct point (x 0 :type fixnum) y)
(defclass shape () ((size :initarg :size :reader size)))
(defmethod area ((shape shape) &optional (scale 2d0)) (* scale (size shape)))
(defun walk (list &key (step 1) &aux (total 0))
  (declare (type list list))
  (block done
    (unwind-protect
        (let ((*depth* step))
          (mapc (identity (lambda (x) (twice (incf total x)) (when (> total 20) (return-from done total)))) list))
      (catch 'out (throw 'out (values 1 2))))))
(loop for (a . b) in '((1 . 2) (3 . 4))
      do (multiple-value-bind (q r) (floor b a)
           (handler-case (format t "~A ~5,2F~%" (walk (list q r 9 9) :step a) (area (make-instance 'shape :size b)))
             (type-error (c) (print (make-point :y c))))))`;

function expectAnswer(action: () => unknown) {
  try {
    action();
  } catch (thrown) {
    if (![LispError, CompileError, TimeLimitError].some((kind) => thrown instanceof kind)) throw thrown;
    expect(thrown.message).not.toContain("Internal error");
  }
}

function limitedLisp(tier: "javascript" | "interpreter") {
  const written: string[] = [];
  const write = (piece: string) => written.push(piece);
  return { lisp: createLisp({ limits: { milliseconds: 200 }, tier, output: write, errorOutput: write }), written };
}

const tier = fc.constantFrom("javascript", "interpreter");
const place = fc.noBias(fc.nat());

test("mutated source gives a result or a diagnostic", () => {
  const tokens = sample.match(/\s+|[()'`,]|[^\s()'`,]+/g);
  const replacement = fc.oneof(
    fc.constantFrom(...tokens),
    fc.constantFrom("", "()", "(1 . 2)", "&rest", "#1=(x . #1#)", "#", '"'),
  );
  fc.assert(
    fc.property(fc.array(fc.tuple(place, replacement), { minLength: 1, maxLength: 3 }), tier, (edits, chosen) => {
      const mutated = [...tokens];
      for (const [at, token] of edits) mutated[at % tokens.length] = ` ${token} `;
      const { lisp, written } = limitedLisp(chosen);
      expectAnswer(() => lisp.load(chosen === "javascript" ? mutated.join("") : lisp.compile(mutated.join(""))));
      expect(written.join("")).not.toContain("Internal error");
    }),
    runs(300),
  );
});

describe("a mutated compiled file", () => {
  const bytes = createLisp().compile(sample);

  function withMendedChecksum(mutated: Uint8Array) {
    const steps = mutated.subarray(headerLayout.size);
    const header = new DataView(mutated.buffer);
    header.setUint32(headerLayout.length, steps.length, true);
    header.setUint32(headerLayout.checksum, checksum(steps), true);
    return mutated;
  }

  test("is refused before any of it runs", () => {
    const lisp = createLisp();
    fc.assert(
      fc.property(place, fc.integer({ min: 1, max: 255 }), (offset, change) => {
        const at = offset % bytes.length;
        for (const mutated of [bytes.with(at, bytes[at] ^ change), bytes.slice(0, at)])
          expect(thrownBy(() => lisp.load(mutated, { name: "a.sfasl" })).type).toBe("FILE-ERROR");
      }),
      runs(200),
    );
    const cut = withMendedChecksum(bytes.slice(0, -1));
    expect(thrownBy(() => lisp.load(cut)).message).toContain("ends in the middle of a step");
    expect(lisp.evaluate("(find-package :sample)")).toBe(null);
  });

  test("gives a result or a diagnostic when its checksum is mended", () => {
    fc.assert(
      fc.property(
        place,
        fc.noBias(fc.oneof(fc.integer({ min: -4, max: 4 }), fc.nat(255))),
        tier,
        (offset, change, chosen) => {
          const at = headerLayout.size + (offset % (bytes.length - headerLayout.size));
          const { lisp, written } = limitedLisp(chosen);
          expectAnswer(() => lisp.load(withMendedChecksum(bytes.with(at, bytes[at] + change))));
          expect(written.join("")).not.toContain("Internal error");
        },
      ),
      runs(1000),
    );
  });
});

test.each([
  ["text", `'${"(".repeat(9000)}${")".repeat(9000)}`],
  ["code", `#.(let ((x 1)) (dotimes (i 15000 x) (setf x (list '1+ x))))`],
  ["printing", "(print (let (x) (dotimes (i 100000 x) (setf x (list x)))))"],
  ["comparing", "(flet ((deep () (let (x) (dotimes (i 100000 x) (setf x (list x)))))) (equal (deep) (deep)))"],
  ["recursion", "(labels ((f () (1+ (f)))) (f))"],
  ["arguments", "(apply '+ (make-list 1000000 :initial-element 1))"],
])("on the small stack of an application, deep %s gives a Lisp error with a position", (_, source) => {
  const lisp = createLisp();
  expect(thrownBy(() => lisp.evaluate(source))).toMatchObject({ name: "LispError", position: { line: 1 } });
  expectAnswer(() => lisp.compile(source));
  expect(lisp.evaluate("(+ 1 2)")).toBe(3);
});

test.each(["javascript", "interpreter"] as const)("5,000 clauses need no deep stack on the %s tier", (chosen) => {
  const clauses = (clause: (index: number) => string) =>
    Array.from({ length: 5000 }, (_, index) => clause(index)).join(" ");
  const lisp = createLisp({ tier: chosen });
  lisp.load(
    lisp.compile(`
      (defun by-cond (x) (cond ((find x '(:own))) ${clauses((index) => `((eql x ${index}) (values ${index} 1))`)} (t :none)))
      (defun by-case (x) (ecase x ${clauses((index) => `(${index} ${-index})`)}))`),
  );
  const results = "(list (multiple-value-list (by-cond 4999)) (by-cond :own) (by-cond -1) (by-case 4999))";
  expect(lisp.evaluate(`(loop repeat 50 for all = ${results} finally (return all))`).copy()).toEqual([
    [4999, 1],
    "OWN",
    "NONE",
    -4999,
  ]);
});
