// A function of a Common Lisp image, as the JavaScript tier's passes see it.
import { MemoryHost } from "@situ-lisp/api/internal";
import { createImage, evaluateSource } from "@situ-lisp/common-lisp/internal";
import { type LispFunction, Source } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import { type LinkedCode, linkedCodeOf, showTranslation, type TierPassName } from "@situ-lisp/runtime/internal";

export class Workbench {
  readonly image = createImage(new MemoryHost(), "javascript");

  constructor(text: string) {
    // So that a few hundred calls make a function hot.
    this.image.hotEnough = 1500;
    this.evaluate(text);
  }

  /** The values of the last form, as text. */
  evaluate(text: string) {
    return evaluateSource(this.image, new Source("test.lisp", text))
      .map((value) => showForm(value))
      .join(", ");
  }

  /** The function named F. */
  get linked() {
    return linkedCodeOf(evaluateSource(this.image, new Source("name", "#'f"))[0] as LispFunction) as LinkedCode;
  }

  /** Its listing after a pass, or its JavaScript, without the functions nested in it. */
  listing(after?: TierPassName) {
    return showTranslation(this.linked, after).split("\n\n")[0];
  }
}

/** The program defines F, and may call it to give it a profile. */
export const listingOf = (program: string, after?: TierPassName) => new Workbench(program).listing(after);

/** The same on one line, with the variables and labels left unnumbered. */
export const outlineOf = (program: string, after: TierPassName) =>
  listingOf(program, after)
    .replace(/\b([vL])\d+/g, "$1")
    .replace(/\n */g, "; ");
