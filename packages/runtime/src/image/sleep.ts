import { type Image, imageState } from "./image.ts";

/** In milliseconds: how long a sleeping program may keep the watchdog waiting. */
const longestBlock = 50;

const slept = imageState(() => ({ milliseconds: 0 }));

/** In milliseconds: how long an image has spent in `sleep`. */
export function timeSlept(image: Image): number {
  return slept(image).milliseconds;
}

/** Blocks the thread. The main thread of a web page may not, and there the loop spins. */
export function sleep(image: Image, milliseconds: number): void {
  const canBlock = typeof SharedArrayBuffer !== "undefined" && !("document" in globalThis);
  image.host.flush();
  const end = performance.now() + milliseconds;
  for (let now = performance.now(); now < end; now = performance.now()) {
    if (canBlock)
      Atomics.wait(
        new Int32Array(new SharedArrayBuffer(4)),
        0,
        0,
        Math.min(end - now, longestBlock, (image.alarmClock?.time ?? end) - now),
      );
    slept(image).milliseconds += performance.now() - now;
    image.poll();
  }
}
