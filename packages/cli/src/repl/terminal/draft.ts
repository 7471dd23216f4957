// The text being edited, and the keys that only change it. They are those of Emacs and readline.
import { indentationAfter } from "./syntax.ts";

/** The cursor is between the two parts. */
export interface Draft {
  readonly before: string;
  readonly after: string;
  /** What Ctrl-Y puts back. */
  readonly killed: string;
}

export const emptyDraft: Draft = { before: "", after: "", killed: "" };

export function textOf({ before, after }: Draft): string {
  return before + after;
}

export function insert(draft: Draft, text: string): Draft {
  return { ...draft, before: draft.before + text };
}

export function breakLine(draft: Draft): Draft {
  return insert(draft, `\n${" ".repeat(indentationAfter(draft.before))}`);
}

/** Gives the offset that the cursor would move to. */
type Motion = (draft: Draft) => number;

function backOver(pattern: RegExp): Motion {
  return ({ before }: Draft) => {
    // Only the last two lines are searched, as a pattern that is anchored at its end is tried at every start.
    const tail = before.slice(before.lastIndexOf("\n", before.length - 2) + 1);
    return before.length - (pattern.exec(tail)?.[0].length ?? 0);
  };
}

function forwardOver(pattern: RegExp): Motion {
  return ({ before, after }: Draft) => before.length + (pattern.exec(after)?.[0].length ?? 0);
}

const characterBack = backOver(/\P{M}\p{M}*$/u);
const characterForward = forwardOver(/^.\p{M}*/su);
const wordBack = backOver(/[^\s()]*[\s()]*$/);
const wordForward = forwardOver(/^[\s()]*[^\s()]*/);
const lineStart: Motion = ({ before }: Draft) => before.lastIndexOf("\n") + 1;
const lineEnd = forwardOver(/^[^\n]*/);

function moveTo(draft: Draft, offset: number): Draft {
  const text = textOf(draft);
  return { ...draft, before: text.slice(0, offset), after: text.slice(offset) };
}

type Edit = (draft: Draft) => Draft;

function move(motion: Motion): Edit {
  return (draft: Draft) => moveTo(draft, motion(draft));
}

function kill(motion: Motion): Edit {
  return (draft: Draft): Draft => {
    const text = textOf(draft);
    const [start, end] = [draft.before.length, motion(draft)].sort((left: number, right: number) => left - right);
    return { before: text.slice(0, start), after: text.slice(end), killed: text.slice(start, end) || draft.killed };
  };
}

function erase(motion: Motion): Edit {
  return (draft: Draft) => ({ ...kill(motion)(draft), killed: draft.killed });
}

/** The same column one line up or down, if there is such a line. */
export function moveVertically(draft: Draft, direction: -1 | 1): Draft | undefined {
  const text = textOf(draft);
  const column = [...draft.before.slice(lineStart(draft))].length;
  const neighbour = direction < 0 ? lineStart(draft) - 1 : lineEnd(draft) + 1;
  if (neighbour < 0 || neighbour > text.length) return undefined;
  const there = moveTo(draft, neighbour);
  const line = text.slice(lineStart(there), lineEnd(there));
  return moveTo(draft, lineStart(there) + [...line].slice(0, column).join("").length);
}

const bindings: readonly (readonly [keys: string, edit: Edit])[] = [
  ["left C-b", move(characterBack)],
  ["right C-f", move(characterForward)],
  ["M-b M-left C-left", move(wordBack)],
  ["M-f M-right C-right", move(wordForward)],
  ["home C-a", move(lineStart)],
  ["end C-e", move(lineEnd)],
  ["backspace C-h", erase(characterBack)],
  ["delete C-d", erase(characterForward)],
  ["C-w M-backspace", kill(wordBack)],
  ["M-d", kill(wordForward)],
  ["C-u", kill(lineStart)],
  ["C-k", kill(forwardOver(/^(\n|[^\n]*)/))],
  ["C-y", (draft: Draft) => insert(draft, draft.killed)],
  ["M-return M-enter", breakLine],
];

export function editFor(key: string): Edit | undefined {
  return bindings.find(([keys]) => keys.split(" ").includes(key))?.[1];
}
