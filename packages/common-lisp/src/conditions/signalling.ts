// The stack of handlers, and the search through it (CLHS 9.1.4).
import { errorOf, type Fault, lisp, NIL, simpleError, symbol, type Value } from "@situ-lisp/reader/internal";
import { type Image, imageState, isStackOverflow } from "@situ-lisp/runtime/internal";
import type { Instance } from "../objects/model.ts";
import { conditionIs, conditionOfFault } from "./condition-objects.ts";

export type Handler = readonly [type: Value, handle: (condition: Value) => void];

/** The handlers that one form established. */
interface Cluster {
  readonly handlers: readonly Handler[];
  readonly outer: Cluster | undefined;
}

const active = imageState((): { innermost: Cluster | undefined } => ({ innermost: undefined }));

const BREAK_ON_SIGNALS = symbol("*break-on-signals*");

/** How many small frames must fit on the stack for handlers to have room to run. */
const handlerHeadroom = 1000;

function descend(frames: number): number {
  return frames === 0 ? 0 : descend(frames - 1) + 1;
}

/**
 * Signals what no library function could. The frames that overflowed the stack are gone by the time that is known,
 * so the condition is signalled from the innermost form with handlers that has room for them.
 */
function recover(image: Image, thrown: unknown): never {
  if (!isStackOverflow(thrown)) image.recover(thrown);
  descend(handlerHeadroom);
  return signalFault(image, errorOf("storage-condition")`The control stack is exhausted; a recursion may have no end.`);
}

/** Runs `body` with handlers. They also see a Fault that it throws, and a stack overflow. */
export function withHandlers<Result>(image: Image, handlers: readonly Handler[], body: () => Result): Result {
  const state = active(image);
  const outer = state.innermost;
  state.innermost = { handlers, outer };
  try {
    return body();
  } catch (thrown: unknown) {
    return recover(image, thrown);
  } finally {
    state.innermost = outer;
  }
}

/** A condition that `catchConditions` has caught, with the index of the first type that it is of. */
export class Caught {
  constructor(
    readonly index: number,
    readonly condition: Value,
    /** Tells one call of `catchConditions` from another. */
    readonly catcher: readonly Handler[],
  ) {}
}

/** Runs `body`, but leaves it as soon as it signals a condition of one of the types. */
export function catchConditions<Result>(image: Image, types: readonly Value[], body: () => Result): Result | Caught {
  const handlers: readonly Handler[] = types.map((type: Value, index: number): Handler => {
    const leave = (condition: Value): never => {
      throw new Caught(index, condition, handlers);
    };
    return [type, leave];
  });
  try {
    return withHandlers(image, handlers, body);
  } catch (thrown: unknown) {
    if (thrown instanceof Caught && thrown.catcher === handlers) return thrown;
    throw thrown;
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

/** Returns if every handler declines. A handler runs with only the handlers outside its own form in force. */
export function signalCondition(image: Image, condition: Instance): void {
  breakIfWanted(image, condition);
  const state = active(image);
  const { innermost } = state;
  try {
    for (let cluster = innermost; cluster !== undefined; cluster = cluster.outer) {
      state.innermost = cluster.outer;
      for (const [type, handle] of cluster.handlers) if (conditionIs(image, condition, type)) handle(condition);
    }
  } finally {
    state.innermost = innermost;
  }
}

/** As `error`. */
export function signalError(image: Image, condition: Instance): never {
  signalCondition(image, condition);
  image.call("invoke-debugger", condition);
  throw simpleError`INVOKE-DEBUGGER returned.`;
}

export function signalFault(image: Image, fault: Fault): never {
  return signalError(image, conditionOfFault(image, fault));
}
