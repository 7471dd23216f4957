// The server's end of one worker.
import type { Exchanges } from "../messages.ts";
import type { Platform, WorkerProcess } from "../platform.ts";

/** Its message completes "The analysis stopped: ...". */
export class WorkerDeath extends Error {}

/** Lisp's own time limit is for each form. This one is for what that cannot interrupt. */
const secondsFor: Readonly<Record<keyof Exchanges, number>> = {
  open: 900,
  check: 900,
  advance: 300,
  analyse: 120,
  expand: 120,
  packages: 60,
  close: 60,
};

function causeOf(lastWords: string): string {
  if (/heap|out of memory|allocation|invalid (array|size)/i.test(lastWords)) return "the heap is exhausted";
  return lastWords.trim().split("\n").at(-1) || "its process has ended";
}

/** It takes one request at a time. Once it has died, every request fails. */
export class WorkerClient {
  private readonly process: WorkerProcess;
  private waiting: { resolve(line: string): void; reject(death: WorkerDeath): void } | undefined = undefined;
  private death: WorkerDeath | undefined = undefined;

  constructor(platform: Platform) {
    this.process = platform.startWorker({
      line: (text) => this.waiting?.resolve(text),
      exit: (words) => this.stop(causeOf(words)),
    });
  }

  get isAlive(): boolean {
    return this.death === undefined;
  }

  async ask<Kind extends keyof Exchanges>(kind: Kind, request: Exchanges[Kind][0]): Promise<Exchanges[Kind][1]> {
    if (this.death !== undefined) throw this.death;
    const timer = setTimeout(() => this.stop(`it took more than ${secondsFor[kind]} seconds`), secondsFor[kind] * 1000);
    try {
      const answer = new Promise<string>((resolve, reject): void => {
        this.waiting = { resolve, reject };
      });
      this.process.send(JSON.stringify({ kind, ...request }));
      return JSON.parse(await answer);
    } finally {
      clearTimeout(timer);
      this.waiting = undefined;
    }
  }

  stop(cause: string = "it is no longer wanted"): void {
    this.death ??= new WorkerDeath(cause);
    this.process.kill();
    this.waiting?.reject(this.death);
  }
}
