// The function object of a generic function. Calls with one to three arguments and no eql specializers take a path
// that builds no array, and that does the work of an accessor method itself.
import type { LispFunction, Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { layoutOf } from "./classes.ts";
import type { CacheNode } from "./dispatch-cache.ts";
import { Instance } from "./model.ts";

export interface Dispatcher {
  readonly image: Image;
  readonly cache: CacheNode;
  /** The number of arguments of the calls that may take the quick path, or -1. */
  readonly quickArity: number;
  /** Bit n is set if the cache has a level for argument n. */
  readonly quickMask: number;
  /** Makes any call, and fills the cache. */
  invoke(args: Value[]): Value;
}

function descend(image: Image, node: CacheNode | undefined, argument: Value): CacheNode | undefined {
  return node?.child(argument instanceof Instance ? argument.layout : layoutOf(image, argument));
}

function callWithOne(dispatcher: Dispatcher, a: Value): Value {
  const { image, cache } = dispatcher;
  const leaf = dispatcher.quickMask === 0 ? cache : descend(image, cache, a);
  if (leaf?.run === undefined) return dispatcher.invoke([a]);
  const value = leaf.slotIndex >= 0 && a instanceof Instance ? a.slots[leaf.slotIndex] : undefined;
  if (value === undefined) return leaf.run(a);
  image.valueCount = 1;
  return value;
}

function callWithTwo(dispatcher: Dispatcher, a: Value, b: Value): Value {
  const { image, quickMask } = dispatcher;
  let node: CacheNode | undefined = dispatcher.cache;
  if (quickMask & 1) node = descend(image, node, a);
  if (quickMask & 2) node = descend(image, node, b);
  if (node?.run === undefined) return dispatcher.invoke([a, b]);
  if (node.slotIndex < 0 || !(b instanceof Instance)) return node.run(a, b);
  b.slots[node.slotIndex] = a;
  image.valueCount = 1;
  return a;
}

function callWithThree(dispatcher: Dispatcher, a: Value, b: Value, c: Value): Value {
  const { image, quickMask } = dispatcher;
  let node: CacheNode | undefined = dispatcher.cache;
  if (quickMask & 1) node = descend(image, node, a);
  if (quickMask & 2) node = descend(image, node, b);
  if (quickMask & 4) node = descend(image, node, c);
  return node?.run === undefined ? dispatcher.invoke([a, b, c]) : node.run(a, b, c);
}

export function entryPoint(dispatcher: Dispatcher): LispFunction {
  const general = (...args: Value[]): Value => dispatcher.invoke(args);
  // The engine allocates no array for a rest parameter that is only indexed and spread.
  return (...args: Value[]): Value => {
    const count = args.length;
    if (count !== dispatcher.quickArity) return general(...args);
    if (count === 1) return callWithOne(dispatcher, args[0]);
    if (count === 2) return callWithTwo(dispatcher, args[0], args[1]);
    return callWithThree(dispatcher, args[0], args[1], args[2]);
  };
}
