import type { Section } from "../support/section.ts";
import { bindings } from "./bindings.ts";
import { conditionals } from "./conditionals.ts";
import { inline } from "./inline.ts";
import { iteration } from "./iteration.ts";
import { thunks } from "./thunks.ts";

export const controlMacrosChapter: readonly Section[] = [conditionals, iteration, bindings, inline, thunks];
