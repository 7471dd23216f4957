import { describe, expect, test } from "vitest";
import { listingOf, outlineOf } from "../../support/tier.ts";

const words = "(declare (type (unsigned-byte 64) a b))";
const big = "18446744073709551615";

describe("lowering", () => {
  const lowered = (program: string) => outlineOf(program, "lower-bytecode");

  test("gives each assignment a variable, and a parameter to where ways meet", () => {
    expect(listingOf("(defun f (a) (when a (setq a (car a))) a)", "lower-bytecode")).toMatchInlineSnapshot(`
      "routine [v0]
        block L1 [v3]
          unless v0
            jump L1 (v0)
          v2 = car (v0)
          jump L1 (v2)
        set-values (v3)
        return (v3)
      "
    `);
  });

  test.each([
    ["a loop carries only what it changes", "(defun f (a b) (loop (setq a (cons a b))))", "loop L [v] from (v)"],
    ["a declaration is a guard", "(defun f (a) (declare (bit a)) a)", "v = guard v is 0..1, else; fail-check (v 'BIT)"],
    [
      "what a cleanup reads is in a slot",
      "(defun f (a) (unwind-protect (setq a (g)) (g a)))",
      "finally; store image.tailCalls (v); v = hold-values (); v = load s0 ()",
    ],
    ["a call of itself in tail position is a jump", "(defun f (a) (f (cdr a)))", "v = cdr (v); v = is-defined-as ()"],
    ["any other is a tail call", "(defun f (a) (g a))", "v = tail-call-global (v)"],
    ["but not under a binding", "(defun f (*print-base*) (g))", "try; v = call-global ()"],
    ["and not for the most debugging", "(defun f () (declare (optimize debug)) (g))", "v = call-global ()"],
    ["an error is an exit", '(defun f () (error "No."))', 'v = prepare-exit (\'"No."); jump L (v); pass-on (v)'],
    [
      "a call that an exit has passed is marked",
      "(defun g () (throw 1 2)) (defun f () (list (funcall 'g))) (catch 1 (f))",
      "v = is-pending (v)",
    ],
    ["floats are guessed", "(defun f (a) (* a a)) (f 1d0)", "v = guard v is double, else; resume (v); v = * (v v)"],
    [
      "keywords are matched when inlining",
      "(defun g (&key (a 1) b) (cons a b)) (defun f () (g :b 2)) (f)",
      "v = cons ('1 '2)",
    ],
    [
      "a local function is inlined",
      "(defun f (a) (flet ((g () (car a))) (cons (g) (g)))) (f nil)",
      "v = car (v); v = car (v); v = cons (v v)",
    ],
    [
      "values that are received are not stored",
      "(defun f (a) (multiple-value-bind (q r) (floor a 7) (cons q r)))",
      "v = floor (v '7); v = floor (v '7); v = cons",
    ],
  ])("%s", (_, program, part) => expect(lowered(program)).toContain(part));

  test.each([
    ["fixnums are not guarded", "(defun f (a) (* a a)) (f 1)", "guard"],
    ["nor is anything in a cleanup", "(defun f (a) (unwind-protect 1 (* a a))) (f 1d0)", "guard"],
    ["a call that was never made is not inlined", "(defun g () 1) (defun f (a) (if a (g))) (f nil)", "is-defined-as"],
  ])("%s", (_, program, part) => expect(lowered(program)).not.toContain(part));
});

describe("inferring types", () => {
  test.each([
    ["(declare (type (integer 0 9) a b)) (- (* a b) 1)", "v: -1..80 = -"],
    ["(logand a 255)", "v: 0..255 = logand"],
    ["(declare (double-float a) (fixnum b)) (+ a b)", "v: double = +"],
    ["(declare (double-float a)) (+ a b)", "; v = +"],
    ["(declare (type (simple-array (signed-byte 8) (*)) a)) (aref a b)", "v: -128..127 = aref"],
    ["(cons (if a 1 2.0) b)", "block L [v: 1..1|single]"],
    ["(let ((i 0)) (loop (setq i (+ i 1))))", "loop L [v: 0..*]"],
    ["(let ((i 0)) (loop (setq i (logand (+ i 1) 255))))", "loop L [v: 0..2147483647]"],
    ["(declare (bit a)) (cons (if (< a 2) 1 'never) b)", "block L [v: 1..1]"],
  ])("%s", (body, part) => expect(outlineOf(`(defun f (a b) ${body})`, "infer-types")).toContain(part));
});

describe("optimising", () => {
  const count = (program: string, part: string) => outlineOf(program, "optimise").split(part).length - 1;

  test.each([
    ["a guard becomes a test", "(defun f (a) (the bit a))", "has-type", 1],
    ["a guard that must hold goes", "(defun f (a) (the fixnum (logand a 1)))", "has-type", 0],
    ["one that cannot leaves only its failure", "(defun f (a) (g (the cons (logand a 1))))", "call", 0],
    [
      "a test whose answer is known goes, with its blocks",
      "(defun f (a) (declare (bit a)) (cons (if (< a 2) a (g)) a))",
      "block",
      0,
    ],
    ["a result with one value is a constant", "(defun f (a) (let ((n 60)) (ash a (- n 64))))", "ash (v '-4)", 1],
    [
      "a definition is tested once",
      "(defun g (a) (car a)) (defun f (a) (cons (g a) (g a))) (f nil)",
      "is-defined-as",
      1,
    ],
    [
      "and again after a call",
      "(defun g (a) (car a)) (defun f (a) (list (g a) (eval a) (g a))) (f nil)",
      "is-defined-as",
      2,
    ],
  ])("%s", (_, program, part, times) => expect(count(program, part)).toBe(times));
});

describe("narrowing words", () => {
  const widths = (program: string) =>
    [...outlineOf(program, "narrow-words").matchAll(/as (\d+) bits = (\S+)/g)]
      .map(([, bits, name]) => `${name} ${bits}`)
      .join(", ");

  test.each([
    [`${words} (logand (* a b) 255)`, "* 8, logand 32"],
    [`${words} (ldb (byte 64 0) (+ (* a b) 1))`, "* 64, + 64, logand 64"],
    [`${words} (ldb (byte 8 16) (- a b))`, "- 24, ash 8, logand 32"],
    [`${words} (mod (+ a b) 4096)`, "+ 12, mod 32"],
    [`${words} (let ((sum (+ a b))) (cons sum (logand sum 1)))`, "logand 32"],
    [`${words} (ldb (byte 8 60) (* a b))`, "logand 32"],
    ["(logand (* a b) 255)", "* 8, logand 32"],
  ])("%s", (body, expected) => expect(widths(`(defun f (a b) ${body}) (f ${big} 3)`)).toBe(expected));

  test("a sum that has been a fixnum so far stays one number", () => {
    expect(widths("(defun f (a b) (declare (fixnum a b)) (+ a b)) (f 4294967296 1)")).toBe("");
  });

  test("the interpreter is given an exact product, computed only for it", () => {
    const program = `(defun f (a b c) ${words} (logand (+ (* a b) c) 255)) (f ${big} 3 4)`;
    expect(outlineOf(program, "narrow-words")).toMatch(
      /as 8 bits = \* \(v v\);.* unless v; v: 0\.\.\d+ = \* \(v v\); resume/,
    );
  });
});

describe("choosing representations", () => {
  test.each([
    ["(declare (double-float a)) (loop (setq a (* a a)))", "loop L [v: double as float]"],
    ["(declare (type (unsigned-byte 32) a b)) (loop (setq a (logxor a b)))", "loop L [v: 0..4294967295 as int32]"],
    ["(declare (fixnum a)) (loop (incf a))", "9007199254740991] from"],
    ["(char-code (char a b))", "v: character as character = char"],
    ["(declare (type (simple-array t (* *)) a)) (aref a b b)", "as matrix = refine"],
    ["(cons (consp a) b)", "as boolean = consp"],
  ])("%s", (body, part) => expect(outlineOf(`(defun f (a b) ${body})`, "choose-representations")).toContain(part));

  test("a loop carries a wide word as a pair", () => {
    const program = `(defun f (a b) ${words} (loop (setq a (logxor a b)) (if (evenp a) (return)))) (f ${big} 3)`;
    expect(outlineOf(program, "choose-representations")).toContain(`loop L [v: 0..${big} as pair]`);
  });
});

describe("removing dead code", () => {
  test.each([
    ["(cons a b) 1", "cons", false],
    ["(car a) 1", "car", true],
    ["(declare (list a)) (car a) 1", "car", false],
    ["(flet ((g () (car a))) (cons (g) (g)))", "closure", false],
  ])("%s", (body, part, stays) => {
    expect(outlineOf(`(defun f (a b) ${body}) (f nil nil)`, "remove-dead-code").includes(`${part} (`)).toBe(stays);
  });
});

describe("allocating variables", () => {
  const locations = (body: string) =>
    [...listingOf(`(defun f (a b) ${body})`, "allocate-variables").matchAll(/ in (\d+)/g)].map(([, place]) =>
      Number(place),
    );

  test("a variable that is no longer needed is used again", () => {
    expect(locations("(car (car (car (car (cons a b)))))")).toEqual([0, 1, 2, 0, 1, 0, 1]);
  });

  test("but not one that a loop will read again", () => {
    expect(locations("(loop (g (car (car a))))").slice(2)).not.toContain(0);
  });
});

test("printing", () => {
  expect(listingOf("(defun f (a b) (loop (if (consp a) (rotatef a b) (return a))))")).toMatchInlineSnapshot(`
    "const body = function (mark, v0, v1) {
      var v2, v3, t, u, x, resumed;
      v2 = v0; v3 = v1;
      L3: for (;;) {
        L5: {
          L6: {
            if (!(v2 instanceof Cons)) { break L6; }
            break L5;
          }
          image.valueCount = 1;
          return v2;
        }
        { const m0 = v3, m1 = v2; v2 = m0; v3 = m1; }
      }
    };
    const factory = () => {
      const closure = function (v0, v1) {
        if (arguments.length !== 2) operations.wrongArgumentCount(image, k0, arguments.length);
        return (k1.body ?? k2)(this, v0, v1);
      }; closure.description = k3;
      return closure;
    };
    "
  `);
});
