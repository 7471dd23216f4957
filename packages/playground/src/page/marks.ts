// Each time has one letter and one colour, wherever it appears.
import type { Runs } from "@situ-lisp/api";
import { type Time, times } from "../report.ts";
import { element } from "./dom.ts";

export const timeTitles: Readonly<Record<Time, string>> = {
  compile: "Compiling",
  loadCompiled: "Loading the compiled file",
  loadSource: "Loading the source",
};

const letters: Readonly<Record<Time, string>> = { compile: "C", loadCompiled: "L", loadSource: "S" };

export const runsWords: Readonly<Record<Runs, string>> = {
  yes: "runs",
  no: "does not run",
  notes: "name noted",
  partly: "partly runs",
  unknown: "may run",
};

export function mark(time: Time, runs: Runs = "yes"): HTMLElement {
  const title = `${timeTitles[time]}: ${runsWords[runs]}`;
  return element(
    "span",
    { class: "mark", "data-time": time, "data-runs": runs, "aria-hidden": "true", title },
    letters[time],
  );
}

export function legendItems(): HTMLElement[] {
  return [
    ...times.map((time: Time) => element("li", {}, mark(time), timeTitles[time])),
    element("li", { class: "aside" }, mark("compile", "notes"), "Name noted"),
    element("li", { class: "aside" }, mark("compile", "partly"), "In part"),
  ];
}
