import { MessageChannel, parentPort, receiveMessageOnPort } from "node:worker_threads";
import { StreamFailure } from "@situ-lisp/runtime/internal";
import { heedAlarm, mainThread } from "../supervision/supervised.ts";
import { type FromTerminal, flag, type Link, type ReadRequest, type Reply, type ToTerminal } from "./link.ts";

/** In milliseconds: how long a signal that ends the process may go unnoticed. */
const longestSleep = 250;

export interface Advisor {
  isComplete(text: string): boolean;
  completions(token: string): readonly string[];
}

/** The end of the link that is in Lisp's thread. Every call waits. */
export class TerminalClient {
  private readonly link: Link;

  constructor() {
    const { port1, port2 } = new MessageChannel();
    const flags = new Int32Array(new SharedArrayBuffer(8));
    this.link = { port: port1, flags };
    parentPort?.postMessage({ port: port2, flags } satisfies Link, [port2]);
    // The first message says that Ctrl-C no longer ends the process.
    Atomics.wait(flags, flag.sent, 0);
  }

  send(message: ToTerminal): void {
    this.link.port.postMessage(message);
  }

  /** Whether Ctrl-C was pressed since the last call. */
  takeInterrupt(): boolean {
    return Atomics.exchange(this.link.flags, flag.interrupt, 0) !== 0;
  }

  read(request: ReadRequest, advisor?: Advisor): Reply {
    if (mainThread.isBlocked()) throw new StreamFailure("input", "JavaScript is waiting for this callback");
    this.send(request);
    for (;;) {
      const message = this.receive();
      if (message.kind === "is-complete")
        this.send({ kind: "completeness", complete: advisor?.isComplete(message.text) ?? true });
      else if (message.kind === "complete")
        this.send({ kind: "completions", names: advisor?.completions(message.token) ?? [] });
      else return message;
    }
  }

  private receive(): FromTerminal {
    const { port, flags } = this.link;
    for (;;) {
      const seen = Atomics.load(flags, flag.sent);
      const received = receiveMessageOnPort(port);
      if (received !== undefined) return received.message;
      Atomics.wait(flags, flag.sent, seen, longestSleep);
      heedAlarm();
    }
  }
}
