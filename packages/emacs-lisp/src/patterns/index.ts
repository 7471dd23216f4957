import type { Section } from "../support/section.ts";
import { pcase } from "./pcase.ts";

export const patternsChapter: readonly Section[] = [pcase];
