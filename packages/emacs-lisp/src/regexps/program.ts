// Compiles a pattern into a graph of steps for the matcher.
import { type CharacterTest, characterTest } from "./character-tests.ts";
import type { Anchor, ParsedRegexp, Pattern, Repetition, SingleCharacter } from "./pattern.ts";

/** Decides whether to go round once more. Register `counter` counts the turns; the next holds where the last began. */
export interface Loop {
  readonly kind: "loop";
  readonly counter: number;
  readonly repetition: Repetition;
  turn: Step;
  readonly next: Step;
}

export type Step =
  | { readonly kind: "accept" }
  | { readonly kind: "character"; readonly test: CharacterTest; readonly next: Step }
  | { readonly kind: "run"; readonly test: CharacterTest; readonly repetition: Repetition; readonly next: Step }
  | { readonly kind: "anchor"; readonly anchor: Anchor; readonly next: Step }
  | { readonly kind: "back-reference"; readonly number: number; readonly next: Step }
  | { readonly kind: "choice"; readonly next: Step; readonly otherwise: Step }
  | { readonly kind: "save-position"; readonly register: number; readonly next: Step }
  | { readonly kind: "start-loop" | "start-turn"; readonly counter: number; readonly next: Step }
  | Loop;

/** The first registers hold the start and the end of each group, from group 0 on. */
export interface Program {
  readonly start: Step;
  readonly groupCount: number;
  readonly registerCount: number;
  readonly foldCase: boolean;
  /** What the first character of any match passes, if that is plain to see. A search tries no other start. */
  readonly firstCharacter: CharacterTest | undefined;
}

function firstCharacterOf(step: Step): CharacterTest | undefined {
  if (step.kind === "save-position") return firstCharacterOf(step.next);
  return step.kind === "character" || (step.kind === "run" && step.repetition.fewest > 0) ? step.test : undefined;
}

function isSingleCharacter(pattern: Pattern): pattern is SingleCharacter {
  return ["character", "any", "syntax", "category", "set"].includes(pattern.kind);
}

export function compileRegexp({ pattern, highestGroup }: ParsedRegexp, foldCase: boolean): Program {
  let registerCount = 2 * (highestGroup + 1);

  function compileRepetition(repetition: Repetition, next: Step): Step {
    const { body, greedy } = repetition;
    if (greedy && isSingleCharacter(body))
      return { kind: "run", test: characterTest(body, foldCase), repetition, next };
    const counter = registerCount;
    registerCount += 2;
    const loop: Loop = { kind: "loop", counter, repetition, turn: next, next };
    loop.turn = { kind: "start-turn", counter, next: compile(body, loop) };
    return { kind: "start-loop", counter, next: loop };
  }

  function compile(part: Pattern, next: Step): Step {
    switch (part.kind) {
      case "sequence":
        return part.parts.reduceRight((rest: Step, each: Pattern) => compile(each, rest), next);
      case "alternatives":
        return part.parts
          .map((each: Pattern) => compile(each, next))
          .reduceRight((otherwise: Step, first: Step) => ({ kind: "choice", next: first, otherwise }));
      case "group": {
        const end: Step = { kind: "save-position", register: 2 * part.number + 1, next };
        return { kind: "save-position", register: 2 * part.number, next: compile(part.body, end) };
      }
      case "repetition":
        return compileRepetition(part, next);
      case "anchor":
      case "back-reference":
        return { ...part, next };
      default:
        return { kind: "character", test: characterTest(part, foldCase), next };
    }
  }

  const start = compile(pattern, { kind: "accept" });
  return { start, groupCount: highestGroup + 1, registerCount, foldCase, firstCharacter: firstCharacterOf(start) };
}
