import type { Section } from "../support/section.ts";
import { equality } from "./equality.ts";
import { hashTables } from "./hash-tables.ts";
import { userTests } from "./user-tests.ts";
import { weakness } from "./weakness.ts";

export const hashTablesChapter: readonly Section[] = [equality, hashTables, userTests, weakness];
