import type { Jump } from "./analyse-closures.ts";

/**
 * The loops of a tagbody: for each segment that is jumped back to, the last segment of its loop. The loops nest.
 * Nothing if some jump enters a loop in the middle, which blocks and loops cannot express.
 */
export function findLoops(segmentCount: number, jumps: readonly Jump[]): ReadonlyMap<number, number> | undefined {
  const ends = new Map<number, number>();
  for (const { from, to } of jumps) if (from >= to) ends.set(to, Math.max(from, ends.get(to) ?? from));
  for (const head of [...ends.keys()].sort((a: number, b: number) => b - a)) {
    let end = ends.get(head) ?? head;
    for (let inner = head + 1; inner <= end; inner++) {
      inner = ends.get(inner) ?? inner;
      end = Math.max(end, inner);
    }
    ends.set(head, end);
  }
  const enclosingHead: number[] = [];
  const open: number[] = [];
  for (let segment = 0; segment < segmentCount; segment++) {
    while (open.length > 0 && (ends.get(open[open.length - 1]) ?? 0) < segment) open.pop();
    enclosingHead.push(open.at(-1) ?? 0);
    if (ends.has(segment)) open.push(segment);
  }
  return jumps.every(({ from, to }: Jump) => from >= enclosingHead[to]) ? ends : undefined;
}
