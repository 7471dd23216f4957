import type { Section } from "../support/section.ts";
import { variables } from "./variables.ts";

export const packagesChapter: readonly Section[] = [variables];
