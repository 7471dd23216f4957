// The size of the heap, on Node. Its modules are asked for by name, so that a bundle for a browser holds none of them.

type Counted = "objects" | "buffers too";

/** As much of Node as this file uses, since it is also checked without Node's types. */
declare const process: {
  getBuiltinModule(name: "node:v8"): {
    setFlagsFromString(flags: string): void;
    getHeapStatistics(): Record<"used_heap_size" | "external_memory" | "heap_size_limit", number>;
  };
  getBuiltinModule(name: "node:vm"): { runInNewContext(code: string, globals?: object, options?: object): unknown };
};

let collector: unknown;

function collectGarbage(): void {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  // The flag is the whole process's, so another thread may clear it in between.
  while (typeof collector !== "function") {
    setFlagsFromString("--expose-gc");
    collector = process.getBuiltinModule("node:vm").runInNewContext("globalThis.gc");
    setFlagsFromString("--no-expose-gc");
  }
  collector();
}

let nextCollection = 0;

/** Clears the weak references whose objects are garbage, unless that would take over a twentieth of the time. */
export function clearWeakReferences(): void {
  const start = performance.now();
  if (start < nextCollection) return;
  // A weak reference that has been used keeps its object until microtasks are run, which a blocked thread never does.
  process.getBuiltinModule("node:vm").runInNewContext("", {}, { microtaskMode: "afterEvaluate" });
  collectGarbage();
  nextCollection = start + 20 * (performance.now() - start);
}

/** In bytes, with the garbage. */
export function heapInUse(counted: Counted): number {
  const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
  return heap.used_heap_size + (counted === "objects" ? 0 : heap.external_memory);
}

/** V8 aborts the process if one large object takes the heap past its limit, so the last third is never used. */
export function usableHeap(): number {
  return (process.getBuiltinModule("node:v8").getHeapStatistics().heap_size_limit * 2) / 3;
}

/**
 * Whether what this thread still needs takes more than so many bytes. It collects garbage to find out, but only once
 * the heap has passed them by `slack`.
 */
export function isHeapOver(bytes: number, counted: Counted = "objects", slack: number = 0): boolean {
  if (heapInUse(counted) <= bytes + slack) return false;
  collectGarbage();
  // Buffers are freed beside the program, and the next collection waits for that.
  if (counted === "buffers too" && heapInUse(counted) > bytes) collectGarbage();
  return heapInUse(counted) > bytes;
}
