import type { Section } from "../support/section.ts";
import { assignment } from "./assignment.ts";
import { placeDefinitions } from "./definitions.ts";
import { macroHelpers } from "./macro-helpers.ts";
import { standardPlaces } from "./standard-places.ts";

export const placesChapter: readonly Section[] = [assignment, standardPlaces, placeDefinitions, macroHelpers];
