// *PRINT-CIRCLE* prints twice: first to nowhere, to find what is reached more than once, and then with labels.
// Walking the data would not do, since only a user's printing function knows which parts it shows.
import type { Value } from "@situ-lisp/reader";

const seenOnce = -1;
const unlabelled = 0;

export class Sharing {
  searching = true;
  /** See `Printer.handOver`. */
  handedOver: Value | undefined = undefined;
  /** One of the two marks above, or the object's label. */
  private readonly marks = new Map<Value, number>();
  private lastLabel = 0;

  /** Notes an occurrence. The result is 0 for a plain one, n for one that is `#n=`, and -n for one that is `#n#`. */
  visit(object: Value): number {
    if (this.searching) return this.isShared(object) ? -1 : 0;
    const mark = this.marks.get(object) ?? seenOnce;
    if (mark === seenOnce) return 0;
    if (mark !== unlabelled) return -mark;
    this.marks.set(object, ++this.lastLabel);
    return this.lastLabel;
  }

  /** Whether an object needs a label, as far as is known. During the search, asking counts as an occurrence. */
  isShared(object: Value): boolean {
    const mark = this.marks.get(object);
    if (!this.searching) return mark !== undefined && mark !== seenOnce;
    this.marks.set(object, mark === undefined ? seenOnce : unlabelled);
    return mark !== undefined;
  }
}
