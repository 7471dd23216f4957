// What `situ test` needs to find out whether tests passed (../../lisp/asdf/verdicts.lisp and runners.lisp).
import { type LispFunction, NIL, symbol, type Value } from "@situ-lisp/reader";
import { functionNameValue, LispSymbol } from "@situ-lisp/reader/internal";
import { type Code, decodeInstructions, type Instruction } from "@situ-lisp/runtime";
import { codeOf, type Image, makeFunction } from "@situ-lisp/runtime/internal";
import { asFunctionName } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const testRunners = new Section();

/** From now on a call of `name` is a call of `wrapper`, with the definition before the arguments. */
testRunners.defineFunction("%wrap-function", "name wrapper", (image, designator, wrapper) => {
  const name = asFunctionName(designator);
  const cell = image.cell(name);
  cell.wrap = (definition: LispFunction): LispFunction => {
    const wrapped = makeFunction(image, functionNameValue(name), "&rest arguments", (_, args) =>
      image.valuesOf(image.toFunction(wrapper)(definition, ...args)),
    );
    // With the definition's instance, a generic function can still be given methods.
    return Object.assign(wrapped, definition);
  };
  image.setFunction(name, cell.function);
  return NIL;
});

/** Their value says nothing of any test. */
function isPrinter(name: Value | undefined): boolean {
  return ["format", "terpri", "fresh-line", "finish-output", "force-output", "warn"].some(
    (each) => name === symbol(each),
  );
}

/** The instruction that made the values which the one at `index` returns, if no jump can come between them. */
function producerOf(instructions: readonly Instruction[], index: number): Instruction | undefined {
  const { offset, operands } = instructions[index];
  const isJoin = instructions.some((each: Instruction) => each.opcode === "block" && each.operands[0] === offset);
  const before = instructions[index - 1];
  return !isJoin && before?.operands[0] === operands[0] ? before : undefined;
}

/** "effect" is for no values, those of a procedure, or the NIL that follows checks which signal their own failures. */
type Result = "nil" | "effect" | "unknown";

/** What a function may return, by its code and that of the functions which it ends by calling. */
function resultsOf(image: Image, subject: LispFunction | undefined, visited: Set<Code>): Result[] {
  const code = subject && codeOf(subject);
  if (code === undefined) return ["unknown"];
  if (visited.has(code)) return [];
  visited.add(code);
  const instructions = decodeInstructions(code.words);
  const calleeOf = (call: Instruction | undefined): Value | undefined =>
    call?.opcode === "callGlobal" ? code.constants[call.operands[1]] : undefined;
  const mayCheck = (call: Instruction): boolean => call.opcode.startsWith("call") && !isPrinter(calleeOf(call));
  const constantNil = instructions.some(mayCheck) ? "effect" : "nil";
  return instructions.flatMap(({ opcode, operands: [source] }: Instruction, index: number): Result[] => {
    if (opcode !== "return" && opcode !== "returnOne") return [];
    if (source < 0) return [code.constants[~source] === NIL ? constantNil : "unknown"];
    const producer = producerOf(instructions, index);
    if (producer?.opcode === "values") return [producer.list.length === 0 ? "effect" : "unknown"];
    const callee = calleeOf(producer);
    if (!(callee instanceof LispSymbol)) return ["unknown"];
    return isPrinter(callee) || callee === symbol("error")
      ? ["effect"]
      : resultsOf(image, image.cell(callee).function, visited);
  });
}

/** Whether a function is called for its effect, and has no way to return true. Its NIL is then no failure. */
testRunners.defineFunction("%procedure-p", "function", (image, designator) => {
  const results = resultsOf(image, image.toFunction(designator), new Set());
  return results.includes("effect") && !results.includes("unknown");
});
