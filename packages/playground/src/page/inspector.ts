// The form at the cursor: when it runs, its row of the table, and what each stage of the pipeline makes of it.
import { type EvalWhenAction, type EvalWhenRow, evalWhenTable } from "@situ-lisp/expander";
import { type MarkedForm, type Time, times } from "../report.ts";
import { byId, element } from "./dom.ts";
import { mark, runsWords, timeTitles } from "./marks.ts";

const actions: Readonly<Record<EvalWhenAction, string>> = {
  "compile-time-too": "run and compile",
  "not-compile-time": "compile",
  evaluate: "run",
  discard: "discard",
};

function reason({ ruling: { row, by }, rule }: MarkedForm): string {
  if (by === "no row") return `No row of the table applies: ${rule || "the compiler does not meet it at top level"}.`;
  if (by === "itself") return `This form falls under row ${row}.`;
  if (by === "its expansion") return `It expands into an eval-when, which falls under row ${row}.`;
  if (by === "default") return `With no eval-when around it, it is treated as in row ${row}.`;
  return `The eval-when around it falls under row ${row} (${rule}).`;
}

function tableRow({ compile, load, execute, mode, action }: EvalWhenRow, index: number): HTMLElement {
  const cells = [compile, load, execute, mode].map((value: boolean | string) => {
    const word = value === true ? "yes" : value === false ? "no" : value;
    return element("td", word === "no" || word === "any" ? { class: "faint" } : {}, word);
  });
  return element(
    "tr",
    {},
    element("th", { scope: "row" }, `${index + 1}`),
    ...cells,
    element("td", {}, actions[action]),
  );
}

export class Inspector {
  private readonly summary = byId("summary", HTMLElement);
  private readonly listing = byId("pass", HTMLElement);
  private readonly rows = evalWhenTable.map(tableRow);
  private readonly stage = byId("stage", HTMLSelectElement);
  private readonly card = byId("inspector", HTMLElement);
  private form: MarkedForm | undefined = undefined;

  constructor() {
    const situations = [":compile-toplevel", ":load-toplevel", ":execute"].map((name: string, index: number) =>
      element("th", { scope: "col", "data-time": times[index] }, name),
    );
    const [row, ...others] = ["Row", "Mode", "Action"].map((name: string) => element("th", { scope: "col" }, name));
    byId("table", HTMLTableElement).append(
      element("thead", {}, element("tr", {}, row, ...situations, ...others)),
      element("tbody", {}, ...this.rows),
    );
    // So that the keyboard can scroll it.
    this.listing.tabIndex = 0;
    this.stage.addEventListener("change", () => this.showStage());
    byId("earlier-stage", HTMLElement).addEventListener("click", () => this.step(-1));
    byId("later-stage", HTMLElement).addEventListener("click", () => this.step(1));
    byId("close", HTMLElement).addEventListener("click", () => this.card.classList.remove("open"));
    this.show(undefined);
  }

  /** The worker knows them, and the page need not hold the compiler. */
  offerStages(names: readonly string[]): void {
    if (this.stage.length > 0) return;
    this.stage.append(...names.map((name: string) => element("option", {}, name)));
    this.stage.value = "expand";
  }

  /** On a narrow screen it then lies over the foot of the page, and the editor moves above it. */
  open(): void {
    this.card.classList.add("open");
    if (getComputedStyle(this.card).position === "fixed") byId("editor", HTMLElement).scrollIntoView();
  }

  show(form: MarkedForm | undefined): void {
    this.form = form;
    for (const [index, row] of this.rows.entries())
      row.setAttribute("aria-current", `${index + 1 === form?.ruling.row}`);
    this.showStage();
    if (form === undefined) {
      this.summary.replaceChildren(element("h2", { class: "faint" }, "Put the cursor in a form to see when it runs."));
      return;
    }
    const fact = (time: Time): HTMLElement => {
      const runs = form.runs[time];
      const words = element("span", {}, element("small", {}, timeTitles[time]), runsWords[runs]);
      return element("li", { "data-runs": runs }, mark(time, runs), words);
    };
    this.summary.replaceChildren(
      element("h2", {}, element("code", {}, form.label)),
      element("ul", {}, ...times.map(fact)),
      element("p", {}, reason(form)),
    );
  }

  private step(direction: 1 | -1): void {
    const { length, selectedIndex } = this.stage;
    this.stage.selectedIndex = (selectedIndex + direction + length) % length;
    this.showStage();
  }

  private showStage(): void {
    const { selectedIndex } = this.stage;
    const text = this.form?.after[selectedIndex];
    const isUnchanged = text !== undefined && text !== "" && text === this.form?.after[selectedIndex - 1];
    byId("stage-note", HTMLElement).textContent = isUnchanged ? "no change" : "";
    this.listing.classList.toggle("faint", text === "");
    this.listing.textContent = text === "" ? "This form does not reach this stage." : (text ?? "");
  }
}
