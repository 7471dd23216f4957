import type { Section } from "../support/section.ts";
import { directory } from "./directory.ts";
import { operations } from "./operations.ts";
import { posix } from "./posix.ts";

export const filesChapter: readonly Section[] = [operations, directory, posix];
