// The size of the heap, on Node. Its modules are asked for by name, so that a bundle for a browser holds none of them.

function collectGarbage(): void {
  const { setFlagsFromString } = process.getBuiltinModule("node:v8");
  setFlagsFromString("--expose-gc");
  const collect: () => void = process.getBuiltinModule("node:vm").runInNewContext("gc");
  setFlagsFromString("--no-expose-gc");
  collect();
}

/** Whether what this thread still needs takes more than so many bytes. It collects garbage only if that decides. */
export function isHeapOver(bytes: number, counted: "objects" | "buffers too" = "objects"): boolean {
  const isOver = (): boolean => {
    const heap = process.getBuiltinModule("node:v8").getHeapStatistics();
    return heap.used_heap_size + (counted === "objects" ? 0 : heap.external_memory) > bytes;
  };
  if (!isOver()) return false;
  collectGarbage();
  // Buffers are freed beside the program, and the next collection waits for that.
  if (counted === "buffers too" && isOver()) collectGarbage();
  return isOver();
}
