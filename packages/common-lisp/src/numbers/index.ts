import type { Section } from "../support/section.ts";
import { arithmetic } from "./arithmetic.ts";
import { comparison } from "./comparison.ts";
import { rounding } from "./rounding.ts";

export const numbersChapter: readonly Section[] = [comparison, arithmetic, rounding];
