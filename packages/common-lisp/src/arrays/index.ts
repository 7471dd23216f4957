import type { Section } from "../support/section.ts";
import { access } from "./access.ts";
import { bitArrays } from "./bit-arrays.ts";
import { creation } from "./creation.ts";
import { fillPointers } from "./fill-pointers.ts";

export const arraysChapter: readonly Section[] = [creation, access, fillPointers, bitArrays];
