// A function that a dialect makes at run time, such as the accessor of a slot, can have its callers do its work on the
// spot for the arguments that it has met. V8 would get as far by inlining it, but only after optimising both.
import type { LispFunction } from "@situ-lisp/reader";
import { type Cell, imageState } from "../../image/image.ts";
import type { Input } from "./input.ts";
import { type Case, type Operator, type Site, tagged } from "./operator.ts";

/**
 * The fast paths for a call with these arguments. Each gives one tagged value, and its guard has no effect. For a call by
 * name, the guard must also notice when the cell gets another function.
 */
export type InlineCache = (site: Site, cell: Cell | undefined, args: readonly Input[]) => Case[];

export const inlineCaches = imageState(() => new WeakMap<LispFunction, InlineCache>());

/** `call` takes just the arguments. */
export function withInlineCache(
  call: Operator,
  cache: InlineCache,
  cell: Cell | undefined,
  wantsValues: boolean,
): Operator {
  return {
    ...call,
    lower(site, ...args) {
      const cached = cache(site, cell, args).map(
        ([guard, code]): Case => [guard, wantsValues ? `(image.valueCount = 1, ${code})` : code],
      );
      return tagged(...cached, ...(call.lower(site, ...args)?.cases ?? []));
    },
  };
}
