// Gathers occurrences. A macro may use one written name in several ways, and bind it several times.
import { isKeyword, type LispSymbol, NIL, type Range, T } from "@situ-lisp/reader";
import { type Definitions, Namespace, RepairedSource } from "@situ-lisp/reader/internal";
import type { GlobalDefinition, Mention, NameKind, NameRole, Occurrence } from "./names.ts";

export interface Entry {
  range: Range | undefined;
  readonly global: boolean;
  used: boolean;
  ignorable: boolean;
  captured: boolean;
}

/** Where the texts that a host has been given define each name. They lie with its definitions, and go back with those. */
export const definitionPlaces = {
  variable: new Namespace<Range>("place of variable"),
  function: new Namespace<Range>("place of function"),
} as const;

export function packageOf(name: LispSymbol): string | undefined {
  return (name.setterOf ?? name).home?.name;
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
  readonly definitions: GlobalDefinition[] = [];
  /** The mentions that are known to be more than data. */
  readonly mentioned = new Map<Range, Mention>();
  private readonly doubted = new Set<Range>();
  private readonly locals = new Map<object, Entry>();
  private readonly globals = { variable: new Map<LispSymbol, Entry>(), function: new Map<LispSymbol, Entry>() };

  global(namespace: "variable" | "function", name: LispSymbol, definitions: Definitions): Entry {
    const entry = this.globals[namespace].get(name) ?? {
      range: definitions.tableOf(definitionPlaces[namespace]).get(name),
      global: true,
      used: false,
      ignorable: false,
      captured: false,
    };
    this.globals[namespace].set(name, entry);
    return entry;
  }

  /** The bindings that a macro makes of one written name are one entry. `identity` tells all others apart. */
  local(name: LispSymbol, range: Range | undefined, identity: object, ignorable: boolean): Entry {
    const key = range !== undefined && this.written.get(range) === name ? range : identity;
    const entry = this.locals.get(key) ?? { range, global: false, used: false, ignorable, captured: false };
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
    if (!this.isWritten(range, meaning.name)) {
      meaning.entry.captured ||= !meaning.entry.global && evidence !== "binding" && evidence !== "declaration";
      return;
    }
    const known = this.found.get(range);
    // A place is both read and set, by two functions of one name.
    if (known !== undefined && known.entry !== meaning.entry && known.name === meaning.name) this.doubted.add(range);
    if (known === undefined || strength.indexOf(evidence) > strength.indexOf(known.evidence))
      this.found.set(range, { ...meaning, evidence });
  }

  /** Occurrences that may have been mixed up are still sure if they all use one binding. */
  doubt(guesses: readonly (readonly Range[])[]): void {
    for (const ranges of guesses) {
      const uses = ranges.map((range: Range) => this.found.get(range));
      if (uses.every((use) => use?.entry === uses[0]?.entry && use?.evidence !== "binding")) continue;
      for (const range of ranges) this.doubted.add(range);
    }
  }

  mentions(): Mention[] {
    const all = new Map(this.mentioned);
    // The name in a `(setf name)` is part of that occurrence.
    const setters = [...this.found].filter(([range, { name }]) => name === this.written.get(range) && name.setterOf);
    for (const [range, name] of this.written) {
      if (range === undefined || all.has(range) || this.found.has(range)) continue;
      if (name === NIL || name === T || isKeyword(name) || name.setterOf !== undefined) continue;
      if (setters.some(([whole]) => whole.start < range.start && range.end < whole.end)) continue;
      all.set(range, { name: name.name, package: packageOf(name), range, role: "data" });
    }
    return [...all.values()].sort((a: Mention, b: Mention) => a.range.start - b.range.start);
  }

  occurrences(): Occurrence[] {
    const all = [...this.found].map(([range, { name, kind, entry, evidence }]): Occurrence => {
      const role = evidence === "place" ? "assignment" : evidence;
      const sure = role !== "mention" && !this.doubted.has(range) && !(range.source instanceof RepairedSource);
      const binding = isPlaced(entry) ? entry : undefined;
      return { name: name.name, package: packageOf(name), range, kind, role, binding, sure };
    });
    return all.sort((a: Occurrence, b: Occurrence) => a.range.start - b.range.start);
  }
}
