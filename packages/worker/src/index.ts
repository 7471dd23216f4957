// What applications may rely on. Every name here keeps working in every later release.
export { createLispWorker } from "./create-lisp-worker.ts";
export {
  type CallOptions,
  type LispWorker,
  type LispWorkerOptions,
  MemoryLimitError,
  type WorkerLimits,
} from "./types.ts";
