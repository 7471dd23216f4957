import type { Section } from "../support/section.ts";
import { fileAttributes } from "./attributes.ts";
import { fileNames } from "./file-names.ts";
import { files } from "./files.ts";

export const filesChapter: readonly Section[] = [fileNames, files, fileAttributes];
