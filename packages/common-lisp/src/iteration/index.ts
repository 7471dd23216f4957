import type { Section } from "../support/section.ts";
import { doMacros } from "./do.ts";
import { loopMacros } from "./loop/loop.ts";

export const iterationChapter: readonly Section[] = [doMacros, loopMacros];
