import type { Section } from "../support/section.ts";
import { variableAliases } from "./aliases.ts";
import { cells } from "./cells.ts";
import { identity } from "./identity.ts";
import { obarrays } from "./obarrays.ts";
import { symbols } from "./symbols.ts";

export const symbolsChapter: readonly Section[] = [symbols, cells, identity, variableAliases, obarrays];
