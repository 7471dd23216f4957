import { decodeInstructions, disassemble } from "@situ-lisp/runtime/internal";
import { expect, test } from "vitest";
import { codeOf } from "../support/bare-runtime.ts";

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
  ["a declared type is checked", "(let ((x (f))) (declare (fixnum x)) x)", "callGlobal check returnOne"],
  ["but not in unsafe code", "(let ((x (f))) (declare (fixnum x) (optimize (safety 0))) x)", "callGlobal returnOne"],
])("%s", (_, text, opcodes) => expect(opcodesOf(text)).toBe(opcodes));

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
