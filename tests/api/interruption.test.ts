// The library sets much up on first use. A time limit may strike in the middle of any of that.
import { MemoryHost } from "@situ-lisp/api/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { Source, stringText } from "@situ-lisp/reader";
import { Escape } from "@situ-lisp/runtime/internal";
import { expect, test } from "vitest";

const program = new Source(
  "program",
  `(defpackage :shapes (:use :cl) (:export :area))
   (defclass shape () ((size :initarg :size :accessor size)))
   (defclass square (shape) ())
   (defstruct point x)
   (defgeneric area (shape))
   (defmethod area ((shape square)) (expt (size shape) 2))
   (defmethod print-object ((shape shape) stream) (format stream "<~R>" (area shape)))
   (define-condition odd (error) ((value :initarg :value :reader value)))
   (write-to-string (list (make-instance 'square :size 3) (make-point :x (subtypep 'square 'shape))
                          (handler-case (error 'odd :value 1) (odd (c) (value c)))
                          (type-of (nth-value 1 (ignore-errors (car (read-from-string "1"))))))
                    :pretty t)`,
);

test("an image stays usable wherever it is stopped", () => {
  for (let budget = 1, finished = false; !finished; budget += 1 + Math.floor(budget / 50)) {
    const image = commonLisp.createImage(new MemoryHost());
    const run = () => stringText(commonLisp.run(image, () => commonLisp.evaluate(image, program))[0]);
    let left = budget;
    image.watchdog = () => {
      image.fuel = 0;
      if (--left < 0) throw new Escape();
    };
    try {
      run();
      finished = true;
    } catch (thrown) {
      expect(thrown.constructor).toBe(Escape);
    }
    left = Infinity;
    expect(run(), `after ${budget} polls`).toBe("(<nine> #S(POINT :X T) 1 TYPE-ERROR)");
  }
});
