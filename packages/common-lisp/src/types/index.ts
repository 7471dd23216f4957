import type { Section } from "../support/section.ts";
import { coercion } from "./coerce.ts";
import { typeFunctions } from "./functions.ts";
import { openCoding } from "./open-coding.ts";

export const typesChapter: readonly Section[] = [typeFunctions, coercion, openCoding];
