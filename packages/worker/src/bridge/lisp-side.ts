// The end of the bridge in Lisp's thread. To the image, the application's functions are ordinary and synchronous.
import { type AnyFunction, Handle, isFunction, type JavaScriptAccess } from "@situ-lisp/api/internal";
import { demandHeadroom } from "@situ-lisp/runtime/internal";
import { failureOf } from "./failures.ts";
import { type Mailbox, put, sides, take } from "./mailbox.ts";
import { pack } from "./parcels.ts";
import type { Description, Header, Output, Parcel } from "./protocol.ts";
import { References } from "./references.ts";

export interface LispThread {
  readonly mailbox: Mailbox;
  post(message: string | Output): void;
  /** Carries out a call of the application's, other than one of a function or of a handle's method. */
  perform?(operation: string, args: unknown[]): unknown;
  /** Throws whatever made the other side interrupt a wait. */
  unwind(): never;
  /** Whether an exception of a callback must go on unwinding the Lisp below it, whatever JavaScript does with it. */
  isFinal?(thrown: unknown): boolean;
  millisecondsLeft?(): number | undefined;
  collectGarbage?: (() => void) | undefined;
}

/** Stands for an object of the application's. */
class Remote {
  /** Once it has been thrown. */
  message = "";
}

/** Output is posted without waiting, but for one piece in so many, lest it pile up faster than it is taken. */
const piecesPerWait = 256;

export class LispSide implements JavaScriptAccess {
  /** Whether the other thread is blocked until Lisp answers, and so can do nothing else for it. */
  isAwaited = false;
  private pieces = 0;
  private readonly callbacks = new WeakSet<AnyFunction>();
  private readonly previews = new WeakMap<Handle, string>();
  private readonly references = new References({
    describe: (value: unknown) => this.describe(value),
    standIn: ({ kind }: Description, earlier: object | undefined) =>
      earlier ?? (kind === "host" ? this.hostFunction() : new Remote()),
    collectGarbage: () => this.thread.collectGarbage?.(),
  });

  constructor(private readonly thread: LispThread) {}

  /** Has the other side perform an operation, and serves its calls until it answers. */
  perform(operation: string, ...args: unknown[]): unknown {
    // An overflow between sending and receiving would leave the two sides at odds.
    demandHeadroom();
    const parcel = this.pack(args);
    this.send({ kind: "call", operation, milliseconds: this.thread.millisecondsLeft?.() }, parcel);
    for (;;) {
      const { header, values, isBlocking } = this.references.read(take(this.thread.mailbox, sides.lisp));
      this.isAwaited = isBlocking;
      if (header.kind === "call") this.answer(header.operation, values);
      else if (header.kind === "returned") return values[0];
      else if (header.kind !== "threw") return this.thread.unwind();
      else throw values[0] instanceof Remote ? Object.assign(values[0], { message: values[1] }) : values[0];
    }
  }

  noteCallback(callback: AnyFunction): void {
    this.callbacks.add(callback);
  }

  /** Serves a call that has come while no Lisp runs. */
  serve(text: string): void {
    const { header, values, isBlocking } = this.references.read(text);
    this.isAwaited = isBlocking;
    if (header.kind === "call") this.answer(header.operation, values);
  }

  write(stream: Output["stream"], text: string): void {
    if (this.isAwaited || ++this.pieces % piecesPerWait === 0) this.perform(stream, text);
    else this.thread.post({ stream, text });
  }

  /** Blocks until the other side ends this thread. */
  reportFullHeap(): void {
    this.send({ kind: "heap is full" }, this.pack([]));
    take(this.thread.mailbox, sides.lisp);
  }

  private answer(operation: string, args: unknown[]): void {
    try {
      const parcel = this.pack([this.carryOut(operation, args)]);
      this.send({ kind: "returned" }, parcel);
    } catch (thrown: unknown) {
      const parcel = this.pack([thrown, ...failureOf(thrown)], false);
      this.send({ kind: "threw", isFinal: this.thread.isFinal?.(thrown) ?? false }, parcel);
    }
  }

  private carryOut(operation: string, args: unknown[]): unknown {
    const [target] = args;
    if (operation === "apply" && isFunction(target)) return target(...args.slice(1));
    if (operation === "copy handle" && target instanceof Handle) return target.copy();
    return this.thread.perform?.(operation, args);
  }

  /** Handles are printed now, since that runs Lisp, which must not happen while a message is half written. */
  private pack(values: readonly unknown[], runsLisp: boolean = true): Parcel<unknown> {
    const parcel = pack(values, "data");
    for (const each of parcel.references) if (each instanceof Handle) this.previews.set(each, each.preview(runsLisp));
    return parcel;
  }

  private send(header: Header, parcel: Parcel<unknown>): void {
    const text = this.references.write(header, parcel);
    if (this.isAwaited) put(this.thread.mailbox, sides.application, text);
    else this.thread.post(text);
  }

  private describe(value: unknown): Description {
    if (value instanceof Handle) return { kind: "handle", text: this.previews.get(value) ?? "" };
    return { kind: isFunction(value) ? (this.callbacks.has(value) ? "callback" : "function") : "object" };
  }

  private hostFunction(): AnyFunction {
    const standIn = (...args: unknown[]): unknown => this.perform("host", standIn, ...args);
    return standIn;
  }
}
