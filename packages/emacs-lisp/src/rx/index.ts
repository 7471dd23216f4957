import type { Section } from "../support/section.ts";
import { rx } from "./rx.ts";

export const rxChapter: readonly Section[] = [rx];
