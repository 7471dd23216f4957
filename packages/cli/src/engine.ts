// Settings of V8 that suit a compiler: a great deal of code that is warm, and little that is hot. By default V8 spends
// as long optimising the warm code as it takes to run it. Changing a setting makes V8 refuse every code cache, so the
// worker says when it has loaded its bundles, and the main thread, which has nothing else to do, then makes the change.
import { parentPort } from "node:worker_threads";

export const bundlesLoaded = "bundles loaded";

/** A run that ends sooner than this gains nothing, and would have to wait for the main thread. */
const delayMilliseconds = 25;

export function announceBundlesLoaded(): void {
  if (process.env.SITU_WRITE_CODE_CACHE === undefined) parentPort?.postMessage(bundlesLoaded);
}

export function tuneEngine(): void {
  // Later versions of V8 have other settings, and a middle tier that does this job.
  if (!process.versions.v8.startsWith("11.")) return;
  setTimeout((): void => {
    const { setFlagsFromString } = process.getBuiltinModule("node:v8");
    // Lisp never yields to the event loop, so a collection that is left to a task would run only to delay the exit.
    setFlagsFromString("--no-incremental-marking-task --no-minor-gc-task");
    setFlagsFromString("--interrupt-budget=250000 --always-sparkplug --no-baseline-batch-compilation");
  }, delayMilliseconds);
}
