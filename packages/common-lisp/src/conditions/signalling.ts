// The stack of handlers, and the search through it (CLHS 9.1.4).
import { lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, errorOf, Fault, isStackOverflow, simpleError } from "@situ-lisp/reader/internal";
import {
  atOverflow,
  demandHeadroom,
  ExitPoint,
  exitTo,
  type Image,
  imageState,
  pending,
} from "@situ-lisp/runtime/internal";
import type { Instance } from "../objects/model.ts";
import { conditionIs, conditionOfFault } from "./condition-objects.ts";

export type Handler = readonly [type: Value, handle: (condition: Value) => void];

/** The handlers that one form established. */
interface Cluster {
  readonly outer: Cluster | undefined;
  /** Calls those that are for the condition, in order. It may give an exit for the signaller to make. */
  offer(image: Image, condition: Instance): ExitPoint | undefined;
}

const active = imageState((): { innermost: Cluster | undefined } => ({ innermost: undefined }));

const BREAK_ON_SIGNALS = symbol("*break-on-signals*");

/**
 * Signals what no library function could. The frames that overflowed the stack are gone by the time that is known,
 * so the condition is signalled from the innermost form with handlers that has room for them.
 */
function recover(image: Image, thrown: unknown): never {
  if (!isStackOverflow(thrown)) image.recover(thrown);
  demandHeadroom();
  const fault = errorOf("storage-condition")`The control stack is exhausted; a recursion may have no end.`;
  return atOverflow(image, thrown, () => signalFault(image, fault));
}

/** Runs `body` with handlers. They also see a Fault that it throws, and a stack overflow. */
export function withHandlers<Result>(image: Image, handlers: readonly Handler[], body: () => Result): Result {
  const offer = (_: Image, condition: Instance): undefined => {
    for (const [type, handle] of handlers) if (conditionIs(image, condition, type)) handle(condition);
  };
  return withCluster(image, { outer: active(image).innermost, offer }, body);
}

/** The cluster of `handler-bind`, which most often is never offered anything and so is made of what it is given. */
class BoundHandlers implements Cluster {
  constructor(
    readonly outer: Cluster | undefined,
    private readonly types: Value,
    private readonly designators: readonly Value[],
  ) {}

  offer(image: Image, condition: Instance): ExitPoint | undefined {
    for (let tail = this.types, index = 0; tail instanceof Cons; tail = tail.cdr, index++) {
      if (!conditionIs(image, condition, tail.car)) continue;
      const outcome = image.toFunction(this.designators[index]).call(true, condition);
      if (outcome === pending && image.pending instanceof ExitPoint) return image.pending;
    }
    return undefined;
  }
}

/** Like `withHandlers`, for a list of types and a function designator for each. */
export function bindHandlers<Result>(
  image: Image,
  types: Value,
  designators: readonly Value[],
  body: () => Result,
): Result {
  return withCluster(image, new BoundHandlers(active(image).innermost, types, designators), body);
}

function withCluster<Result>(image: Image, cluster: Cluster, body: () => Result): Result {
  const state = active(image);
  const { outer } = cluster;
  state.innermost = cluster;
  try {
    return body();
  } catch (thrown: unknown) {
    return recover(image, thrown);
  } finally {
    state.innermost = outer;
  }
}

/** Runs `body` out of sight of the handlers in force, as when the host calls back into Lisp. */
export function withoutHandlers<Result>(image: Image, body: () => Result): Result {
  const state = active(image);
  const outer = state.innermost;
  state.innermost = undefined;
  try {
    return withHandlers(image, [], body);
  } finally {
    state.innermost = outer;
  }
}

/** The cluster of `catchConditions`. An exit to its point leaves it with a condition and the index of its type. */
export class Catcher implements Cluster {
  index = 0;
  condition: Value = NIL;

  constructor(
    private readonly types: Value,
    readonly outer: Cluster | undefined,
    readonly point: ExitPoint,
  ) {}

  offer(image: Image, condition: Instance): ExitPoint | undefined {
    for (let tail = this.types, index = 0; tail instanceof Cons; tail = tail.cdr, index++) {
      if (!conditionIs(image, condition, tail.car)) continue;
      this.index = index;
      this.condition = condition;
      return this.point;
    }
    return undefined;
  }

  /** Anything that was thrown, but is not for this cluster, goes on its way. */
  receive(image: Image, thrown: unknown): Catcher {
    image.tailCalls = this.point.tailCalls;
    if (thrown === this.point) return this;
    if (!(thrown instanceof Fault || thrown instanceof Error)) throw thrown;
    try {
      return recover(image, thrown);
    } catch (exit: unknown) {
      if (exit === this.point) return this;
      throw exit;
    }
  }
}

/**
 * Runs `body`, but leaves it as soon as it signals a condition of a type in the list. It does not go through
 * `withHandlers`, so as to allocate little on entry and to rethrow nothing on exit. An exit to somewhere else may come
 * back as `pending`.
 */
export function catchConditions<Result>(image: Image, types: Value, body: () => Result): Result | Catcher {
  const state = active(image);
  const catcher = new Catcher(types, state.innermost, new ExitPoint(image.tailCalls));
  state.innermost = catcher;
  try {
    const result = body.call(true);
    return result === pending && image.pending === catcher.point ? catcher.receive(image, catcher.point) : result;
  } catch (thrown: unknown) {
    return catcher.receive(image, thrown);
  } finally {
    state.innermost = catcher.outer;
  }
}

function breakIfWanted(image: Image, condition: Instance): void {
  const type = image.value(BREAK_ON_SIGNALS);
  if (type === NIL) return;
  image.bind(BREAK_ON_SIGNALS, NIL, (): void => {
    if (conditionIs(image, condition, type))
      image.call("break", lisp`"~A~%This break is for *BREAK-ON-SIGNALS*."`, condition);
  });
}

/**
 * Gives the exit that a cluster wants made, or nothing if every handler declines. A handler runs with only the handlers
 * outside its own form in force.
 */
function offerCondition(image: Image, condition: Instance): ExitPoint | undefined {
  breakIfWanted(image, condition);
  const state = active(image);
  const { innermost } = state;
  try {
    for (let cluster = innermost; cluster !== undefined; cluster = cluster.outer) {
      state.innermost = cluster.outer;
      const exit = cluster.offer(image, condition);
      if (exit !== undefined) return exit;
    }
    return undefined;
  } finally {
    state.innermost = innermost;
  }
}

/** As `signal`, for an exiting function. */
export function passCondition(image: Image, condition: Instance): Value {
  const exit = offerCondition(image, condition);
  return exit === undefined ? NIL : exitTo(image, exit);
}

/** As `error`, but the exit that a handler wants is left to the caller. */
export function prepareErrorExit(image: Image, condition: Instance): ExitPoint {
  const exit = offerCondition(image, condition);
  if (exit !== undefined) return exit;
  image.call("invoke-debugger", condition);
  throw simpleError`INVOKE-DEBUGGER returned.`;
}

/** As `error`. */
export function signalError(image: Image, condition: Instance): never {
  throw prepareErrorExit(image, condition);
}

export function prepareFaultExit(image: Image, fault: Fault): ExitPoint {
  return prepareErrorExit(image, conditionOfFault(image, fault));
}

export function signalFault(image: Image, fault: Fault): never {
  throw prepareFaultExit(image, fault);
}
