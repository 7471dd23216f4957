import { Worker } from "node:worker_threads";
import { MemoryHost } from "@situ-lisp/api/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { Source } from "@situ-lisp/reader";
import { Escape } from "@situ-lisp/runtime/internal";
import { afterAll, expect, test } from "vitest";

const ringer = new Worker(
  `require("node:worker_threads").parentPort.on("message", (alarm) => setTimeout(() => Atomics.store(alarm, 0, 1), 50))`,
  { eval: true },
);
afterAll(() => ringer.terminate());

const runaways = [
  "(loop)",
  "(labels ((f (n) (if (< n 2) 1 (+ (f (- n 1)) (f (- n 2)))))) (f 90))",
  "(sleep 1000)",
  "(let ((ring (list 1))) (setf (cdr ring) ring) (mapc #'identity ring))",
];

test.for(runaways.flatMap((form) => (["interpreter", "eager"] as const).map((tier) => ({ form, tier }))))(
  "the alarm stops $form on the tier $tier",
  ({ form, tier }) => {
    const host = new MemoryHost();
    const image = commonLisp.createImage(host, tier);
    const alarm = new Int32Array(new SharedArrayBuffer(4));
    image.alarm = alarm;
    image.onAlarm = () => {
      alarm[0] = 0;
      throw new Escape("rung");
    };
    host.writeError = () => ringer.postMessage(alarm);
    const text = `(unwind-protect (progn (princ 1 *error-output*) (finish-output *error-output*) ${form}) (princ :cleaned))`;
    expect(() => commonLisp.run(image, () => commonLisp.evaluate(image, new Source("test", text)))).toThrow("rung");
    expect(host.output).toBe("CLEANED");
  },
);
