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
  digest: number | undefined = undefined;
  /** The line of output that has not ended yet. */
  private open: Line | undefined = undefined;

  /** All but output comes as whole messages. */
  add(as: OutputKind, text: string): void {
    if (as !== "output" && as !== "side-output") {
      this.lines.push({ as, text });
      this.open = undefined;
      return;
    }
    for (const [part] of text.matchAll(/[^\n]*\n|[^\n]+/g)) {
      if (this.open?.as !== as) {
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

/**
 * The lines that only one of the two has. Warnings do not count, as only loading the source compiles anything, and nor
 * do the numbers in side output, which are mostly timings. A difference past what is shown is put down to the last line.
 */
export function differences(first: Transcript, second: Transcript): Set<Line> {
  const [left, right] = [first, second].map(({ lines }: Transcript) =>
    lines.filter(({ as }: Line) => as !== "warning" && as !== "note"),
  );
  const essence = ({ as, text }: Line): string => (as === "side-output" ? text.replace(/\d+/g, "") : text);
  const comparator = (one: Line, other: Line): boolean => one.as === other.as && essence(one) === essence(other);
  const changes = diffArrays(left, right, { comparator, maxEditLength: 1000 });
  const shown = changes?.flatMap(({ added, removed, value }) => (added || removed ? value : [])) ?? [...left, ...right];
  return new Set(
    shown.length > 0 || first.digest === second.digest
      ? shown
      : [first, second].flatMap(({ lines }) => lines.slice(-1)),
  );
}
