import type { Section } from "../support/section.ts";
import { defstruct } from "./defstruct.ts";
import { instances } from "./instances.ts";

export const structuresChapter: readonly Section[] = [defstruct, instances];
