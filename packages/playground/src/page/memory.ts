// Where the page keeps its program: in the address, and for the moments that the address lags behind, in the tab's storage.
import { fragmentOf, programIn } from "../address.ts";
import type { Program } from "../report.ts";

/** Undefined removes the item. A browser may refuse storage, and then the address must do. */
function store(key: string, value: string | undefined): void {
  try {
    if (value === undefined) sessionStorage.removeItem(key);
    else sessionStorage.setItem(key, value);
  } catch {}
}

function stored(key: string): string | undefined {
  try {
    return sessionStorage.getItem(key) ?? undefined;
  } catch {
    return undefined;
  }
}

/** For each keystroke. Browsers limit how often the address may change. */
export function keepDraft(program: Program): void {
  store("draft", fragmentOf(program));
  store("draft of", location.hash);
}

export function keepInAddress(program: Program): void {
  history.replaceState(null, "", fragmentOf(program));
  store("draft", undefined);
}

/** Back then brings the earlier program. */
export function moveOn(earlier: Program, later: Program): void {
  keepInAddress(earlier);
  history.pushState(null, "", fragmentOf(later));
}

export function programAtStart(): Program {
  return programIn((stored("draft of") === location.hash ? stored("draft") : undefined) ?? location.hash);
}

/** A program that fills the memory can take the tab with it. Then this note is never removed. */
export function noteRunning(program: Program | undefined): void {
  store("running", program && fragmentOf(program));
}

export function hasCrashed(program: Program): boolean {
  return stored("running") === fragmentOf(program);
}
