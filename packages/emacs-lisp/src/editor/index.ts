import type { Section } from "../support/section.ts";
import { completion } from "./completion.ts";
import { faces } from "./faces.ts";
import { indentation } from "./indentation.ts";
import { surroundings } from "./surroundings.ts";
import { widgets } from "./widgets.ts";

export const editorChapter: readonly Section[] = [surroundings, faces, completion, widgets, indentation];
