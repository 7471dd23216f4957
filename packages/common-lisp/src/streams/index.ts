import type { Section } from "../support/section.ts";
import { output } from "./output.ts";
import { standardStreams } from "./standard-streams.ts";
import { stringStreamOperators } from "./string-stream-operators.ts";
import { synonymStreams } from "./synonym-streams.ts";
import { twoWayStreams } from "./two-way-streams.ts";

export const streamsChapter: readonly Section[] = [
  standardStreams,
  output,
  stringStreamOperators,
  synonymStreams,
  twoWayStreams,
];
