// The list of findings under the editor.
import type { Problem } from "../report.ts";
import { button, element } from "./dom.ts";
import type { Editor } from "./editor.ts";

export class Problems {
  constructor(
    private readonly list: HTMLElement,
    private readonly editor: Editor,
  ) {}

  show(problems: readonly Problem[]): void {
    this.editor.underline(problems);
    this.list.replaceChildren(...problems.map((problem: Problem) => this.item(problem)));
  }

  /** A fix is for the text in which it was found, and would spoil any other. */
  outdate(): void {
    for (const each of this.list.querySelectorAll("button")) each.disabled = true;
  }

  private item({ from, severity, message, hint, fix }: Problem): HTMLElement {
    const { editor } = this;
    const place = `${severity === "error" ? "Error" : "Warning"}, line ${editor.lineAt(from)}`;
    return element(
      "li",
      { class: severity },
      element(
        "p",
        {},
        button(place, { class: "place" }, () => editor.goTo(from)),
        ` ${message}`,
        hint === undefined ? "" : element("span", { class: "hint" }, hint),
      ),
      fix === undefined ? "" : button("Apply fix", { class: "primary" }, () => editor.apply(fix)),
    );
  }
}
