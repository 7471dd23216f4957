// The part in Lisp's thread: it heeds the alarm, also while it waits.
import { writeSync } from "node:fs";
import { parentPort, workerData } from "node:worker_threads";
import { Escape, type Image, isHeapOver, usableHeap } from "@situ-lisp/runtime/internal";
import {
  failed,
  heapExhaustedMessage,
  heapHasGrown,
  inputRequest,
  noAnswerYet,
  type Supervision,
  statusAfterSignal,
  word,
} from "./link.ts";

/** Ends the command for a reason outside the program. Cleanups run, and nothing more is reported. */
export class Termination extends Escape {
  constructor(readonly status: number) {
    super();
  }
}

const { words, input }: Supervision = workerData;
let isAsking = false;

/** It is blocked while JavaScript there waits for a Lisp callback, and then can read no input for Lisp. */
export const mainThread = { isBlocked: (): boolean => false };

function checkHeap(): void {
  if (!isHeapOver(usableHeap())) return;
  writeSync(2, heapExhaustedMessage);
  throw new Termination(1);
}

/** Throws a Termination if a signal has come, or the heap is full. */
export function heedAlarm(): void {
  const cause = Atomics.load(words, word.alarm);
  if (cause === 0) return;
  // Made first, so that a signal is not lost to a stack overflow.
  const termination = cause === heapHasGrown ? undefined : new Termination(statusAfterSignal(cause));
  Atomics.compareExchange(words, word.alarm, cause, 0);
  if (termination !== undefined) throw termination;
  checkHeap();
}

/** From now on a signal unwinds the image, and does not end the process at once. */
export function arm(image: Image): void {
  image.alarm = words;
  image.onAlarm = heedAlarm;
  Atomics.store(words, word.armed, 1);
}

export function setTicking(isTicking: boolean): void {
  Atomics.store(words, word.ticking, Number(isTicking));
}

/** The next piece of a standard input that is a pipe or a terminal, or nothing if it cannot be read. */
export function awaitInput(): Uint8Array | undefined {
  // After a signal, the last request may still be open.
  if (!isAsking) {
    Atomics.store(words, word.answer, noAnswerYet);
    parentPort?.postMessage(inputRequest);
  }
  isAsking = true;
  for (;;) {
    const seen = Atomics.load(words, word.events);
    heedAlarm();
    const answer = Atomics.load(words, word.answer);
    isAsking = answer === noAnswerYet;
    if (!isAsking) return answer === failed ? undefined : input.slice(0, answer);
    Atomics.wait(words, word.events, seen);
  }
}
