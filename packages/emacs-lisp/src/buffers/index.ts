import type { Section } from "../support/section.ts";
import { buffers } from "./buffers.ts";
import { editing } from "./editing.ts";
import { expressions } from "./expressions.ts";
import { filling } from "./filling.ts";
import { lines } from "./lines.ts";
import { localVariables } from "./local-variables.ts";
import { markers } from "./markers.ts";
import { motion } from "./motion.ts";
import { parsing } from "./parsing.ts";
import { searching } from "./searching.ts";
import { syntax } from "./syntax.ts";

export const buffersChapter: readonly Section[] = [
  buffers,
  editing,

  filling,
  markers,
  motion,
  searching,
  syntax,
  localVariables,
  lines,
  expressions,
  parsing,
];
