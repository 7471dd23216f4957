// Backtraces cost nothing until one is wanted. The interpreter keeps a chain of its frames. Translated functions are
// found in JavaScript's own stack trace, by the name that their unit was given and the line.
import type { Position, Source, Value } from "@situ-lisp/reader";
import { type Code, positionInCode } from "../bytecode/code.ts";
import { type Image, imageState } from "./image.ts";

export interface CodePoint {
  readonly code: Code;
  readonly offset: number;
  readonly isTopLevel?: boolean;
  /** For code that was inlined: the call. */
  readonly inlinedAt?: CodePoint | undefined;
}

export interface BacktraceFrame {
  /** Absent for an anonymous function and for a top-level form. */
  readonly name: Value | undefined;
  readonly isTopLevel?: boolean;
  readonly source: Source | string | undefined;
  readonly position: Position | undefined;
}

/** For each line of a unit, the instruction that it came from. */
type LineTable = readonly (CodePoint | undefined)[];

const translations = imageState((): WeakRef<LineTable>[] => []);

/** The offset of an interpreter frame whose work a translated loop has taken over. */
export const hiddenFrame = -1;

export const unitPrefix = "situ-unit-";

const deepestStack = 400;
const mostFrames = 100;

/** Stands for the folder of the modules that come with Situ. Like the rest of the library, they are in no backtrace. */
export const bundledSources = "/<situ>/";

function isBundled({ code: { source } }: CodePoint): boolean {
  return typeof source === "string" && source.includes(bundledSources.slice(1));
}

/** Returns the name to give the unit. */
export function registerTranslation(image: Image, lines: LineTable): string {
  return `${unitPrefix}${translations(image).push(new WeakRef(lines)) - 1}`;
}

/** The instructions that a line of a unit came from, the innermost of any inlined calls first. */
export function pointsAtLine(image: Image, unit: string, line: number): CodePoint[] {
  const points: CodePoint[] = [];
  const lines = translations(image)[Number(unit.slice(unitPrefix.length))]?.deref();
  for (let point = lines?.[line]; point !== undefined; point = point.inlinedAt) points.push(point);
  return points;
}

function javaScriptStack(): string[] {
  const limit: unknown = Reflect.get(Error, "stackTraceLimit");
  Reflect.set(Error, "stackTraceLimit", deepestStack);
  try {
    return (new Error().stack ?? "").split("\n");
  } finally {
    Reflect.set(Error, "stackTraceLimit", limit);
  }
}

/** The innermost active Lisp calls, innermost first. */
export function captureBacktrace(image: Image, lostStack: string = ""): BacktraceFrame[] {
  const points: CodePoint[] = [];
  const stack = [...lostStack.split("\n").filter((line: string) => line.includes(unitPrefix)), ...javaScriptStack()];
  let interpreted = image.frame;
  for (const line of stack) {
    const translated = /(situ-unit-\d+):(\d+)/.exec(line);
    if (translated) points.push(...pointsAtLine(image, translated[1], Number(translated[2])));
    else if (interpreted !== undefined && /\binterpretFrame\b/.test(line)) {
      points.push(interpreted);
      interpreted = interpreted.caller;
    }
  }
  // Where a bundler has renamed the interpreter, its frames are at least listed.
  for (; interpreted !== undefined && stack.length < deepestStack; interpreted = interpreted.caller)
    points.push(interpreted);
  return points
    .filter((point: CodePoint) => point.offset !== hiddenFrame && !isBundled(point))
    .slice(0, mostFrames)
    .map(({ code, offset, isTopLevel = false }: CodePoint) => ({
      name: code.name,
      isTopLevel,
      source: code.source,
      position: positionInCode(code, offset),
    }));
}
