import type { Section } from "../support/section.ts";
import { backquote } from "./backquote.ts";
import { reading } from "./read.ts";

export const syntaxChapter: readonly Section[] = [reading, backquote];
