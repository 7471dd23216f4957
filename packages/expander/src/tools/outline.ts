// The times of a text's top-level forms, from the steps that the file compiler takes.
import { isNote } from "../top-level/notes.ts";
import type { Step } from "../top-level/steps.ts";
import type { TopLevelForm } from "./names.ts";

type Draft = { -readonly [Key in keyof TopLevelForm]: TopLevelForm[Key] };

export class Outline {
  readonly forms: Draft[] = [];
  /** The depth of the latest form. Deeper steps are parts of it. */
  private depth = Infinity;

  step(step: Step, packageName: string): void {
    const { rule, origin, depth } = step;
    if (depth <= this.depth) {
      // The forms in a `progn` have times of their own.
      this.depth = rule.kind === "body" ? Infinity : depth;
      if (rule.kind === "body" || origin.range === undefined) return;
      const macro = rule.kind === "macro" ? rule.name.name : undefined;
      const times = { compile: false, loadCompiled: false, loadSource: false };
      this.forms.push({ range: origin.range, package: packageName, macro, row: undefined, ...times });
    }
    const form = this.forms.at(-1);
    if (form === undefined) return;
    if (rule.kind === "eval-when") form.row ??= rule.row;
    if (rule.kind !== "ordinary" && rule.kind !== "invalid") return;
    form.compile ||= step.evaluate && !isNote(step);
    form.loadCompiled ||= step.compile;
    form.loadSource ||= step.reachedFromSource;
  }
}
