import { transformCalls } from "@situ-lisp/compiler/internal";
import {
  compilerMacros,
  inlineExpansions,
  inlineProclamations,
  isLiteralFunction,
  type Transform,
  transforms,
} from "@situ-lisp/expander/internal";
import { list, symbol, type Value } from "@situ-lisp/reader";
import { Cons, programError } from "@situ-lisp/reader/internal";
import { builtinFunctions, libraryFunction } from "@situ-lisp/runtime/internal";
import { expect, test } from "vitest";
import { FakeWorld, read } from "../support/forms.ts";
import { showTree } from "../support/show-tree.ts";

function transformed(text: string, transform: (world: FakeWorld) => Transform) {
  const world = new FakeWorld();
  world.definitions.set(transforms, world.symbol("f"), transform(world));
  world.definitions.set(transforms, world.symbol("inner"), (operands) => list(world.symbol("done"), ...operands));
  world.definitions.set(compilerMacros, world.symbol("folded"), world.macro("0"));
  world.definitions.set(inlineProclamations, world.symbol("small"), "inline");
  world.definitions.set(
    inlineExpansions,
    world.symbol("small"),
    read("(lambda () (inner) (small))", world.client).form,
  );
  return showTree(transformCalls(world.passContext())(world.expand(text)));
}

/** In the replacement, $1 and $2 stand for the operands. */
const into =
  (replacement: string) =>
  (world: FakeWorld): Transform =>
  (operands) => {
    const fill = (form: Value): Value =>
      form instanceof Cons
        ? new Cons(fill(form.car), fill(form.cdr))
        : (operands.find((_, index) => form === world.symbol(`$${index + 1}`)) ?? form);
    return fill(read(replacement, world.client).form);
  };

test.each([
  ["(g $1 $2)", "(G (A) (B))"],
  ["(g 0 (h $1 1 $2))", "(G '0 (H (A) '1 (B)))"],
  ["(the fixnum (g $1 $2))", "(the FIXNUM (G (A) (B)))"],
  ["((lambda (x y) x) $1 $2)", "(call (lambda (X Y) X) (A) (B))"],
  ["(g (load-time-value 1) $1 $2)", "(G (loadTimeValue '1) (A) (B))"],
  ["(inner $1 $2)", "(DONE (A) (B))"],
  ["(g (folded) $1 $2)", "(G '0 (A) (B))"],
])("the arguments move into %s, which evaluates them first", (replacement, shown) => {
  expect(transformed("(f (a) (b))", into(replacement))).toBe(shown);
});

test.each([
  ["in another order", "(g $2 $1)", "(G #:VALUE' #:VALUE)"],
  ["after a call", "(g (h $1) $2)", "(G (H #:VALUE) #:VALUE')"],
  ["after a variable is read", "(g x $1 $2)", "(G (special X) #:VALUE #:VALUE')"],
  ["twice", "(g $1 $2 $1)", "(G #:VALUE #:VALUE' #:VALUE)"],
  ["not at all", "(g $1)", "(G #:VALUE)"],
  ["under a test", "(if $1 $2 0)", "(if #:VALUE #:VALUE' '0)"],
  ["in a call under a test", "(if (g $1 $2) 1 0)", "(if (G #:VALUE #:VALUE') '1 '0)"],
  ["in a closure too", "(g #'(lambda () $2) $1 $2)", "(G (lambda () #:VALUE') #:VALUE #:VALUE')"],
])("the arguments are evaluated first if the replacement uses them %s", (_, replacement, body) => {
  expect(transformed("(f (a) (b))", into(replacement))).toBe(`(let ((#:VALUE (A)) (#:VALUE' (B))) ${body})`);
});

test.each([
  ["a constant is an operand itself", "(f 'a 2)", "(g $2 $1 $1)", "(G '2 'A 'A)"],
  ["an argument keeps to one value", "(f (a))", "$1", "(let ((#:VALUE (A))) #:VALUE)"],
  ["the replacement's own variables are not counted", "(f (a))", "(g $1 (let (x) x))", "(G (A) (let ((X 'NIL)) X))"],
  ["a variable of the call's scope is no operand", "(let (x) (f))", "(g x)", "(let ((X 'NIL)) (G X))"],
  ["calls among the arguments come first", "(h (f (f 1)))", "(g $1)", "(H (G (G '1)))"],
  ["a function that is declared notinline stays", "(locally (declare (notinline f)) (f 1))", "0", "(F '1)"],
  ["a mention of the function stays", "#'f", "0", "(globalFunction F)"],
  ["a replacement that does not expand is dropped", "(f 1)", "(if)", "(F '1)"],
  ["new code is inlined and transformed, once", "(f)", "(small)", "(call (lambda () (progn (DONE) (SMALL))))"],
  ["old code is not inlined", "(small)", "0", "(SMALL)"],
])("%s", (_, text, replacement, shown) => expect(transformed(text, into(replacement))).toBe(shown));

test("a standard function is called by its name, and any other is looked up once", () => {
  const mapping = (world: FakeWorld): Transform => {
    world.definitions.set(
      builtinFunctions,
      symbol("car"),
      libraryFunction(symbol("car"), "list", () => 0),
    );
    return into("(g (a) (funcall $1 $2))")(world);
  };
  expect(transformed("(f #'car 1)", mapping)).toBe("(G (A) (CAR '1))");
  expect(transformed("(f #'h 1)", mapping)).toBe("(let ((#:VALUE (globalFunction H))) (G (A) (FUNCALL #:VALUE '1)))");
});

test("a transform can ask what an operand stands for", () => {
  const literal = (): Transform => (operands, call) =>
    operands.filter((operand) => isLiteralFunction(call, operand)).length;
  expect(transformed("(f (a) #'g)", literal)).toMatch(/ '1\)$/);
});

test("a transform declines by returning nothing or by a fault, and its own mistakes are not hidden", () => {
  const throwing = (thrown: unknown) => () => () => {
    throw thrown;
  };
  expect(transformed("(f (a))", () => () => undefined)).toBe("(F (A))");
  expect(transformed("(f (a))", throwing(programError`No.`))).toBe("(F (A))");
  expect(() => transformed("(f (a))", throwing(new Error("A mistake.")))).toThrow("A mistake.");
});
