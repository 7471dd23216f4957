import type { Value } from "@situ-lisp/reader";
import { Cons, GeneralVector } from "@situ-lisp/reader/internal";
import { Structure } from "@situ-lisp/runtime/internal";

function partsOf(object: Value): readonly Value[] | undefined {
  if (object instanceof Cons) return [object.cdr, object.car];
  if (object instanceof GeneralVector) return object.items;
  if (!(object instanceof Structure)) return undefined;
  return Array.from({ length: object.layout.slotCount }, (_, index: number) => object.get(index));
}

/** Whether a list, simple vector or structure holds itself. Parts that are only shared do not count. */
export function isCircular(root: Value): boolean {
  const states = new Map<Value, "open" | "closed">();
  // An object is on the stack twice: to be opened, and under its parts, to be closed.
  const stack: [object: Value, closing: boolean][] = [[root, false]];
  for (let top = stack.pop(); top !== undefined; top = stack.pop()) {
    const [object, closing] = top;
    if (closing) states.set(object, "closed");
    if (states.get(object) === "open") return true;
    const parts = states.has(object) ? undefined : partsOf(object);
    if (parts === undefined) continue;
    states.set(object, "open");
    stack.push([object, true]);
    for (const part of parts) if (typeof part === "object") stack.push([part, false]);
  }
  return false;
}
