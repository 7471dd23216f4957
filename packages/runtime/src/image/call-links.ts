// Calls by name from translated code. A Lisp function has to count its arguments and look for its keywords, which takes
// V8's baseline code several times as long as the call itself. A call site knows both. So the sites that call one name
// in one way share a link, which holds code for just that way while the function is hot.
import type { LispFunction, LispSymbol, Value } from "@situ-lisp/reader";

/** Code that does not check its operands. It takes first the mark of tiers/unwinding.ts. */
export type Body = (mark: unknown, ...operands: (Value | undefined)[]) => Value;

/** For each argument of a call, the keyword that it is sure to be, if any. */
export type CallShape = readonly (LispSymbol | undefined)[];

/** Gives the body that takes the arguments of such a call. Nothing if the call must be checked. */
export type Linker = (shape: CallShape) => Body | undefined;

export interface CallLink {
  readonly shape: CallShape;
  body: Body | undefined;
}

/** The part of a cell that calls go through. */
export interface CallTarget {
  entry: LispFunction;
  linker: Linker | undefined;
  links: readonly CallLink[];
}

export const noLinks: readonly CallLink[] = [];

export function isSameShape(a: CallShape, b: CallShape): boolean {
  return a.length === b.length && a.every((keyword, index: number) => keyword === b[index]);
}

export function callLink(target: CallTarget, shape: CallShape): CallLink {
  const known = target.links.find((link: CallLink) => isSameShape(link.shape, shape));
  if (known !== undefined) return known;
  const link: CallLink = { shape, body: target.linker?.(shape) };
  target.links = [...target.links, link];
  return link;
}

/** Sends the calls of a name to an entry, and those that have links to what the linker gives. */
export function redirectCalls(target: CallTarget, entry: LispFunction, linker?: Linker): void {
  target.entry = entry;
  target.linker = linker;
  // The linker may run out of stack, and must not leave a link to the former definition.
  for (const link of target.links) link.body = undefined;
  if (linker !== undefined) for (const link of target.links) link.body = linker(link.shape);
}
