import type { Section } from "../support/section.ts";
import { assertions } from "./assertions.ts";
import { results } from "./results.ts";
import { runner } from "./runner.ts";
import { testDefinitions } from "./tests.ts";

export const ertChapter: readonly Section[] = [assertions, testDefinitions, runner, results];
