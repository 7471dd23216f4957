// The ways into a generic function. When no method specializes past the fifth argument, a call finds its effective
// method without building an array, and the work of an accessor method is done on the spot. There is an entry point
// for each small number of arguments, so that the engine can open it up in the caller. Each passes its receiver on,
// since that says what a translated method may return.
// biome-ignore-all lint/complexity/noArguments: a rest parameter would allocate on every call.
import type { LispFunction, Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import type { LayoutFinder } from "./classes.ts";
import type { CacheNode } from "./dispatch-cache.ts";
import { Instance } from "./model.ts";

export const quickPositions = 5;

export interface Dispatcher {
  readonly image: Image;
  readonly layouts: LayoutFinder;
  /** The cache, when the entry points may use it. */
  readonly quickCache: CacheNode | undefined;
  /** Bit n is set if the cache has a level for argument n. */
  readonly levels: number;
  readonly fewestArguments: number;
  readonly mostArguments: number;
  /** Counts down the calls through these entry points. At zero it calls `heated`. */
  callsUntilHot: number;
  /** Bit n is set if there has been a call with n arguments. Larger numbers wrap round, which is harmless. */
  argumentCounts: number;
  heated(): void;
  /** Makes any call, and fills the cache. */
  invoke(args: Value[]): Value;
}

function descend(dispatcher: Dispatcher, node: CacheNode | undefined, argument: Value): CacheNode | undefined {
  return node?.branch(argument).child(argument instanceof Instance ? argument.layout : dispatcher.layouts.of(argument));
}

/** Takes any number of arguments, whatever becomes of the generic function's lambda list. */
export function generalEntryPoint(dispatcher: Dispatcher): LispFunction {
  const miss = (...args: Value[]): Value => dispatcher.invoke(args);
  return function (this: unknown, a: Value, b: Value, c: Value, d: Value, e: Value): Value {
    if (--dispatcher.callsUntilHot === 0) dispatcher.heated();
    dispatcher.argumentCounts |= 1 << (arguments.length & 15);
    const { levels, fewestArguments, mostArguments } = dispatcher;
    let node =
      arguments.length >= fewestArguments && arguments.length <= mostArguments ? dispatcher.quickCache : undefined;
    if (levels & 1) node = descend(dispatcher, node, a);
    if (levels & 2) node = descend(dispatcher, node, b);
    if (levels & 4) node = descend(dispatcher, node, c);
    if (levels & 8) node = descend(dispatcher, node, d);
    if (levels & 16) node = descend(dispatcher, node, e);
    return Reflect.apply(node?.run?.translation ?? node?.run ?? miss, this, arguments);
  };
}

function unaryEntryPoint(dispatcher: Dispatcher, general: LispFunction): LispFunction {
  const { image } = dispatcher;
  return function (this: unknown, a: Value): Value {
    if (--dispatcher.callsUntilHot === 0) dispatcher.heated();
    const leaf = arguments.length === 1 ? descend(dispatcher, dispatcher.quickCache, a) : undefined;
    if (leaf?.run === undefined) return Reflect.apply(general, this, arguments);
    const value = leaf.slotIndex >= 0 && a instanceof Instance ? a.get(leaf.slotIndex) : undefined;
    if (value === undefined) return (leaf.run.translation ?? leaf.run).call(this, a);
    image.valueCount = 1;
    return value;
  };
}

function binaryEntryPoint(dispatcher: Dispatcher, general: LispFunction): LispFunction {
  const { image, levels } = dispatcher;
  return function (this: unknown, a: Value, b: Value): Value {
    if (--dispatcher.callsUntilHot === 0) dispatcher.heated();
    let node = arguments.length === 2 ? dispatcher.quickCache : undefined;
    if (levels & 1) node = descend(dispatcher, node, a);
    if (levels & 2) node = descend(dispatcher, node, b);
    if (node?.run === undefined) return Reflect.apply(general, this, arguments);
    if (node.slotIndex < 0 || !(b instanceof Instance)) return (node.run.translation ?? node.run).call(this, a, b);
    b.set(node.slotIndex, a);
    image.valueCount = 1;
    return a;
  };
}

/** The quickest way in while the methods stay as they are. Only calls by name use it, so it can be taken back. */
export function specialEntryPoint(dispatcher: Dispatcher, general: LispFunction): LispFunction {
  const { fewestArguments, mostArguments, levels } = dispatcher;
  if (fewestArguments !== mostArguments) return general;
  if (mostArguments === 1 && levels === 1) return unaryEntryPoint(dispatcher, general);
  return mostArguments === 2 ? binaryEntryPoint(dispatcher, general) : general;
}
