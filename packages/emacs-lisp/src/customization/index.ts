import type { Section } from "../support/section.ts";
import { hooks } from "./hooks.ts";
import { minorModes } from "./minor-modes.ts";
import { options } from "./options.ts";

export const customizationChapter: readonly Section[] = [hooks, options, minorModes];
