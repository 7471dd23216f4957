// Waiting, and measuring how long a form takes.
import { gensym, NIL, T } from "@situ-lisp/reader";
import { DoubleFloat, LispSymbol } from "@situ-lisp/reader/internal";
import { sleep } from "@situ-lisp/runtime/internal";
import { asFixnum, asNumber } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";

export const waiting = new Section();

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
