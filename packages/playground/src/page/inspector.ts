// The form at the cursor: when it runs, its row of the table, and what each pass makes of it.
import { type EvalWhenAction, type EvalWhenRow, evalWhenTable } from "@situ-lisp/expander/internal";
import { type Pass, passes, type Time, type TopLevelForm, times } from "../report.ts";
import { button, byId, element } from "./dom.ts";
import { mark, runsWords, timeTitles } from "./marks.ts";

const passTitles: Readonly<Record<Pass, string>> = {
  read: "Read",
  expanded: "Expanded",
  bytecode: "Bytecode",
  javascript: "JavaScript",
};

const notCompiled = "The compiled file has no code for this form.";

const whenEmpty: Readonly<Record<Pass, string>> = {
  read: "",
  expanded: "The compiler did not get to the end of this form.",
  bytecode: notCompiled,
  javascript: notCompiled,
};

const actions: Readonly<Record<EvalWhenAction, string>> = {
  "compile-time-too": "run and compile",
  "not-compile-time": "compile",
  evaluate: "run",
  discard: "discard",
};

function reason({ ruling: { row, by }, rule }: TopLevelForm): string {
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
  private readonly tabs = passes.map((pass: Pass) =>
    button(passTitles[pass], { role: "tab", id: `tab-${pass}`, "aria-controls": "pass" }, () => this.choosePass(pass)),
  );
  private pass: Pass = "expanded";
  private form: TopLevelForm | undefined = undefined;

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
    const tabList = byId("tabs", HTMLElement);
    tabList.append(...this.tabs);
    tabList.addEventListener("keydown", ({ key }: KeyboardEvent): void => {
      if (key !== "ArrowLeft" && key !== "ArrowRight") return;
      const next = (passes.indexOf(this.pass) + (key === "ArrowLeft" ? passes.length - 1 : 1)) % passes.length;
      this.choosePass(passes[next]);
      this.tabs[next].focus();
    });
    this.show(undefined);
  }

  show(form: TopLevelForm | undefined): void {
    this.form = form;
    for (const [index, row] of this.rows.entries())
      row.setAttribute("aria-current", `${index + 1 === form?.ruling.row}`);
    this.choosePass(this.pass);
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

  private choosePass(pass: Pass): void {
    this.pass = pass;
    for (const [index, tab] of this.tabs.entries()) {
      tab.setAttribute("aria-selected", `${passes[index] === pass}`);
      tab.tabIndex = passes[index] === pass ? 0 : -1;
    }
    const text = this.form?.after[pass];
    this.listing.setAttribute("aria-labelledby", `tab-${pass}`);
    this.listing.classList.toggle("faint", text === "");
    this.listing.textContent = text === "" ? whenEmpty[pass] : (text ?? "");
  }
}
