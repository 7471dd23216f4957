import { type Fault, showFault, type Value } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { unhandledError } from "../evaluation/unhandled-error.ts";

export type Handler = readonly [type: Value, handle: (condition: Value) => void];

export function withHandlers<Result>(_image: Image, _handlers: readonly Handler[], body: () => Result): Result {
  return body();
}

export function signalFault(image: Image, fault: Fault): never {
  throw unhandledError(image, fault.type, fault.type, showFault(fault));
}
