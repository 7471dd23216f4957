import type { Section } from "../support/section.ts";
import { arithmetic } from "./arithmetic.ts";
import { bits } from "./bits.ts";
import { floats } from "./floats.ts";
import { random } from "./random.ts";

export const numbersChapter: readonly Section[] = [arithmetic, bits, floats, random];
