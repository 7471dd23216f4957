// The code by which a translated function reads or writes a local slot itself, in place of calling an accessor.
import type { Case, Input, Site } from "@situ-lisp/runtime/internal";
import { slotField } from "./model.ts";

/** Past this many, the call is no slower than the row of tests. */
export const mostInlineLayouts = 4;

/** Where instances of one layout have the slot. */
export interface SlotPlace {
  readonly layout: object;
  readonly slotIndex: number;
}

/** `args` are an instance, or a new value and an instance. `isCurrent` is code, and finds the layout in `t`. */
export function slotCases(
  { refer }: Site,
  places: readonly SlotPlace[],
  args: readonly Input[],
  isCurrent: string,
): Case[] {
  const instance = args[args.length - 1].tagged;
  const indices = places.length > mostInlineLayouts ? [] : new Set(places.map(({ slotIndex }) => slotIndex));
  return [...indices].map((index: number): Case => {
    const tests = places.filter(({ slotIndex }) => slotIndex === index).map(({ layout }) => `t === ${refer(layout)}`);
    const guard = `(t = ${instance}.layout, ${tests.join(" || ")}) && ${isCurrent}`;
    const slot = `${instance}.${slotField(index)}`;
    return args.length === 1
      ? [`${guard} && (t = ${slot}) !== undefined`, "t"]
      : [guard, `(${slot} = ${args[0].tagged})`];
  });
}
