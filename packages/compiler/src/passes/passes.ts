import { inlineCalls } from "./inline-calls.ts";
import { inlineDefinitions } from "./inline-definitions.ts";
import { localiseThrows } from "./localise-throws.ts";
import { loopSelfCalls } from "./loop-self-calls.ts";
import { orderLocalFunctions } from "./order-local-functions.ts";
import type { Pass } from "./pass.ts";
import { transformCalls } from "./transform-calls.ts";

/**
 * Situ's own passes, in their order. Make a list of your own from it with `filter`, `toSpliced` or a spread.
 * A pass that stands first sees the program as it was expanded. Later releases may add passes and reorder them.
 */
export const passes: readonly Pass[] = Object.freeze([
  { name: "inline-definitions", optional: true, run: inlineDefinitions },
  { name: "transform-calls", optional: true, run: transformCalls },
  { name: "loop-self-calls", optional: true, needs: "labels", run: () => loopSelfCalls },
  { name: "order-local-functions", optional: true, needs: "labels", run: () => orderLocalFunctions },
  { name: "inline-calls", optional: true, needs: "lambda", run: () => inlineCalls },
  { name: "localise-throws", optional: true, needs: "throw", run: () => localiseThrows },
]);
