import type { Section } from "../support/section.ts";
import { comparison } from "./comparison.ts";
import { format } from "./format.ts";
import { quoting } from "./quoting.ts";
import { splitting } from "./splitting.ts";
import { strings } from "./strings.ts";

export const stringsChapter: readonly Section[] = [comparison, format, splitting, strings, quoting];
