// Joins the parts of the page: an edit starts a run, and the run's reports go to the parts that show them.
import { programIn } from "../address.ts";
import type { Report } from "../report.ts";
import { byId } from "./dom.ts";
import { Editor } from "./editor.ts";
import { Inspector } from "./inspector.ts";
import { legendItems } from "./marks.ts";
import { hasCrashed, keepDraft, keepInAddress, noteRunning, programAtStart } from "./memory.ts";
import { Menus } from "./menus.ts";
import { Panes } from "./panes.ts";
import { Problems } from "./problems.ts";
import { Runner } from "./runner.ts";

/** In milliseconds. */
const pauseBeforeRunning = 300;
const noticeShownFor = 2000;

/** In seconds. A run that someone asks for has none. */
const automaticTimeLimit = 2;

const runButton = byId("run", HTMLButtonElement);
const shareButton = byId("share", HTMLButtonElement);
const inspector = new Inspector();
const panes = new Panes();
const editor = new Editor(byId("editor", HTMLElement), programAtStart(), {
  changed,
  chose: (form) => inspector.show(form),
  asked: () => inspector.open(),
});
const menus = new Menus(editor);
const problems = new Problems(byId("problems", HTMLElement), editor);
const runner = new Runner(receive, (message: string) => end(`Situ itself failed: ${message}`));
let pendingRun: number | undefined;

function showState(state: "edited" | "running" | "idle", action: string = "Run again"): void {
  document.body.dataset.state = state;
  runButton.textContent = state === "running" ? "Stop" : action;
}

function changed(): void {
  keepDraft(editor.program);
  problems.outdate();
  showState("edited");
  window.clearTimeout(pendingRun);
  pendingRun = window.setTimeout(() => run(automaticTimeLimit), pauseBeforeRunning);
}

function run(timeLimit?: number): void {
  const { program } = editor;
  window.clearTimeout(pendingRun);
  pendingRun = undefined;
  keepInAddress(program);
  noteRunning(program);
  menus.show(program);
  problems.show([]);
  panes.start();
  runner.run({ ...program, timeLimit });
  showState("running");
}

/** `action` is what the button then offers. */
function end(cutShort?: string, action?: string): void {
  noteRunning(undefined);
  panes.end(cutShort);
  showState("idle", action);
}

function receive(report: Report): void {
  // The text has changed since this run started, so its offsets mean nothing.
  if (pendingRun !== undefined) return;
  if (report.kind === "forms") {
    inspector.offerStages(report.stages);
    editor.showForms(report.forms);
  } else if (report.kind === "problems") problems.show(report.problems);
  else if (report.kind === "finished" && report.ranOut)
    end(`Stopped after ${automaticTimeLimit} seconds.`, "Run without a limit");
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
  keepInAddress(editor.program);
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
window.addEventListener("pagehide", () => noteRunning(undefined));
if (!hasCrashed(editor.program)) run(automaticTimeLimit);
else {
  menus.show(editor.program);
  panes.end("The last run of this program crashed the page, so it has not been started again.");
  showState("idle");
}
