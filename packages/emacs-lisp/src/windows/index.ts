import type { Section } from "../support/section.ts";
import { frames } from "./frames.ts";
import { geometry } from "./geometry.ts";
import { minibuffer } from "./minibuffer.ts";
import { splitting } from "./splitting.ts";
import { windows } from "./windows.ts";

export const windowsChapter: readonly Section[] = [frames, windows, splitting, geometry, minibuffer];
