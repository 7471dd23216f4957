import type { Section } from "../support/section.ts";
import { fields } from "./fields.ts";
import { overlays } from "./overlays.ts";
import { textProperties } from "./properties.ts";
import { propertySearches } from "./searching.ts";

export const textPropertiesChapter: readonly Section[] = [textProperties, propertySearches, overlays, fields];
