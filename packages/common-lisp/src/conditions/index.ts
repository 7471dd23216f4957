import type { Section } from "../support/section.ts";
import { assertions } from "./assertions.ts";
import { debuggerEntry } from "./debugger.ts";
import { handlers } from "./handlers.ts";
import { reports } from "./reports.ts";
import { restartOperators } from "./restart-operators.ts";
import { standardConditions } from "./standard-conditions.ts";

export const conditionsChapter: readonly Section[] = [
  standardConditions,
  reports,
  handlers,
  restartOperators,
  debuggerEntry,
  assertions,
];
