import type { Section } from "../support/section.ts";
import { broadcastStreams } from "./broadcast-streams.ts";
import { concatenatedStreams } from "./concatenated-streams.ts";
import { grayStreams } from "./gray-streams.ts";
import { input } from "./input.ts";
import { octets } from "./octets.ts";
import { opening } from "./open.ts";
import { output } from "./output.ts";
import { properties } from "./properties.ts";
import { queries } from "./queries.ts";
import { sequenceTransfer } from "./sequence-transfer.ts";
import { standardStreams } from "./standard-streams.ts";
import { stringStreamOperators } from "./string-stream-operators.ts";
import { synonymStreams } from "./synonym-streams.ts";
import { twoWayStreams } from "./two-way-streams.ts";

export const streamsChapter: readonly Section[] = [
  standardStreams,
  properties,
  input,
  output,
  sequenceTransfer,
  opening,
  stringStreamOperators,
  synonymStreams,
  twoWayStreams,
  broadcastStreams,
  concatenatedStreams,
  queries,
  grayStreams,
  octets,
];
