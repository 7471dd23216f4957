// A backtracking matcher. It keeps its own stack, so that a long text cannot overflow JavaScript's.

import { checkpoint, checkpointAt } from "@situ-lisp/reader/internal";
import { GapText, type Text } from "../buffers/gap-text.ts";
import { separatesWords, syntaxClass } from "../buffers/syntax-table.ts";
import { downcaseCharacter } from "../strings/letter-case.ts";
import type { CharTable } from "../support/char-table.ts";
import type { Anchor } from "./pattern.ts";
import type { Program, Step } from "./program.ts";

/** The text to match. All positions are indices into `text`. */
export interface Subject {
  readonly text: Text;
  /** The part that anchors can see. */
  readonly start: number;
  readonly end: number;
  /** A match may not go beyond this. */
  readonly limit: number;
  /** Where `\=` matches. */
  readonly point: number;
  readonly syntax: CharTable;
  /** Present if text properties may give a character another syntax than the table does. */
  readonly syntaxAt?: ((index: number) => CharTable) | undefined;
}

/** The start and the end of each group, or `unmatched` twice. */
export type Bounds = readonly number[];
export const unmatched = -1;

function codeAt(text: Text, index: number): number {
  return text instanceof GapText ? text.at(index) : text[index];
}

function isAnchoredAt(
  anchor: Anchor,
  { text, start, end, point, syntax, syntaxAt }: Subject,
  position: number,
): boolean {
  if (anchor === "line-start") return position === start || codeAt(text, position - 1) === 10;
  if (anchor === "line-end") return position === end || codeAt(text, position) === 10;
  if (anchor === "text-start") return position === start;
  if (anchor === "text-end") return position === end;
  if (anchor === "point") return position === point;
  const before = position > start ? syntaxClass(syntaxAt?.(position - 1) ?? syntax, codeAt(text, position - 1)) : " ";
  const after = position < end ? syntaxClass(syntaxAt?.(position) ?? syntax, codeAt(text, position)) : " ";
  if (anchor === "symbol-start") return "w_".includes(after) && !"w_".includes(before);
  if (anchor === "symbol-end") return "w_".includes(before) && !"w_".includes(after);
  const insideWord =
    before === "w" && after === "w" && !separatesWords(codeAt(text, position - 1), codeAt(text, position));
  if (anchor === "word-start") return after === "w" && !insideWord;
  if (anchor === "word-end") return before === "w" && !insideWord;
  const isBoundary = position === start || position === end || ((before === "w" || after === "w") && !insideWord);
  return isBoundary === (anchor === "word-boundary");
}

/** Another way to go on: `step` at each position from `position` down to `lowest`. */
interface Alternative {
  readonly step: Step;
  position: number;
  readonly lowest: number;
  readonly trailLength: number;
}

class Matcher {
  private readonly registers: number[];
  /** Pairs of a register and what it held, to undo assignments on the way back. */
  private readonly trail: number[] = [];
  private readonly alternatives: Alternative[] = [];
  private steps = 0;

  constructor(
    private readonly program: Program,
    private readonly subject: Subject,
  ) {
    this.registers = new Array<number>(program.registerCount).fill(unmatched);
  }

  matchAt(start: number): Bounds | undefined {
    const { registers, subject } = this;
    const { text, limit, syntax, syntaxAt } = subject;
    let position = start;
    let step: Step | undefined = this.program.start;
    for (;;) {
      checkpointAt(this.steps++);
      if (step === undefined) {
        const alternative = this.backtrack();
        if (alternative === undefined) return undefined;
        step = alternative.step;
        position = alternative.position--;
      }
      switch (step.kind) {
        case "accept":
          registers[0] = start;
          registers[1] = position;
          return registers.slice(0, 2 * this.program.groupCount);
        case "character":
          step =
            position < limit && step.test(codeAt(text, position), syntaxAt?.(position) ?? syntax)
              ? step.next
              : undefined;
          position++;
          break;
        case "run": {
          const lowest: number = position + step.repetition.fewest;
          const highest = Math.min(limit, position + step.repetition.most);
          while (position < highest && step.test(codeAt(text, position), syntaxAt?.(position) ?? syntax)) position++;
          checkpoint(position - lowest + step.repetition.fewest);
          if (position > lowest) this.offer(step.next, position - 1, lowest);
          step = position >= lowest ? step.next : undefined;
          break;
        }
        case "anchor":
          step = isAnchoredAt(step.anchor, subject, position) ? step.next : undefined;
          break;
        case "back-reference":
          position = this.afterCopyOfGroup(step.number, position);
          step = position === unmatched ? undefined : step.next;
          break;
        case "choice":
          this.offer(step.otherwise, position, position);
          step = step.next;
          break;
        case "save-position":
          this.assign(step.register, position);
          step = step.next;
          break;
        case "start-loop":
          this.assign(step.counter, 0);
          this.assign(step.counter + 1, unmatched);
          step = step.next;
          break;
        case "start-turn":
          this.assign(step.counter, registers[step.counter] + 1);
          this.assign(step.counter + 1, position);
          step = step.next;
          break;
        case "loop": {
          const turns = registers[step.counter];
          if (turns < step.repetition.fewest) step = step.turn;
          // A turn that matched nothing is the last, or the loop would never end.
          else if (turns >= step.repetition.most || registers[step.counter + 1] === position) step = step.next;
          else {
            this.offer(step.repetition.greedy ? step.next : step.turn, position, position);
            step = step.repetition.greedy ? step.turn : step.next;
          }
          break;
        }
      }
    }
  }

  private assign(register: number, value: number): void {
    this.trail.push(register, this.registers[register]);
    this.registers[register] = value;
  }

  private offer(step: Step, position: number, lowest: number): void {
    this.alternatives.push({ step, position, lowest, trailLength: this.trail.length });
  }

  /** The latest alternative, with the registers put back as they were when it was offered. */
  private backtrack(): Alternative | undefined {
    const { alternatives, trail } = this;
    const latest = alternatives.at(-1);
    if (latest !== undefined && latest.position === latest.lowest) alternatives.pop();
    while (trail.length > (latest?.trailLength ?? 0)) {
      const value = trail.pop() ?? unmatched;
      this.registers[trail.pop() ?? 0] = value;
    }
    return latest;
  }

  private afterCopyOfGroup(number: number, position: number): number {
    const { text, limit } = this.subject;
    const start = this.registers[2 * number];
    const length = this.registers[2 * number + 1] - start;
    if (start === unmatched || length < 0 || position + length > limit) return unmatched;
    checkpoint(length);
    for (let offset = 0; offset < length; offset++) {
      const [a, b] = [codeAt(text, start + offset), codeAt(text, position + offset)];
      if (a !== b && !(this.program.foldCase && downcaseCharacter(a) === downcaseCharacter(b))) return unmatched;
    }
    return position + length;
  }
}

/** The first match that starts at one of the positions from `first` to `last`, which may be the lower. */
export function findMatch(program: Program, subject: Subject, first: number, last: number): Bounds | undefined {
  const matcher = new Matcher(program, subject);
  const direction = last < first ? -1 : 1;
  const { text, limit, syntax, syntaxAt } = subject;
  const { firstCharacter } = program;
  for (let start = first; ; start += direction) {
    checkpointAt(start);
    const mayStart =
      firstCharacter === undefined ||
      (start < limit && firstCharacter(codeAt(text, start), syntaxAt?.(start) ?? syntax));
    const bounds = mayStart ? matcher.matchAt(start) : undefined;
    if (bounds !== undefined || start === last) return bounds;
  }
}
