// Joins the parts of the page: an edit starts a run, and the run's reports go to the parts that show them.
import { fragmentOf, programIn } from "../address.ts";
import type { Report } from "../report.ts";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Inspector } from "./inspector.ts";
import { legendItems } from "./marks.ts";
import { Menus } from "./menus.ts";
import { Panes } from "./panes.ts";
import { Problems } from "./problems.ts";
import { Runner } from "./runner.ts";

/** In milliseconds. */
const pauseBeforeRunning = 300;
const noticeShownFor = 2000;

const runButton = byId("run", HTMLButtonElement);
const shareButton = byId("share", HTMLButtonElement);
const inspector = new Inspector();
const panes = new Panes();
const editor = new Editor(byId("editor", HTMLElement), programIn(location.hash), {
  changed,
  chose: (form) => inspector.show(form),
});
const menus = new Menus(editor);
const problems = new Problems(byId("problems", HTMLElement), editor);
const runner = new Runner(receive, (message: string) => end(`Situ itself failed: ${message}`));
let pendingRun: number | undefined;

function showState(state: "edited" | "running" | "idle"): void {
  document.body.dataset.state = state;
  runButton.textContent = state === "running" ? "Stop" : "Run again";
}

function changed(): void {
  problems.outdate();
  showState("edited");
  window.clearTimeout(pendingRun);
  pendingRun = window.setTimeout(run, pauseBeforeRunning);
}

function run(): void {
  const { program } = editor;
  window.clearTimeout(pendingRun);
  pendingRun = undefined;
  history.replaceState(null, "", fragmentOf(program));
  menus.show(program);
  panes.start();
  runner.run(program);
  showState("running");
}

function end(cutShort?: string): void {
  if (cutShort !== undefined) problems.show([]);
  panes.end(cutShort);
  showState("idle");
}

function receive(report: Report): void {
  // The text has changed since this run started, so its offsets mean nothing.
  if (pendingRun !== undefined) return;
  if (report.kind === "forms") editor.showForms(report.forms);
  else if (report.kind === "problems") problems.show(report.problems);
  else if (report.kind === "finished") end();
  else panes.receive(report);
}

function runOrStop(): void {
  if (pendingRun !== undefined || !runner.isBusy) run();
  else {
    runner.stop();
    end("Stopped.");
  }
}

async function copyLink(): Promise<void> {
  history.replaceState(null, "", fragmentOf(editor.program));
  try {
    await navigator.clipboard.writeText(location.href);
    shareButton.textContent = "Copied";
  } catch {
    shareButton.textContent = "Copy the address";
  }
  window.setTimeout(() => shareButton.replaceChildren("Copy link"), noticeShownFor);
}

byId("legend", HTMLElement).append(...legendItems());
runButton.addEventListener("click", runOrStop);
shareButton.addEventListener("click", copyLink);
window.addEventListener("hashchange", (): void => {
  editor.program = programIn(location.hash);
});
run();
