// `(require :js)` in the command. The objects are in the main thread, where Node's event loop runs while Lisp waits.
import { MessageChannel, parentPort } from "node:worker_threads";
import { Converter, installJavaScriptPackage } from "@situ-lisp/api/internal";
import { commonLisp, debuggerState, offerModule } from "@situ-lisp/common-lisp/internal";
import { clearWeakReferences, ExitRequest, type Image } from "@situ-lisp/runtime/internal";
import { LispSide, makeMailbox } from "@situ-lisp/worker/internal";
import { mainThread, Termination } from "../supervision/supervised.ts";
import type { JavaScriptLink } from "./link.ts";

function install(image: Image): void {
  const { port1, port2 } = new MessageChannel();
  const link: JavaScriptLink = { mailbox: makeMailbox(), port: port2 };
  const converter = new Converter(commonLisp, image, undefined);
  /** An exit that began in a callback, and that JavaScript must not be able to stop. */
  let exit: unknown;
  const bridge = new LispSide({
    mailbox: link.mailbox,
    post: (message) => port1.postMessage(message),
    collectGarbage: clearWeakReferences,
    isFinal(thrown: unknown): boolean {
      const origin = converter.boundary.originOf(thrown);
      exit = origin instanceof Termination || origin instanceof ExitRequest ? origin : undefined;
      return exit !== undefined;
    },
    unwind(): never {
      const leaving = exit;
      exit = undefined;
      if (leaving !== undefined) throw leaving;
      image.poll();
      throw new Error("The wait for JavaScript was interrupted.");
    },
  });
  installJavaScriptPackage(image, converter, {
    noteCallback: (callback) => bridge.noteCallback(callback),
    perform(operation, ...args): unknown {
      // JavaScript writes to the same descriptors.
      image.host.flush();
      return bridge.perform(operation, ...args);
    },
  });
  parentPort?.postMessage(link, [port2]);
  mainThread.isBlocked = () => bridge.isAwaited;
  // The debugger needs the terminal, which a blocked thread cannot serve. The error is signalled again further out.
  const state = debuggerState(image);
  const { debug } = state;
  if (debug !== undefined) state.debug = (error) => (bridge.isAwaited ? undefined : debug(error));
}

export function offerJavaScript(image: Image): void {
  if (image.dialect.name === commonLisp.name) offerModule(image, "js", () => install(image));
}
