import type { Section } from "../support/section.ts";
import { standardClasses } from "./standard-classes.ts";

export const objectsChapter: readonly Section[] = [standardClasses];
