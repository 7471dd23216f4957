import type { Section } from "../support/section.ts";
import { hashTables } from "./hash-tables.ts";

export const hashTablesChapter: readonly Section[] = [hashTables];
