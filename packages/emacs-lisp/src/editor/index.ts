import type { Section } from "../support/section.ts";
import { completion } from "./completion.ts";
import { faces } from "./faces.ts";
import { frames } from "./frames.ts";
import { geometry } from "./geometry.ts";
import { surroundings } from "./surroundings.ts";
import { widgets } from "./widgets.ts";

export const editorChapter: readonly Section[] = [surroundings, frames, geometry, faces, completion, widgets];
