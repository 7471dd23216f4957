// Turns an image's reports about names into the consults and writes of the current run.
import { LispSymbol, type Value } from "@situ-lisp/reader/internal";
import type { BacktraceFrame, Time } from "@situ-lisp/runtime/internal";
import type { DialectDescription } from "../dialect.ts";
import type { Fingerprints } from "./fingerprint.ts";
import { type Run, type Subject, subjectKey, type Write } from "./trace.ts";

/** A stretch of one run, at one time and in one macro. */
export interface Scope {
  readonly run: Run;
  readonly time: Time;
  readonly macro: LispSymbol | undefined;
  /** The things whose contents the code has had in its hands, and so may have changed, with where it took them. */
  readonly held: Map<Account, readonly BacktraceFrame[]>;
}

/** What is known of a subject in this image. */
interface Account {
  readonly subject: Subject;
  value: Value | undefined;
  state: number | undefined;
  write: (Write & { state: number | undefined }) | undefined;
  consultedIn: Scope | undefined;
  writtenIn: Scope | undefined;
  /** The times and macros for which the run has a consult. */
  listed: { readonly run: Run; readonly scopes: Scope[] } | undefined;
}

export class Ledger {
  private readonly accounts = new Map<string, Map<LispSymbol | string, Account>>();

  /** `calls` gives the active Lisp calls: all of them, or just those that are cheap to find. */
  constructor(
    private readonly dialect: DialectDescription,
    private readonly fingerprints: Fingerprints,
    private readonly calls: (all: boolean) => readonly BacktraceFrame[],
  ) {
    for (const kindName of Object.keys(dialect.kinds)) this.accounts.set(kindName, new Map());
  }

  consult(scope: Scope, kindName: string, name: LispSymbol | string, value: Value | undefined): void {
    const account = this.accountOf(kindName, name);
    if (account === undefined || account.consultedIn === scope || account.writtenIn === scope) return;
    account.consultedIn = scope;
    const { subject } = account;
    const { run, time, macro } = scope;
    const hasContents = subject.kind.alikeBy === "contents";
    // The end of a binding is not reported, so this is how the last write comes to be out of date.
    if (hasContents && account.value !== value) account.write = undefined;
    account.value = value;
    account.state = this.stateOf(account);
    const isLikelyFault =
      value === undefined && macro !== undefined && (kindName === "function" || kindName === "value");
    const calls = subject.kind.shapes === undefined ? this.calls(isLikelyFault) : [];
    if (hasContents && !subject.kind.shapes) scope.held.set(account, calls);
    if (account.listed?.run !== run) account.listed = { run, scopes: [] };
    if (account.listed.scopes.some((other: Scope) => other.time === time && other.macro === macro)) return;
    account.listed.scopes.push(scope);
    run.consults.push({ subject, run, time, macro, calls, state: account.state, write: account.write });
  }

  write(scope: Scope, kindName: string, name: LispSymbol | string, value: Value | undefined, adds: boolean): void {
    const account = this.accountOf(kindName, name);
    if (account === undefined) return;
    const { kind } = account.subject;
    const before = account.value;
    account.value = value;
    if (name instanceof LispSymbol && name.home?.shared && before !== undefined && value !== undefined)
      for (const further of this.dialect.consequences(name, before, value)) this.write(scope, ...further, false);
    if (account.writtenIn === scope && kind.alikeBy === "contents") return;
    // A value that was read and then stored is taken to be built on the old one.
    const builds = adds || (kind.alikeBy === "contents" && account.consultedIn === scope);
    const calls = this.calls(scope.macro !== undefined && scope.macro !== account.write?.macro);
    this.enter(scope, account, builds, false, calls);
    if (kind.alikeBy === "contents") scope.held.set(account, calls);
  }

  /** Looks again at what a scope has held. Contents that differ were changed there. */
  settle(scope: Scope): void {
    for (const [account, calls] of scope.held) {
      const state = this.stateOf(account);
      if (account.writtenIn === scope && account.write !== undefined) account.write.state = account.state = state;
      else if (state !== account.state) this.enter(scope, account, true, true, calls);
    }
  }

  private enter(
    scope: Scope,
    account: Account,
    builds: boolean,
    inPlace: boolean,
    calls: readonly BacktraceFrame[],
  ): void {
    const { run, time, macro } = scope;
    const { subject } = account;
    const state = this.stateOf(account);
    const write = { subject, run, time, macro, calls, state, inPlace, previous: builds ? account.write : undefined };
    account.state = state;
    account.write = write;
    account.writtenIn = scope;
    run.writes.push(write);
    const history = run.trace.writes.get(subject.key) ?? [];
    history.push(write);
    run.trace.writes.set(subject.key, history);
  }

  private stateOf({ subject, value }: Account): number | undefined {
    if (value === undefined) return undefined;
    return subject.kind.alikeBy === "contents" ? this.fingerprints.of(value) : 1;
  }

  private accountOf(kindName: string, name: LispSymbol | string): Account | undefined {
    const accounts = this.accounts.get(kindName);
    let account = accounts?.get(name);
    if (accounts === undefined || account !== undefined) return account;
    if (typeof name !== "string" && !this.dialect.watches(name)) return undefined;
    const subject = { key: subjectKey(kindName, name), kindName, kind: this.dialect.kinds[kindName], name };
    const nothing = undefined;
    account = {
      subject,
      value: nothing,
      state: nothing,
      write: nothing,
      consultedIn: nothing,
      writtenIn: nothing,
      listed: nothing,
    };
    accounts.set(name, account);
    return account;
  }
}
