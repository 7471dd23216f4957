import type { Section } from "../support/section.ts";
import { newSymbols } from "./new-symbols.ts";
import { symbols } from "./symbols.ts";

export const symbolsChapter: readonly Section[] = [symbols, newSymbols];
