import type { Section } from "../support/section.ts";
import { activeKeymaps } from "./active-keymaps.ts";
import { events } from "./events.ts";
import { keyboardMacros } from "./keyboard-macros.ts";
import { keymaps } from "./keymaps.ts";

export const keymapsChapter: readonly Section[] = [events, keymaps, activeKeymaps, keyboardMacros];
