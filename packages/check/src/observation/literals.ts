// Notices when a program changes one of its literals, by looking at them again later.

import { constantsOf } from "@situ-lisp/compiler/internal";
import type { Value } from "@situ-lisp/reader";
import { Cons, LispArray } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import { HashTable } from "@situ-lisp/runtime/internal";
import type { Run } from "./events.ts";
import type { Fingerprints } from "./fingerprint.ts";

export interface ModifiedLiteral {
  readonly value: Value;
  /** As it was before. */
  readonly text: string;
  readonly owner: Run;
  /** The run after which the change was seen. */
  readonly seenAfter: Run;
}

export class LiteralWatch {
  readonly modified: ModifiedLiteral[] = [];
  private readonly intact = new Map<
    Value,
    { readonly owner: Run; readonly text: string; readonly fingerprint: number }
  >();
  private readonly computed = new Set<Value>();

  constructor(
    private readonly fingerprints: Fingerprints,
    private readonly show: (form: Value, limit: number) => string,
  ) {}

  /** The value of a `load-time-value` stands among the constants of its code, but may be changed. */
  exempt(value: Value): void {
    this.computed.add(value);
  }

  add(code: Code, owner: Run): void {
    for (const value of constantsOf(code)) {
      const isMutable = value instanceof Cons || value instanceof LispArray || value instanceof HashTable;
      if (!isMutable || this.computed.has(value) || this.intact.has(value)) continue;
      const fingerprint = this.fingerprints.of(value);
      // The implementation keeps state of its own in such lists, which no compiled file could hold.
      if (this.fingerprints.sawObject && value instanceof Cons && !owner.form.read?.ranges.lists.has(value)) continue;
      this.intact.set(value, { owner, text: this.show(value, 8), fingerprint });
    }
  }

  review(seenAfter: Run): void {
    for (const [value, { owner, text, fingerprint }] of this.intact) {
      if (this.fingerprints.of(value) === fingerprint) continue;
      this.intact.delete(value);
      this.modified.push({ value, text, owner, seenAfter });
    }
  }
}
