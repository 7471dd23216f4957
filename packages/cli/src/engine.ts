// Settings of V8. Changing one makes V8 refuse every code cache, so the worker says when it has loaded its bundles, and
// the main thread, which has nothing else to do, makes the changes from then on.
import { readdirSync } from "node:fs";
import { parentPort } from "node:worker_threads";

/** Lisp never yields to the event loop, so a collection that is left to a task would run only to delay the exit. */
const always = "--always-sparkplug --no-baseline-batch-compilation --no-incremental-marking-task --no-minor-gc-task";

/** V8 aborts the process if this goes down while it is optimising, so it is the same for all kinds of work. */
const longestInlined = "--max-inlined-bytecode-size=1400";

/** Lisp has more kinds of object than the four that V8 would keep for each use of a field. */
const polymorphism = "--max-valid-polymorphic-map-count=8";

/** A macro that unrolls a cipher or a digest makes a function longer than V8 would optimise. */
const longFunctions = "--max-inlined-bytecode-size-absolute=9000 --max-optimized-bytecode-size=400000";

/** The sooner the young generation has its size, the less is copied. */
const whileRunning = `${longFunctions} --semi-space-growth-factor=4`;

/** The budget is how much bytecode a function runs between the times that V8 thinks of optimising it. */
const settings = {
  // By default V8 does not even inline the making of a cons in a branch that under a seventh of the calls take.
  running: {
    budget: 200_000,
    flags: `--max-inlined-bytecode-size-cumulative=2800 --min-inlining-frequency=0.01 ${whileRunning}`,
  },
  // Such generous inlining gains a seventh, but takes V8 over twice as long, while much hot code waits in its slow tier.
  "running much": {
    budget: 60_000,
    flags: `--max-inlined-bytecode-size-cumulative=920 --min-inlining-frequency=0.15 ${whileRunning}`,
  },
  // A compiler has much code that is warm and little that is hot. V8 would take as long to optimise it as to run it.
  compiling: {
    budget: 400_000,
    flags: "--max-inlined-bytecode-size-cumulative=150 --min-inlining-frequency=0.15 --semi-space-growth-factor=2",
  },
} as const;

/** V8 would otherwise spend a third of its time on the translator, which has finished by then. */
const budgetOfTranslator = 4_000_000;

function setFlags(flags: string): void {
  process.getBuiltinModule("node:v8").setFlagsFromString(flags);
}

export type Work = keyof typeof settings;

/** A run that ends sooner than this gains nothing, and would have to wait for the main thread. */
const delayMilliseconds = 25;

export function isWork(message: unknown): message is Work {
  return typeof message === "string" && Object.hasOwn(settings, message);
}

let announced: Work | undefined;

/** For the worker, once it has loaded its bundles. */
export function announceWork(work: Work): void {
  // A cache must be written with the settings that it will be read with.
  if (process.env.SITU_WRITE_CODE_CACHE !== undefined) return;
  announced = work;
  parentPort?.postMessage(work);
}

/** How many words of bytecode have lately been translated. Each counts half as much after `halfLife` milliseconds. */
const recent = { words: 0, time: 0 };
const halfLife = 1000;
const muchCode = 3000;
/** A run that translates less does not repay the loading of `node:v8`. */
const someCode = 300;

/** Later versions of V8 have other settings, and a middle tier that does this job. */
const isTunable = process.versions.v8.startsWith("11.");
let isTranslatorHeldBack = false;

/** For the worker, each time that it is about to hand V8 new code. */
export function startTranslation(words: number): void {
  const time = performance.now();
  recent.words = recent.words / 2 ** ((time - recent.time) / halfLife) + words;
  recent.time = time;
  if (announced === "running" && recent.words > muchCode) announceWork("running much");
  else if (announced === "running much" && recent.words < muchCode / 4) announceWork("running");
  isTranslatorHeldBack = isTunable && announced !== undefined && recent.words > someCode;
  if (isTranslatorHeldBack) setFlags(`--interrupt-budget=${budgetOfTranslator}`);
}

export function endTranslation(): void {
  if (isTranslatorHeldBack && announced !== undefined) setFlags(`--interrupt-budget=${settings[announced].budget}`);
  isTranslatorHeldBack = false;
}

/** The threads that Node has started for V8, where the system lists them. The worker's must not have been started yet. */
function engineThreads(): number[] {
  try {
    return readdirSync("/proc/self/task")
      .map(Number)
      .filter((thread: number) => thread !== process.pid);
  } catch {
    return [];
  }
}

/** V8 optimises on four threads at once. With fewer cores than that, they would take most of Lisp's time. */
function yieldToLisp(threads: readonly number[]): void {
  const { availableParallelism, getPriority, setPriority } = process.getBuiltinModule("node:os");
  try {
    if (availableParallelism() <= 4) for (const thread of threads) setPriority(thread, Math.min(19, getPriority() + 8));
  } catch {
    // A sandbox may forbid it, and then the threads only share the time as before.
  }
}

/** For the main thread, before it starts the worker: makes the function that takes the worker's announcements. */
export function engineTuner(): (work: Work) => void {
  if (!isTunable) return (): void => {};
  const threads = engineThreads();
  let delay: Promise<void> | undefined;
  return (work: Work): void => {
    delay ??= new Promise<void>((resolve) => setTimeout(resolve, delayMilliseconds)).then(() => yieldToLisp(threads));
    delay.then(() =>
      setFlags(
        `${always} ${longestInlined} ${polymorphism} --interrupt-budget=${settings[work].budget} ${settings[work].flags}`,
      ),
    );
  };
}
