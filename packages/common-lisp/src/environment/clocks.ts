// Internal time, sleep and time.
import { lisp, NIL, symbol } from "@situ-lisp/reader";
import { approximate, doubleFormat, isReal, typeError } from "@situ-lisp/reader/internal";
import { asReal, type Image, sleep, timeSlept } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { writeLines } from "./text.ts";

export const clocks = new Section();

const unitsPerSecond = 1_000_000;

function realTime(): number {
  return Math.floor(performance.now() * 1000);
}

/** For a host that cannot measure the processor's time, this is the real time not spent in `sleep`. */
function runTime(image: Image): number {
  return Math.floor((image.host.processorTime?.() ?? performance.now() - timeSlept(image)) * 1000);
}

clocks.defineConstant("internal-time-units-per-second", unitsPerSecond);
clocks.defineFunction("get-internal-real-time", "", realTime);
clocks.defineFunction("get-internal-run-time", "", runTime);

clocks.defineFunction("sleep", "seconds", (image, seconds) => {
  if (!isReal(seconds) || image.call("minusp", seconds) !== NIL) throw typeError(seconds, lisp`(real 0)`);
  sleep(image, approximate(seconds, doubleFormat) * 1000);
  return NIL;
});

clocks.defineMacro("time", "form", (_, form) => lisp`(%call-with-timing #'(lambda () (progn ${form})))`);

clocks.defineFunction("%call-with-timing", "function", (image, body) => {
  const [realStart, runStart] = [realTime(), runTime(image)];
  const values = image.valuesOf(image.toFunction(body)());
  const seconds = (units: number): string => (units / unitsPerSecond).toFixed(6);
  const [run, real] = [seconds(runTime(image) - runStart), seconds(realTime() - realStart)];
  writeLines(image, image.value(symbol("*trace-output*")), [
    `Evaluation took ${real} seconds of real time, and ${run} of run time.`,
  ]);
  return values;
});

/** With NIL for the seconds, it turns the clock off. */
clocks.defineFunction("%set-alarm-clock", "seconds function", (image, seconds, designator) => {
  const ring = image.toFunction(designator);
  const delay = seconds === NIL ? undefined : 1000 * approximate(asReal(seconds), doubleFormat);
  image.alarmClock = delay === undefined ? undefined : { time: performance.now() + delay, ring };
  image.host.setTicking?.(delay !== undefined);
  return NIL;
});
