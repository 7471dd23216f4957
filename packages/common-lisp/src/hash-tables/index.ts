import type { Section } from "../support/section.ts";
import { equality } from "./equality.ts";
import { hashTables } from "./hash-tables.ts";

export const hashTablesChapter: readonly Section[] = [equality, hashTables];
