// The application's hold on one worker: it starts the thread, aborts calls, and ends it all.
import { describeException, expectString } from "@situ-lisp/api/internal";
import { ApplicationSide, type Job } from "./bridge/application-side.ts";
import { makeMailbox } from "./bridge/mailbox.ts";
import type { Copied } from "./bridge/parcels.ts";
import { alarms, type Output } from "./bridge/protocol.ts";
import { startThread, type Thread } from "./threads.ts";
import { type LispWorkerOptions, MemoryLimitError } from "./types.ts";

/** How long the cleanups of an aborted call may take, waits included. After that they are aborted in their turn. */
const graceMilliseconds = 1000;

const streams: readonly Output["stream"][] = ["output", "errorOutput"];

export class Connection {
  private readonly thread: Thread;
  private readonly bridge: ApplicationSide;
  private readonly alarm: Int32Array;
  /** The jobs that have been rejected and are still unwinding, each with the timer of its cleanups. */
  private readonly unwinding = new Map<Job, ReturnType<typeof setTimeout>>();
  private termination: Promise<unknown> | undefined = undefined;

  constructor(private readonly options: LispWorkerOptions) {
    const { dialect, files, environment, limits: { megabytes, ...limits } = {}, tier, javascript } = options;
    const fullHeap = (): void => void this.end(new MemoryLimitError(megabytes));
    this.thread = startThread(dialect?.name === "emacs-lisp", megabytes, {
      message: (message) => (typeof message === "string" ? this.bridge.receive(message) : this.write(message)),
      failure: (cause) => this.end(new Error(`The Lisp worker has failed: ${describeException(cause)}`, { cause })),
      fullHeap,
    });
    const mailbox = makeMailbox();
    this.alarm = new Int32Array(new SharedArrayBuffer(4));
    const writer = (stream: Output["stream"]) => (text: unknown) =>
      void options[stream]?.(expectString(text, "output"));
    this.bridge = new ApplicationSide(
      {
        mailbox,
        alarm: this.alarm,
        post: this.thread.post,
        operations: { output: writer("output"), errorOutput: writer("errorOutput") },
        context: this.thread.context,
        // A call that waits counts too: the timer of `AbortSignal.timeout` would not keep the process alive for it.
        noteRunning: () => this.thread.keepProcessAlive(this.bridge.running.length > 0),
        // This thread could not learn of the other's death now, so that one must not run into the engine's limit.
        whileBlocked: () => Atomics.compareExchange(this.alarm, 0, alarms.none, alarms.checkHeap),
        noteFinished: (job: Job) => this.noteUnwound(job),
        noteFullHeap: fullHeap,
      },
      true,
    );
    const heard = streams.filter((stream) => options[stream] !== undefined);
    const data = { files, environment: { ...environment }, limits, tier, javascript };
    this.thread.post({ mailbox, alarm: this.alarm, megabytes, options: data, streams: heard });
    this.call("start", [options.input], "nothing").catch((reason: unknown) => this.end(reason));
  }

  call(operation: string, args: readonly unknown[], copied: Copied, signal?: AbortSignal): Promise<unknown> {
    return new Promise((resolve, reject): void => {
      signal?.throwIfAborted();
      const abort = (): void => this.abort(job, signal?.reason);
      const settling =
        (settle: (outcome: unknown) => void) =>
        (outcome: unknown): void => {
          signal?.removeEventListener("abort", abort);
          settle(outcome);
        };
      const job: Job = {
        operation,
        parcel: this.bridge.pack(args, copied),
        resolve: settling(resolve),
        reject: settling(reject),
      };
      signal?.addEventListener("abort", abort);
      this.bridge.submit(job);
    });
  }

  async end(reason: unknown): Promise<void> {
    this.bridge.end(reason);
    for (const timer of this.unwinding.values()) clearTimeout(timer);
    this.termination ??= this.thread.terminate();
    await this.termination;
  }

  /** Lisp has gone on, so an exception of the listener's cannot be signalled where the text was written. */
  private write({ stream, text }: Output): void {
    try {
      if (this.termination === undefined) this.options[stream]?.(text);
    } catch (thrown: unknown) {
      const job = this.bridge.running.at(-1);
      if (job !== undefined && !this.unwinding.has(job)) this.abort(job, thrown);
    }
  }

  private abort(job: Job, reason: unknown, alarm: number = alarms.abort): void {
    if (!this.bridge.cancel(job, reason)) return;
    if (alarm === alarms.abort)
      this.unwinding.set(
        job,
        setTimeout(() => this.abort(job, reason, alarms.insist), graceMilliseconds),
      );
    Atomics.store(this.alarm, 0, alarm);
    this.bridge.interrupt();
  }

  /** The job may have ended before Lisp saw the alarm, which must not stop the next one. */
  private noteUnwound(job: Job): void {
    clearTimeout(this.unwinding.get(job));
    if (this.unwinding.delete(job) && this.unwinding.size === 0) Atomics.store(this.alarm, 0, alarms.none);
  }
}
