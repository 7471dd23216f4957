import type { Section } from "../support/section.ts";
import { assertions } from "./assertions.ts";
import { debuggerEntry } from "./debugger.ts";
import { conditionDefinition } from "./define-condition.ts";
import { handlers } from "./handlers.ts";
import { reports } from "./reports.ts";
import { restartOperators } from "./restart-operators.ts";
import { standardConditions } from "./standard-conditions.ts";

export const conditionsChapter: readonly Section[] = [
  standardConditions,
  reports,
  conditionDefinition,
  handlers,
  restartOperators,
  debuggerEntry,
  assertions,
];
