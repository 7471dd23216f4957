import type { Section } from "../support/section.ts";
import { arithmetic } from "./arithmetic.ts";
import { bytes } from "./bytes.ts";
import { comparison } from "./comparison.ts";
import { floatModes } from "./float-modes.ts";
import { floats } from "./floats.ts";
import { irrational } from "./irrational.ts";
import { logical } from "./logical.ts";
import { modular } from "./modular.ts";
import { parseInteger } from "./parse-integer.ts";
import { powers } from "./powers.ts";
import { random } from "./random.ts";
import { rounding } from "./rounding.ts";

export const numbersChapter: readonly Section[] = [
  comparison,
  arithmetic,
  rounding,
  powers,
  irrational,
  floats,
  floatModes,
  logical,
  bytes,
  modular,
  parseInteger,
  random,
];
