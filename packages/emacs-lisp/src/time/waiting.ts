// Waiting, and measuring how long a form takes.
import { DoubleFloat, gensym, LispSymbol, NIL, T } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFixnum, asNumber } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const waiting = new Section();

/** In milliseconds: how long a sleeping program may keep the watchdog waiting. */
const longestBlock = 50;

/** The main thread of a web page may not block, and there the loop spins. */
function sleep(image: Image, milliseconds: number): void {
  const canBlock = typeof SharedArrayBuffer !== "undefined" && !("document" in globalThis);
  image.host.flush();
  const end = performance.now() + milliseconds;
  for (let now = performance.now(); now < end; now = performance.now()) {
    if (canBlock) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, Math.min(end - now, longestBlock));
    image.poll();
  }
}

waiting.defineFunction("sleep-for", "seconds &optional milliseconds", (image, seconds, milliseconds) => {
  const given = asNumber(seconds);
  sleep(
    image,
    1000 * (given instanceof DoubleFloat ? given.value : Number(given)) +
      (milliseconds === NIL ? 0 : asFixnum(milliseconds)),
  );
  return NIL;
});

waiting.defineFunction("sit-for", "seconds &optional no-display", (image, seconds) => {
  image.call(el("sleep-for"), seconds);
  return T;
});

/** Situ knows nothing of garbage collections, and counts none. */
waiting.defineMacro("benchmark-run", "&rest count-and-forms", (_, parts) => {
  const hasCount = typeof parts[0] === "number" || (parts[0] instanceof LispSymbol && parts[0] !== NIL);
  const [start, index] = [gensym("start"), gensym("index")];
  return elisp`(let ((${start} (float-time)))
                 (dotimes (${index} ${hasCount ? parts[0] : 1}) ${parts.slice(hasCount ? 1 : 0)})
                 (list (- (float-time) ${start}) 0 ${new DoubleFloat(0)}))`;
});
