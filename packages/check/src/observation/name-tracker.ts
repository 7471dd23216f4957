// Turns an image's reports about names into the consults and writes of the current run.

import type { Value } from "@situ-lisp/reader";
import { LispSymbol, showForm } from "@situ-lisp/reader/internal";
import type { BacktraceFrame } from "@situ-lisp/runtime/internal";
import type { DialectDescription } from "../dialects/dialect.ts";
import type { EventContext, Kind, Run, Subject, Traits, Write } from "./events.ts";
import type { Fingerprints } from "./fingerprint.ts";
import { type RecordedRun, subjectKey } from "./trace.ts";

/** A stretch of one run, at one time and in one macro. */
export interface Scope extends EventContext {
  readonly run: RecordedRun;
  /** The things whose contents the code has had in its hands, and so may have changed, with where it took them. */
  readonly held: Map<Entry, readonly BacktraceFrame[]>;
}

/** What is known of a subject in this image. */
export interface Entry {
  readonly subject: Subject;
  value?: Value | undefined;
  state?: number | undefined;
  write?: (Write & { state: number | undefined }) | undefined;
  consultedIn?: Scope;
  writtenIn?: Scope;
  /** The times and macros for which the run has a consult. */
  listed?: { readonly run: Run; readonly scopes: Scope[] };
}

interface Table {
  readonly kind: Kind;
  readonly traits: Traits;
  readonly entries: Map<LispSymbol | string, Entry>;
}

export class NameTracker {
  private readonly tables = new Map<string, Table>();

  /** `calls` gives the active Lisp calls: all of them, or just those that are cheap to find. */
  constructor(
    private readonly dialect: DialectDescription,
    private readonly fingerprints: Fingerprints,
    private readonly calls: (all: boolean) => readonly BacktraceFrame[],
  ) {
    for (const [kind, traits] of Object.entries(dialect.kinds) as [Kind, Traits][])
      this.tables.set(kind, { kind, traits, entries: new Map() });
  }

  /** Nothing for a kind or a name that is not watched. */
  entryOf(kindName: string, name: LispSymbol | string, property?: Subject["property"]): Entry | undefined {
    const table = this.tables.get(kindName);
    const known = table?.entries.get(name);
    if (table === undefined || known !== undefined) return known;
    if (typeof name !== "string" && !this.dialect.watches(name)) return undefined;
    const { kind, traits, entries } = table;
    const entry = { subject: { key: subjectKey(kind, name), kind, traits, name, property } };
    entries.set(name, entry);
    return entry;
  }

  propertyEntry(owner: LispSymbol, indicator: Value): Entry | undefined {
    const show = this.dialect.language.showForm ?? showForm;
    return this.entryOf("property", `${show(indicator, 4)} of ${show(owner)}`, { owner, indicator });
  }

  consult(scope: Scope, entry: Entry | undefined, value: Value | undefined): void {
    if (entry === undefined || entry.consultedIn === scope || entry.writtenIn === scope) return;
    entry.consultedIn = scope;
    const { subject } = entry;
    const { kind, traits } = subject;
    const { run, time, macro } = scope;
    const hasContents = traits.alikeBy === "contents";
    // The end of a binding is not reported, so this is how the last write comes to be out of date.
    if (hasContents && entry.value !== value) entry.write = undefined;
    entry.value = value;
    entry.state = this.stateOf(entry);
    const isLikelyFault = value === undefined && macro !== undefined && (kind === "function" || kind === "value");
    const calls = traits.shapes === undefined ? this.calls(isLikelyFault) : [];
    if (hasContents && !traits.shapes) scope.held.set(entry, calls);
    if (entry.listed?.run !== run) entry.listed = { run, scopes: [] };
    if (entry.listed.scopes.some((other: Scope) => other.time === time && other.macro === macro)) return;
    entry.listed.scopes.push(scope);
    run.add({ type: "consult", subject, run, time, macro, calls, state: entry.state, write: entry.write });
  }

  write(scope: Scope, entry: Entry | undefined, value: Value | undefined, adds: boolean): void {
    if (entry === undefined) return;
    const { traits, name } = entry.subject;
    const before = entry.value;
    entry.value = value;
    if (name instanceof LispSymbol && name.home?.shared && before !== undefined && value !== undefined)
      for (const [kind, further, state] of this.dialect.consequences(name, before, value))
        this.write(scope, this.entryOf(kind, further), state, false);
    if (entry.writtenIn === scope && traits.alikeBy === "contents") return;
    // A value that was read and then stored is taken to be built on the old one.
    const isBuiltOn = adds || (traits.alikeBy === "contents" && entry.consultedIn === scope);
    const calls = this.calls(scope.macro !== undefined && scope.macro !== entry.write?.macro);
    this.enter(scope, entry, isBuiltOn, false, calls);
    if (traits.alikeBy === "contents") scope.held.set(entry, calls);
  }

  /** Looks again at what a scope has held. Contents that differ were changed there. */
  settle(scope: Scope): void {
    for (const [entry, calls] of scope.held) {
      const state = this.stateOf(entry);
      if (entry.writtenIn === scope && entry.write !== undefined) entry.write.state = entry.state = state;
      else if (state !== entry.state) this.enter(scope, entry, true, true, calls);
    }
  }

  private enter(scope: Scope, entry: Entry, isBuiltOn: boolean, inPlace: boolean, calls: Write["calls"]): void {
    const { run, time, macro } = scope;
    const { subject, value } = entry;
    const state = this.stateOf(entry);
    const isData = subject.traits.alikeBy === "contents" && !this.fingerprints.sawObject;
    const stored = typeof value === "number" ? "number" : isData ? "data" : "object";
    const previous = isBuiltOn ? entry.write : undefined;
    entry.state = state;
    entry.write = { type: "write", subject, run, time, macro, calls, state, inPlace, previous, stored };
    entry.writtenIn = scope;
    run.add(entry.write);
  }

  private stateOf({ subject, value }: Entry): number | undefined {
    if (value === undefined) return undefined;
    return subject.traits.alikeBy === "contents" ? this.fingerprints.of(value) : 1;
  }
}
