// What runs in a worker's thread: the image that `createLisp` would make, with the bridge for its application.
import type { Dialect, Lisp, LispOptions } from "@situ-lisp/api";
import { embed, isFunction } from "@situ-lisp/api/internal";
import {
  clearWeakReferences,
  Escape,
  heapInUse,
  type Image,
  isHeapOver,
  usableHeap,
} from "@situ-lisp/runtime/internal";
import { LispSide } from "./bridge/lisp-side.ts";
import { alarms, type Output } from "./bridge/protocol.ts";
import { isNode, type Setup } from "./setup.ts";

interface Port {
  postMessage(message: string | Output): void;
  onmessage: (event: { readonly data: Setup | string }) => void;
}

const megabyte = 2 ** 20;
const fuelPerHeapCheck = 64;
const millisecondsPerHeapCheck = 1;

/** Returns what checks the heap. The image's own code and the garbage do not count. */
function limitHeap(image: Image, megabytes: number, overflow: () => void): () => void {
  const limit = Math.min(heapInUse("buffers too") + megabytes * megabyte, usableHeap());
  let due = 0;
  // The slack keeps a heap that is nearly full from being collected at every check.
  const check = (): void => {
    if (isHeapOver(limit, "buffers too", (megabytes * megabyte) / 4)) overflow();
    due = performance.now() + millisecondsPerHeapCheck;
  };
  const { watchdog } = image;
  image.watchdog = (): void => {
    image.fuel = fuelPerHeapCheck;
    if (performance.now() > due) check();
    watchdog?.();
  };
  return check;
}

function makeBridge(dialect: Dialect | undefined, setup: Setup, port: Port): LispSide {
  const { mailbox, alarm, megabytes } = setup;
  let started: ReturnType<typeof embed> | undefined;
  let checkHeap = (): void => undefined;

  // An alarm that insists stays set, so that each cleanup is stopped in its turn.
  const heedAlarm = (): void => {
    const cause = Atomics.load(alarm, 0);
    if (cause !== alarms.insist) Atomics.compareExchange(alarm, 0, cause, alarms.none);
    if (cause > alarms.none) throw new Escape("The call was aborted.");
    if (cause === alarms.checkHeap && isHeapOver(usableHeap())) bridge.reportFullHeap();
  };

  const start = (input: unknown): void => {
    const writers = setup.streams.map((stream) => [stream, (text: string) => bridge.write(stream, text)]);
    const options: LispOptions = { ...setup.options, ...Object.fromEntries(writers), dialect, input };
    started = embed(options, bridge);
    started.image.alarm = alarm;
    started.image.onAlarm = heedAlarm;
    if (megabytes !== undefined) checkHeap = limitHeap(started.image, megabytes, () => bridge.reportFullHeap());
  };

  const callMethod = (lisp: Lisp | undefined, name: string, args: unknown[]): unknown => {
    const method: unknown = lisp && Reflect.get(lisp, name);
    const result = isFunction(method) ? method(...args) : undefined;
    checkHeap();
    return result;
  };

  const bridge: LispSide = new LispSide({
    mailbox,
    post: (message) => port.postMessage(message),
    perform: (operation, args) => (operation === "start" ? start(args[0]) : callMethod(started?.lisp, operation, args)),
    collectGarbage: isNode() ? clearWeakReferences : undefined,
    millisecondsLeft: () => started?.converter.boundary.deadline?.millisecondsLeft,
    unwind(): never {
      heedAlarm();
      const deadline = started?.converter.boundary.deadline;
      // A timer may go off a little early.
      if (deadline !== undefined && deadline.millisecondsLeft < 2) deadline.expire();
      throw new Escape("The call was aborted.");
    },
  });
  return bridge;
}

export function serve(dialect?: Dialect): void {
  const port: Port = Object(isNode() ? process.getBuiltinModule("node:worker_threads").parentPort : globalThis);
  let bridge: LispSide | undefined;
  port.onmessage = ({ data }): void => {
    if (typeof data === "string") bridge?.serve(data);
    else bridge = makeBridge(dialect, data, port);
  };
}
