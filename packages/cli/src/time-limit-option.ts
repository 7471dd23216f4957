import { defaultTimeLimit } from "@situ-lisp/api/internal";
import { InvalidArgumentError, Option } from "commander";

export interface TimeLimitOptions {
  readonly timeLimit: number;
}

function parseSeconds(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError("It must be a number of seconds above 0.");
}

/** For the commands that run a program's macros only to look at it. */
export function timeLimitOption(): Option {
  return new Option("--time-limit <seconds>", "how long the program's own code may run for one top-level form")
    .argParser(parseSeconds)
    .default(defaultTimeLimit);
}
