// The main thread's part: it rings the alarm on a signal and as memory grows, and reads the input that may never come.
import { writeSync } from "node:fs";
import type { OnReadOpts, Socket } from "node:net";
import { failed, heapExhaustedMessage, heapHasGrown, makeSupervision, statusAfterSignal, wake, word } from "./link.ts";

const signalNumbers = { SIGHUP: 1, SIGINT: 2, SIGTERM: 15 } as const;
type Signal = keyof typeof signalNumbers;

/** `timeout` and package managers send a signal both to the process and to its group. The two count as one. */
const echoMilliseconds = 20;
/** How long an operation that cannot be interrupted may keep a signal waiting. */
const longestWaitMilliseconds = 3000;

const megabyte = 2 ** 20;
const memoryReadingMilliseconds = 50;
/** Where nothing heeds the alarm, the process's size has to stand for the heap's. */
const largestUnarmedProcess = 5000 * megabyte;

export class Supervisor {
  readonly shared = makeSupervision();
  /** What the process is to end with, once a signal has come. */
  status: number | undefined = undefined;
  /** Ends a wait of Lisp's that the alarm alone does not, so that it is heeded. */
  interruptWait: () => void = () => undefined;
  private readonly listeners = new Map<Signal, () => void>();
  private nextMemoryMark = 384 * megabyte;
  private input: Socket | undefined = undefined;

  start(): void {
    for (const signal of ["SIGHUP", "SIGINT", "SIGTERM"] as const) {
      const listener = (): void => this.receive(signal);
      this.listeners.set(signal, listener);
      process.on(signal, listener);
    }
    setInterval(() => this.readMemory(), memoryReadingMilliseconds).unref();
  }

  /** Gives a signal back to whoever else listens, or to the operating system, which ends the process. */
  release(signal: Signal): void {
    const listener = this.listeners.get(signal);
    if (listener !== undefined) process.off(signal, listener);
    this.listeners.delete(signal);
  }

  /** For when this thread has been blocked a while. No listener can run, so a signal is left to end the process. */
  watchWhileBlocked(): void {
    this.readMemory();
    for (const [signal, listener] of this.listeners) {
      this.release(signal);
      setImmediate((): void => {
        this.listeners.set(signal, listener);
        process.on(signal, listener);
      });
    }
  }

  /** Unwinds Lisp as a signal would, and ends the process with this status. */
  stop(status: number): void {
    this.status ??= status;
    this.ring(signalNumbers.SIGTERM);
  }

  readInput(): void {
    try {
      this.input ??= this.openInput();
      this.input.resume();
    } catch {
      this.close(failed);
    }
  }

  private receive(signal: Signal): void {
    if (this.status !== undefined) return;
    const { words } = this.shared;
    const number = signalNumbers[signal];
    this.status = statusAfterSignal(number);
    setTimeout((): void => {
      for (const each of this.listeners.keys()) this.release(each);
      // `process.exit` would wait for Lisp's thread, which may be in a call of the system.
      const die = (): void => void process.kill(process.pid, signal);
      if (Atomics.load(words, word.armed) === 0) die();
      this.ring(number);
      setTimeout(() => Atomics.load(words, word.alarm) === number && die(), longestWaitMilliseconds);
    }, echoMilliseconds);
  }

  private ring(signal: number): void {
    Atomics.store(this.shared.words, word.alarm, signal);
    wake(this.shared);
    this.interruptWait();
  }

  /** The heap cannot reach a new height unless the process does. */
  private readMemory(): void {
    const { words } = this.shared;
    if (Atomics.load(words, word.ticking) !== 0) Atomics.compareExchange(words, word.alarm, 0, heapHasGrown);
    const size = process.memoryUsage.rss();
    if (size < this.nextMemoryMark) return;
    this.nextMemoryMark = size + 64 * megabyte;
    if (Atomics.load(words, word.armed) !== 0) Atomics.compareExchange(words, word.alarm, 0, heapHasGrown);
    else if (size > largestUnarmedProcess) {
      writeSync(2, heapExhaustedMessage);
      process.exit(1);
    }
  }

  private openInput(): Socket {
    const onread: OnReadOpts = {
      buffer: this.shared.input,
      // Pausing after each piece leaves the rest for whoever reads after this process.
      callback: (count: number): boolean => {
        this.answer(count);
        return false;
      },
    };
    const options = { fd: 0, readable: true, writable: false, onread };
    const tty = process.getBuiltinModule("node:tty");
    const input = tty.isatty(0)
      ? new tty.ReadStream(0, options)
      : new (process.getBuiltinModule("node:net").Socket)(options);
    input.on("error", () => this.close(failed));
    return input.on("end", () => this.close(0));
  }

  /** A terminal can give more after an end, so the next request opens the input again. */
  private close(answer: number): void {
    this.input?.destroy();
    this.input = undefined;
    this.answer(answer);
  }

  private answer(answer: number): void {
    Atomics.store(this.shared.words, word.answer, answer);
    wake(this.shared);
  }
}
