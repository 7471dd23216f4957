import type { Section } from "../support/section.ts";
import { apropos } from "./apropos.ts";
import { clocks } from "./clocks.ts";
import { description } from "./describe.ts";
import { documentation } from "./documentation.ts";
import { inspection } from "./inspect.ts";
import { processState } from "./process-state.ts";
import { reflection } from "./reflection.ts";
import { subprocesses } from "./subprocesses.ts";
import { surroundings } from "./surroundings.ts";
import { tools } from "./tools.ts";
import { tracing } from "./trace.ts";
import { universalTime } from "./universal-time.ts";

export const environmentChapter: readonly Section[] = [
  universalTime,
  clocks,
  surroundings,
  processState,
  subprocesses,
  documentation,
  description,
  inspection,
  apropos,
  tracing,
  tools,
  reflection,
];
