import type { Section } from "../support/section.ts";
import { calendar } from "./calendar.ts";
import { timestamps } from "./timestamps.ts";
import { waiting } from "./waiting.ts";

export const timeChapter: readonly Section[] = [calendar, timestamps, waiting];
