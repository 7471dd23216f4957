import type { Section } from "../support/section.ts";
import { arrays } from "./arrays.ts";
import { maps } from "./maps.ts";
import { seq } from "./seq.ts";
import { sequences } from "./sequences.ts";

export const sequencesChapter: readonly Section[] = [arrays, seq, sequences, maps];
