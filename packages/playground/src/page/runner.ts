import type { Report, Request } from "../report.ts";
import LispWorker from "./worker.ts?worker&inline";

/** Keeps one worker. Lisp never returns to its event loop, so the one way to stop it is to replace the worker. */
export class Runner {
  private worker: Worker;
  private busy = false;

  constructor(
    private readonly receive: (report: Report) => void,
    private readonly crashed: (message: string) => void,
  ) {
    this.worker = this.startWorker();
  }

  get isBusy(): boolean {
    return this.busy;
  }

  run(request: Request): void {
    this.stop();
    this.busy = true;
    this.worker.postMessage(request);
  }

  stop(): void {
    if (!this.busy) return;
    this.busy = false;
    this.worker.terminate();
    this.worker = this.startWorker();
  }

  private startWorker(): Worker {
    const worker = new LispWorker();
    worker.addEventListener("message", ({ data }: MessageEvent<Report>): void => {
      if (worker !== this.worker) return;
      if (data.kind === "finished") this.busy = false;
      this.receive(data);
    });
    worker.addEventListener("error", ({ message }: ErrorEvent): void => {
      if (worker !== this.worker) return;
      this.stop();
      this.crashed(message);
    });
    return worker;
  }
}
