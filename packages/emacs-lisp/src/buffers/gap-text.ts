import type { Codes } from "@situ-lisp/reader/internal";
// A buffer's characters, with a gap where the last change was made. A change costs only the distance from there.

/** What a string's array of codes and a buffer's text can both do. Indices count from 0. */
export interface Text {
  readonly length: number;
  at(index: number): number | undefined;
  slice(start: number, end: number): Codes;
}

export class GapText implements Text {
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
    if (start < end) before.length = start;
    for (const code of codes) before.push(code);
  }
}
