// The time limit of an embedded image.

import { Escape, type Image, IntegerLimit, integerBitsWithin } from "@situ-lisp/runtime/internal";

/** Reading the clock costs about as much as this many turns of a short loop. */
const fuelPerReading = 64;

/** How long all the cleanups on the way out may take together. */
const graceMilliseconds = 10;

export class Deadline {
  /** Set once the limit is passed. A cleanup can abandon the exit, so this is what decides how a call ends. */
  overrun: Escape | undefined = undefined;
  private end = Infinity;

  constructor(
    image: Image,
    readonly milliseconds: number,
  ) {
    image.watchdog = (): void => {
      image.fuel = fuelPerReading;
      if (performance.now() > this.end) this.expire();
    };
    image.integerLimit = new IntegerLimit(integerBitsWithin(milliseconds), () => this.expire());
  }

  start(): void {
    this.overrun = undefined;
    this.end = performance.now() + this.milliseconds;
  }

  get millisecondsLeft(): number {
    return this.end - performance.now();
  }

  stop(): void {
    this.end = Infinity;
  }

  /** The first time starts the cleanups' time. After that every poll throws. */
  expire(): never {
    if (this.overrun === undefined) {
      // In this order, so that a stack overflow between the two cannot win the program more time.
      this.overrun = new Escape("The time limit has passed.");
      this.end = performance.now() + graceMilliseconds;
    }
    throw this.overrun;
  }
}
