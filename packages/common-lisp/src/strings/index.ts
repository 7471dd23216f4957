import type { Section } from "../support/section.ts";
import { comparison } from "./comparison.ts";
import { strings } from "./strings.ts";

export const stringsChapter: readonly Section[] = [strings, comparison];
