// The public stages in a row.
import { type CompilerContext, generateCode, runPasses } from "@situ-lisp/compiler";
import { expand, type FormInput, processTopLevel } from "@situ-lisp/expander";
import { printForm, read, type StageResult, type Value } from "@situ-lisp/reader";
import { execute } from "@situ-lisp/runtime";
import { flatMap, isLeft } from "fp-ts/lib/Either.js";
import { pipe } from "fp-ts/lib/function.js";

class StageFailure extends Error {}

export function outputOf<Output>(result: StageResult<Output>): Output {
  if (isLeft(result)) throw new StageFailure(result.left.map(({ message }) => message).join("\n"));
  return result.right;
}

export function* stepsOf(context: CompilerContext, text: string) {
  for (const form of read(context)(text)) yield* processTopLevel(context)(outputOf(form));
}

export const treeOfText = (context: CompilerContext, text: string) =>
  outputOf(expand(context)(outputOf([...read(context)(text)][0])));

export const codeOfStep = (context: CompilerContext, step: FormInput) =>
  pipe(step, expand(context), flatMap(runPasses(context)), flatMap(generateCode(context)));

/** The values of a text's last form, printed, or the message of the first error. */
export function evaluate(context: CompilerContext, text: string) {
  try {
    let values: Value[] = [];
    for (const step of stepsOf({ ...context, mode: "evaluate" }, text))
      if (step.evaluate) values = outputOf(flatMap(codeOfStep(context, step), execute(context)));
    return values.map((value) => printForm(value)).join(" ");
  } catch (thrown) {
    if (thrown instanceof StageFailure) return thrown.message;
    throw thrown;
  }
}
