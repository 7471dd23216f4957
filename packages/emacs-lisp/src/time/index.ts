import type { Section } from "../support/section.ts";
import { calendar } from "./calendar.ts";
import { timestamps } from "./timestamps.ts";

export const timeChapter: readonly Section[] = [calendar, timestamps];
