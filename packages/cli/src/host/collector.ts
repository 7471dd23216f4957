// Garbage collection on request, without leaving the turn of the event loop in which Lisp runs.
import type { Collector } from "@situ-lisp/runtime/internal";

let emptyTurn: (() => void) | undefined;
let collect: (() => void) | undefined;

export const nodeCollector: Collector = {
  /** The engine keeps the target of a weak reference until a queue of microtasks has run. Any queue will do. */
  release(): void {
    if (emptyTurn === undefined) {
      const vm = process.getBuiltinModule("node:vm");
      const [context, script] = [vm.createContext({}, { microtaskMode: "afterEvaluate" }), new vm.Script("")];
      emptyTurn = () => script.runInContext(context);
    }
    emptyTurn();
  },

  collect(): void {
    if (collect === undefined) {
      process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
      collect = process.getBuiltinModule("node:vm").runInNewContext("gc");
    }
    this.release();
    collect?.();
  },
};
