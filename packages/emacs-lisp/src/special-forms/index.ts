import type { Section } from "../support/section.ts";
import { binding } from "./binding.ts";
import { control } from "./control.ts";
import { definitions } from "./definitions.ts";
import { times } from "./times.ts";

export const specialFormsChapter: readonly Section[] = [binding, control, definitions, times];
