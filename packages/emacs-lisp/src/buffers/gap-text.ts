import type { Codes } from "@situ-lisp/reader/internal";
// A buffer's characters, with a gap where the last change was made. A change costs only the distance from there.

/** Indices count from 0. */
export class GapText {
  private readonly before: number[] = [];
  /** What follows the gap, last character first. */
  private readonly after: number[] = [];

  get length(): number {
    return this.before.length + this.after.length;
  }

  /** The index must be in range. */
  at(index: number): number {
    return index < this.before.length ? this.before[index] : this.after[this.length - 1 - index];
  }

  slice(start: number, end: number): number[] {
    if (end <= this.before.length) return this.before.slice(start, end);
    const codes: number[] = [];
    for (let index = start; index < Math.min(end, this.length); index++) codes.push(this.at(index));
    return codes;
  }

  replace(start: number, end: number, codes: Codes): void {
    const { before, after } = this;
    while (before.length > end) after.push(before.pop() ?? 0);
    while (before.length < end) before.push(after.pop() ?? 0);
    // Setting the length is a call into the engine, which costs more than a few pops.
    if (end - start > 16) before.length = start;
    while (before.length > start) before.pop();
    for (let index = 0; index < codes.length; index++) before.push(codes[index]);
  }
}

/** What a search goes over. */
export type Text = GapText | Codes;
