// Gathers occurrences. A macro may use one written name in several ways, and bind it several times.
import type { LispSymbol, Range } from "@situ-lisp/reader/internal";
import type { NameKind, NameRole, Occurrence } from "./names.ts";

export interface Entry {
  range: Range | undefined;
  readonly global: boolean;
  used: boolean;
  ignorable: boolean;
}

export interface Meaning {
  readonly name: LispSymbol;
  readonly kind: NameKind;
  readonly entry: Entry;
}

/** "place" is an assignment that was inferred, and so yields to anything that the expander met itself. */
export type Evidence = NameRole | "place";

/** Of the uses of one occurrence, the one that is latest here is told. */
const strength: readonly Evidence[] = ["mention", "place", "declaration", "reference", "assignment", "binding"];

function isPlaced(entry: Entry): entry is Entry & { range: Range } {
  return entry.range !== undefined;
}

export class NameTable {
  /** The name that the text has at each range. Any other range is one that a part of an expansion has inherited. */
  readonly written = new Map<Range | undefined, LispSymbol>();
  private readonly found = new Map<Range, Meaning & { readonly evidence: Evidence }>();
  private readonly locals = new Map<object, Entry>();
  private readonly globals = { variable: new Map<LispSymbol, Entry>(), function: new Map<LispSymbol, Entry>() };

  global(namespace: "variable" | "function", name: LispSymbol): Entry {
    const entry = this.globals[namespace].get(name) ?? {
      range: undefined,
      global: true,
      used: false,
      ignorable: false,
    };
    this.globals[namespace].set(name, entry);
    return entry;
  }

  /** The bindings that a macro makes of one written name are one entry. `identity` tells all others apart. */
  local(name: LispSymbol, range: Range | undefined, identity: object, ignorable: boolean): Entry {
    const key = range !== undefined && this.written.get(range) === name ? range : identity;
    const entry = this.locals.get(key) ?? { range, global: false, used: false, ignorable };
    entry.ignorable &&= ignorable;
    this.locals.set(key, entry);
    return entry;
  }

  isWritten(range: Range | undefined, name: LispSymbol): range is Range {
    const written = this.written.get(range);
    return written !== undefined && (written === name || written === name.setterOf);
  }

  note(range: Range | undefined, meaning: Meaning, evidence: Evidence): void {
    if (evidence === "reference" || evidence === "mention" || evidence === "place") meaning.entry.used = true;
    if (!this.isWritten(range, meaning.name)) return;
    const known = this.found.get(range);
    if (known === undefined || strength.indexOf(evidence) > strength.indexOf(known.evidence))
      this.found.set(range, { ...meaning, evidence });
  }

  occurrences(): Occurrence[] {
    const all = [...this.found].map(([range, { name, kind, entry, evidence }]): Occurrence => {
      const role = evidence === "place" ? "assignment" : evidence;
      return { name: name.name, range, kind, role, binding: isPlaced(entry) ? entry : undefined };
    });
    return all.sort((a: Occurrence, b: Occurrence) => a.range.start - b.range.start);
  }
}
