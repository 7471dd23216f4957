// The end of the bridge in the thread that holds the JavaScript objects. It also decides which call Lisp gets next.
//
// Lisp has one stack. A job that ran on top of a waiting one would see its special bindings, and keep it from going on.
// So jobs wait their turn, but for those that a waiting job may depend on, which would never get one:
//
// - a job that the host function being waited for has made, and
// - a callback that Lisp has given to JavaScript through the package JS.

import { LispHandle } from "@situ-lisp/api";
import { describeException, directOperations, foreignHandle, isFunction, isThenable } from "@situ-lisp/api/internal";
import { errorOfFailure } from "./failures.ts";
import { type Mailbox, put, sides, take } from "./mailbox.ts";
import { type Copied, pack } from "./parcels.ts";
import { alarms, type Description, type Header, type Parcel } from "./protocol.ts";
import { References } from "./references.ts";
import { RemoteHandle } from "./remote-handle.ts";

/** A call into Lisp. */
export interface Job {
  readonly operation: string;
  readonly parcel: Parcel<unknown>;
  resolve(value: unknown): void;
  reject(reason: unknown): void;
}

/** A call of Lisp's that has not been answered. */
export interface Wait {
  /** The jobs that are to run before the answer is given. Nothing once it has been. */
  jobs: Set<Job> | undefined;
  isPerforming: boolean;
  answer: { readonly header: Header; readonly parcel: Parcel<unknown> } | undefined;
  timer: ReturnType<typeof setTimeout> | undefined;
}

export interface ApplicationThread {
  readonly mailbox: Mailbox;
  readonly alarm: Int32Array;
  post(message: string): void;
  /** Operations beyond those of the package JS, or in their place. */
  readonly operations: Readonly<Record<string, (...args: unknown[]) => unknown>>;
  /** Follows a host function through its awaits, where the platform can. */
  readonly context?: { run<Result>(wait: Wait, body: () => Result): Result; getStore(): Wait | undefined } | undefined;
  /** Told whether Lisp is running, and so whether its thread is a reason for the process to go on. */
  noteRunning(isRunning: boolean): void;
  /** Called now and then while this thread is blocked. */
  whileBlocked(): void;
  /** Lisp has come to the end of a job. */
  noteFinished?(job: Job): void;
  noteFullHeap?(): void;
}

/** The operations whose promises are awaited, and how much of each one's result is copied. */
const awaited: readonly string[] = ["host", "await", "import"];
const copiedOf: Readonly<Record<string, Copied>> = { host: "arrays", contents: "data" };

const interrupted: Wait["answer"] = {
  header: { kind: "interrupted" },
  parcel: { items: [], containers: [], references: [] },
};

function takeFirst(jobs: Set<Job> | undefined): Job | undefined {
  const [first] = jobs ?? [];
  jobs?.delete(first);
  return first;
}

export class ApplicationSide {
  /** The open calls of the two sides, which alternate on Lisp's stack. */
  readonly running: Job[] = [];
  private readonly waits: Wait[] = [];
  private readonly queued = new Set<Job>();
  private readonly callbacks = new Set<Job>();
  /** The wait in which a Lisp function was last given to a host function. */
  private readonly lenders = new WeakMap<object, Wait>();
  private blockedCalls = 0;
  private ending: { readonly reason: unknown } | undefined = undefined;
  private readonly references = new References({
    describe: (value: unknown) => ({ kind: isFunction(value) ? "host" : "object" }),
    standIn: (description: Description, earlier: object | undefined) => this.standIn(description, earlier),
  });

  constructor(
    private readonly thread: ApplicationThread,
    private hasTurn: boolean,
  ) {}

  /** Copies the arguments as they are now. */
  pack(values: readonly unknown[], copied: Copied): Parcel<unknown> {
    const parcel = pack(values, copied);
    if (parcel.references.some((each) => each instanceof LispHandle && !this.references.isStandIn(each)))
      throw foreignHandle();
    return parcel;
  }

  submit(job: Job, jobs: Set<Job> = this.currentWait()?.jobs ?? this.queued): void {
    if (this.ending !== undefined) job.reject(this.ending.reason);
    else jobs.add(job);
    this.advance();
  }

  receive(text: string): void {
    if (this.ending !== undefined) return;
    this.hasTurn = true;
    const { header, values } = this.references.read(text);
    if (header.kind === "call") this.open(header.operation, values, header.milliseconds);
    else if (header.kind === "heap is full") this.thread.noteFullHeap?.();
    else this.finish(header, values);
    this.advance();
  }

  /** Rejects a job, with those that run on top of it. Returns whether Lisp has to be unwound for that. */
  cancel(job: Job, reason: unknown): boolean {
    job.reject(reason);
    const depth = this.running.indexOf(job);
    for (const jobs of [this.queued, ...this.waits.map((wait: Wait) => wait.jobs)]) jobs?.delete(job);
    if (depth < 0) return false;
    for (const above of this.running.slice(depth)) above.reject(reason);
    for (const wait of this.waits.slice(depth)) {
      for (const waiting of wait.jobs ?? []) waiting.reject(reason);
      wait.jobs?.clear();
      wait.answer = interrupted;
    }
    return true;
  }

  /** Ends the wait that Lisp is in, if it is in one: with an exception, or else by having it heed its alarm. */
  interrupt(failure?: { readonly thrown: unknown }): boolean {
    const wait = this.hasTurn ? this.waits.at(-1) : undefined;
    if (wait === undefined) return false;
    wait.answer = failure === undefined ? interrupted : this.failure(failure.thrown);
    this.advance();
    return true;
  }

  /** Rejects every job, now and from now on. */
  end(reason: unknown): void {
    this.ending ??= { reason };
    for (const { timer } of this.waits) clearTimeout(timer);
    const nested = this.waits.splice(0).flatMap(({ jobs }: Wait) => [...(jobs ?? [])]);
    for (const job of [...this.running.splice(0), ...nested, ...this.callbacks, ...this.queued]) job.reject(reason);
    for (const jobs of [this.callbacks, this.queued]) jobs.clear();
  }

  /** If it is this side's turn, gives Lisp the next thing that there is for it. */
  private advance(): void {
    const wait = this.waits.at(-1);
    if (!this.hasTurn || this.ending !== undefined || wait?.isPerforming) return;
    const job =
      takeFirst(wait?.jobs) ??
      (wait?.answer === undefined ? takeFirst(this.callbacks) : undefined) ??
      (wait === undefined ? takeFirst(this.queued) : undefined);
    if (job !== undefined) this.start(job);
    else if (wait?.answer !== undefined) {
      this.send(wait.answer.header, wait.answer.parcel);
      clearTimeout(wait.timer);
      wait.jobs = undefined;
      this.waits.pop();
    }
    this.thread.noteRunning(!this.hasTurn);
  }

  private start(job: Job): void {
    this.send({ kind: "call", operation: job.operation }, job.parcel);
    this.running.push(job);
  }

  private send(header: Header, parcel: Parcel<unknown>): void {
    const text = this.references.write(header, parcel, this.blockedCalls > 0);
    if (this.waits.length > 0) put(this.thread.mailbox, sides.lisp, text);
    else this.thread.post(text);
    this.hasTurn = false;
  }

  private finish(header: Header, [value, ...failure]: unknown[]): void {
    const [job, below] = [this.running.pop(), this.waits.at(-1)];
    if (job === undefined) return;
    this.thread.noteFinished?.(job);
    if (header.kind !== "threw") {
      job.resolve(value);
      return;
    }
    const error = errorOfFailure(failure);
    // Should a host function let it through, Lisp must know it for its own.
    this.references.alias(error, value);
    if (header.isFinal && below !== undefined) below.answer = interrupted;
    // An exit is no failure of the callback's, so its promise is left as it is, and not rejected for nobody to handle.
    if (!header.isFinal || this.blockedCalls > 0) job.reject(error);
  }

  private open(operation: string, args: unknown[], milliseconds: number | undefined): void {
    const wait: Wait = { jobs: new Set(), isPerforming: false, answer: undefined, timer: undefined };
    this.waits.push(wait);
    // The alarm may have been rung while this call was on its way.
    if (Atomics.load(this.thread.alarm, 0) > alarms.none) wait.answer = interrupted;
    else this.perform(wait, operation, args);
    if (wait.answer === undefined && milliseconds !== undefined && this.ending === undefined)
      wait.timer = setTimeout(() => this.settle(wait, () => interrupted), Math.min(milliseconds, 2 ** 31 - 1));
  }

  private perform(wait: Wait, operation: string, args: unknown[]): void {
    const returned = (value: unknown): Wait["answer"] => ({
      header: { kind: "returned" },
      parcel: this.pack([value], copiedOf[operation] ?? "nothing"),
    });
    wait.isPerforming = true;
    try {
      const result = this.carryOut(wait, operation, args);
      // Lisp may await a promise in its next call, and until then a rejection would count as unhandled.
      if (result instanceof Promise) result.catch(() => undefined);
      if (!(awaited.includes(operation) && isThenable(result))) wait.answer ??= returned(result);
      else if (this.blockedCalls > 0)
        throw new Error("A callback whose value JavaScript needs at once cannot wait for a promise.");
      else
        Promise.resolve(result).then(
          (value: unknown) => this.settle(wait, () => returned(value)),
          (reason: unknown) => this.settle(wait, () => this.failure(reason)),
        );
    } catch (thrown: unknown) {
      wait.answer ??= this.failure(thrown);
    } finally {
      wait.isPerforming = false;
    }
  }

  private carryOut(wait: Wait, operation: string, args: unknown[]): unknown {
    const { operations, context } = this.thread;
    if (operation === "await") return args[0];
    if (operation !== "host") return (operations[operation] ?? Reflect.get(directOperations, operation))(...args);
    for (const argument of args.slice(1)) if (isFunction(argument)) this.lenders.set(argument, wait);
    const call = (): unknown => directOperations.apply(args[0], ...args.slice(1));
    return context === undefined ? call() : context.run(wait, call);
  }

  private settle(wait: Wait, answer: () => Wait["answer"]): void {
    try {
      wait.answer ??= answer();
    } catch (thrown: unknown) {
      wait.answer = this.failure(thrown);
    }
    this.advance();
  }

  private failure(thrown: unknown): Wait["answer"] {
    return { header: { kind: "threw" }, parcel: pack([thrown, describeException(thrown)], "nothing") };
  }

  /** The wait on whose behalf the code that now runs was called. */
  private currentWait(): Wait | undefined {
    const top = this.waits.at(-1);
    return top?.isPerforming ? top : this.thread.context?.getStore();
  }

  private promise(operation: string, args: readonly unknown[], copied: Copied, jobs?: Set<Job>): Promise<unknown> {
    return new Promise((resolve, reject) =>
      this.submit({ operation, parcel: this.pack(args, copied), resolve, reject }, jobs),
    );
  }

  /** For JavaScript that Lisp has called, and that calls back before it returns. */
  private callBlocking(args: readonly unknown[]): unknown {
    const outcomes: (() => unknown)[] = [];
    const resolve = (value: unknown): number => outcomes.push(() => value);
    const reject = (reason: unknown): number =>
      outcomes.push((): never => {
        throw reason;
      });
    const job: Job = { operation: "apply", parcel: this.pack(args, "nothing"), resolve, reject };
    this.blockedCalls++;
    try {
      this.start(job);
      while (this.running.includes(job))
        this.receive(take(this.thread.mailbox, sides.application, () => this.thread.whileBlocked()));
    } finally {
      this.blockedCalls--;
    }
    return outcomes[0]();
  }

  private standIn(description: Description, earlier: object | undefined): object {
    if (description.kind === "handle") {
      // Copying runs no Lisp code, so it need not wait for the job that is running.
      const handle: RemoteHandle =
        earlier instanceof RemoteHandle
          ? earlier
          : new RemoteHandle(() =>
              this.promise("copy handle", [handle], "nothing", this.currentWait()?.jobs ?? this.callbacks),
            );
      return handle.showAs(description.text);
    }
    if (earlier !== undefined || description.kind === "object") return earlier ?? {};
    const lispFunction = (...args: unknown[]): unknown =>
      this.promise(
        "apply",
        [lispFunction, ...args],
        "arrays",
        this.currentWait()?.jobs ?? this.lenders.get(lispFunction)?.jobs,
      );
    const callback = (...args: unknown[]): unknown =>
      this.waits.at(-1)?.isPerforming
        ? this.callBlocking([callback, ...args])
        : this.promise("apply", [callback, ...args], "nothing", this.callbacks);
    return description.kind === "callback" ? callback : lispFunction;
  }
}
