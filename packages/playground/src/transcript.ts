// What a program wrote at one time, as lines, and how the two loads differ.
import { diffArrays } from "diff";
import type { OutputKind } from "./report.ts";

export interface Line {
  readonly as: OutputKind;
  text: string;
}

export class Transcript {
  readonly lines: Line[] = [];
  state: "waiting" | "running" | "ended" = "waiting";
  /** The line of output that has not ended yet. */
  private open: Line | undefined = undefined;

  /** All but output comes as whole messages. */
  add(as: OutputKind, text: string): void {
    if (as !== "output") {
      this.lines.push({ as, text });
      this.open = undefined;
      return;
    }
    for (const [part] of text.matchAll(/[^\n]*\n|[^\n]+/g)) {
      if (this.open === undefined) {
        this.open = { as, text: "" };
        this.lines.push(this.open);
      }
      this.open.text += part.replace("\n", "");
      if (part.endsWith("\n")) this.open = undefined;
    }
  }

  get failed(): boolean {
    return this.lines.some(({ as }: Line) => as === "error");
  }
}

/** The lines that only one of the two has. Warnings do not count, as only loading the source compiles anything. */
export function differences(first: Transcript, second: Transcript): Set<Line> {
  const [left, right] = [first, second].map(({ lines }: Transcript) =>
    lines.filter(({ as }: Line) => as === "output" || as === "error"),
  );
  const comparator = (one: Line, other: Line): boolean => one.as === other.as && one.text === other.text;
  const changes = diffArrays(left, right, { comparator, maxEditLength: 1000 });
  return new Set(
    changes?.flatMap(({ added, removed, value }) => (added || removed ? value : [])) ?? [...left, ...right],
  );
}
