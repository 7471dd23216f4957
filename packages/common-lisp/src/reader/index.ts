import type { Section } from "../support/section.ts";
import { variables } from "./variables.ts";

export const readerChapter: readonly Section[] = [variables];
