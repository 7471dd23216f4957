// A form that runs past the time limit fails like any other, and the builds go on. It is met again in every build of
// every round, so it is waited for in full only once.

import type { Range } from "@situ-lisp/reader";
import { TimeLimitExceeded } from "@situ-lisp/runtime/internal";
import { locationKey } from "../support.ts";

const mostRunaways = 3;
const dependencyFactor = 6;
const shareOfLaterTries = 1 / 20;

export class TimeBudget {
  /** By the place of the top-level form. */
  private readonly runaways = new Map<string, TimeLimitExceeded>();
  /** Gives a place in the files that are being built as one in the user's files. Each round of fixing has its own. */
  toOriginal: (range: Range) => Range = (range: Range) => range;

  constructor(readonly seconds: number) {}

  /** The user cannot make a dependency quicker, and it is compiled only once. */
  get secondsForDependency(): number {
    return this.seconds * dependencyFactor;
  }

  secondsFor(form: Range | undefined): number {
    const isKnown = form !== undefined && this.runaways.size > 0 && this.runaways.has(this.placeOf(form));
    return isKnown ? this.seconds * shareOfLaterTries : this.seconds;
  }

  /** For a form that loads a library, which may have to be compiled first. */
  secondsForLoading(form: Range): number {
    return this.secondsFor(form) * dependencyFactor;
  }

  /** Notes that a form was stopped at `where`, and says so. After too many it throws the first, which ends the check. */
  overrun(form: Range, where: Range): string {
    const exceeded = new TimeLimitExceeded(this.seconds, { range: this.toOriginal(where), expansion: undefined });
    this.runaways.set(this.placeOf(form), exceeded);
    const [first] = this.runaways.values();
    if (this.runaways.size > mostRunaways) throw first;
    return exceeded.message;
  }

  private placeOf(form: Range): string {
    return locationKey(this.toOriginal(form));
  }
}
