import type { Image } from "./image.ts";

/** In milliseconds: how long a sleeping program may keep the watchdog waiting. */
const longestBlock = 50;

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
    image.poll();
  }
}
