// The stack of handlers. It is searched before anything is unwound, so an error that none takes keeps its backtrace.
import { listItems, T, type Value } from "@situ-lisp/reader";
import { Cons, Fault, isStackOverflow } from "@situ-lisp/reader/internal";
import {
  type Activity,
  currentActivity,
  demandHeadroom,
  type Image,
  imageState,
  type UnhandledError,
  unhandledError,
} from "@situ-lisp/runtime/internal";
import { error } from "../support/errors.ts";
import { conditionsOf, errorMessage } from "./messages.ts";
import { errorOfFault } from "./translation.ts";

/** The handlers of one `condition-case`. It throws itself, once it holds an error and the index of its clause. */
export class Caught {
  index = 0;
  error: Cons = new Cons(T, T);
  /** What was going on where the error was signalled. */
  activity: Activity | undefined = undefined;

  constructor(
    /** For each clause, a condition name or a list of them. */
    readonly clauses: Value,
    readonly outer: Caught | undefined,
  ) {}
}

const active = imageState((): { innermost: Caught | undefined } => ({ innermost: undefined }));

/** An interactive debugger, which leaves by throwing. If it returns, the error is unhandled. */
export const debuggerState = imageState((): { debug?: (error: UnhandledError) => void } => ({}));

/** Runs `body` out of sight of the handlers in force. */
export function withoutHandlers<Result>(image: Image, body: () => Result): Result {
  const state = active(image);
  const { innermost } = state;
  state.innermost = undefined;
  try {
    return body();
  } finally {
    state.innermost = innermost;
  }
}

export function signalFault(image: Image, fault: Fault): never {
  const signalled = errorOfFault(image, fault);
  const conditions = [T, ...conditionsOf(image, signalled.car)];
  const handles = (clause: Value): boolean =>
    (clause instanceof Cons ? listItems(clause) : [clause]).some((name: Value) => conditions.includes(name));
  for (let handler = active(image).innermost; handler !== undefined; handler = handler.outer) {
    handler.index = listItems(handler.clauses).findIndex(handles);
    if (handler.index < 0) continue;
    handler.error = signalled;
    handler.activity = currentActivity(image);
    throw handler;
  }
  const unhandled = unhandledError(image, signalled, signalled.car, errorMessage(image, signalled));
  debuggerState(image).debug?.(unhandled);
  throw unhandled;
}

/** Signals what no library function could: a fault of TypeScript code, or a stack overflow. */
function recover(image: Image, thrown: unknown): never {
  if (!isStackOverflow(thrown)) image.recover(thrown);
  demandHeadroom();
  return signalFault(image, error`Lisp nesting exceeds ‘max-lisp-eval-depth’`);
}

/** Runs `body`, but leaves it as soon as it signals an error that one of the clauses, as in `condition-case`, names. */
export function catchErrors<Result>(image: Image, clauses: Value, body: () => Result): Result | Caught {
  const state = active(image);
  const handler = new Caught(clauses, state.innermost);
  state.innermost = handler;
  try {
    return body();
  } catch (thrown: unknown) {
    if (thrown === handler) return handler;
    if (!(thrown instanceof Fault || thrown instanceof Error)) throw thrown;
    try {
      return recover(image, thrown);
    } catch (exit: unknown) {
      if (exit === handler) return handler;
      throw exit;
    }
  } finally {
    state.innermost = handler.outer;
  }
}

/** Runs TypeScript code that works on an image, so that its faults and a stack overflow become Lisp errors. */
export function runInImage<Result>(image: Image, body: () => Result): Result {
  const state = active(image);
  const outer = state.innermost;
  // A host that calls back into Lisp sees the errors of that call first.
  state.innermost = undefined;
  try {
    return image.enter(body);
  } catch (thrown: unknown) {
    return recover(image, thrown);
  } finally {
    state.innermost = outer;
  }
}

/** Signals the faults of `body`, to the handlers in force. */
export function signallingFaults<Result>(image: Image, body: () => Result): Result {
  try {
    return body();
  } catch (thrown: unknown) {
    return recover(image, thrown);
  }
}
