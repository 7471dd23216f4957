import type { Position, Source, Value } from "@situ-lisp/reader/internal";
import { positionInCode } from "../bytecode/code.ts";
import type { Image } from "./image.ts";

export interface BacktraceFrame {
  readonly name: Value | undefined;
  readonly source: Source | string | undefined;
  readonly position: Position | undefined;
}

/** The active Lisp calls, innermost first. */
export function captureBacktrace(image: Image): BacktraceFrame[] {
  const frames: BacktraceFrame[] = [];
  for (let frame = image.frame; frame !== undefined; frame = frame.caller) {
    frames.push({
      name: frame.code.name,
      source: frame.code.source,
      position: positionInCode(frame.code, frame.offset),
    });
  }
  return frames;
}
