// The JavaScript tier's passes, in their order.
import type { Routine } from "./ir.ts";
import { type AllocatedRoutine, allocateVariables } from "./passes/allocate-variables.ts";
import { chooseRepresentations, type Refer } from "./passes/choose-representations.ts";
import { inferTypes } from "./passes/infer-types.ts";
import { narrowWords } from "./passes/narrow-words.ts";
import { optimise } from "./passes/optimise.ts";
import { removeDeadCode } from "./passes/remove-dead-code.ts";

export const tierPassNames = [
  "lower-bytecode",
  "infer-types",
  "optimise",
  "narrow-words",
  "choose-representations",
  "remove-dead-code",
  "allocate-variables",
] as const;

export type TierPassName = (typeof tierPassNames)[number];

/** Takes a routine that has just been lowered to where it can be printed. `watch` sees it after each pass. */
export function runTierPasses(
  lowered: Routine,
  refer: Refer,
  watch?: (pass: TierPassName, routine: Routine) => void,
): AllocatedRoutine {
  const after = <Result extends Routine>(pass: TierPassName, routine: Result): Result => {
    watch?.(pass, routine);
    return routine;
  };
  const typed = after("infer-types", inferTypes(after("lower-bytecode", lowered)));
  const narrowed = after("narrow-words", narrowWords(after("optimise", optimise(typed))));
  const represented = after("choose-representations", chooseRepresentations(narrowed, refer));
  return after("allocate-variables", allocateVariables(after("remove-dead-code", removeDeadCode(represented))));
}
