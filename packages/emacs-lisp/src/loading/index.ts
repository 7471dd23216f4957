import type { Section } from "../support/section.ts";
import { fileNames } from "./file-names.ts";
import { loading } from "./load.ts";

export const loadingChapter: readonly Section[] = [loading, fileNames];
