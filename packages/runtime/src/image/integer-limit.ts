import { checkpoint, heavyStep, type IntegerWatcher } from "@situ-lisp/reader/internal";

/** A single operation on integers cannot be interrupted, so a time limit has to bound their size. */
export class IntegerLimit implements IntegerWatcher {
  constructor(
    private readonly bits: number,
    private readonly exceed: () => never,
  ) {}

  foresee(bits: number): void {
    if (bits > this.bits) this.exceed();
  }

  admit(value: bigint): void {
    const excess = value >> BigInt(this.bits);
    if (excess !== 0n && excess !== -1n) this.exceed();
    checkpoint(heavyStep);
  }
}
