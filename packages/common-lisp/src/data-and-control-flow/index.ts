import type { Section } from "../support/section.ts";
import { definitions } from "./definitions.ts";

export const dataAndControlFlowChapter: readonly Section[] = [definitions];
