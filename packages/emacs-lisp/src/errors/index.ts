import type { Section } from "../support/section.ts";
import { signalling } from "./signalling.ts";
import { standardErrors } from "./standard-errors.ts";

export const errorsChapter: readonly Section[] = [standardErrors, signalling];
