// The observer of one image. It follows which form is being worked on, and goes on after one that fails.

import type { CompilationListener } from "@situ-lisp/compiler/internal";
import type { Step } from "@situ-lisp/expander";
import {
  type Diagnostic,
  type LispFunction,
  NIL,
  type Package,
  type Range,
  type Ranges,
  type Source,
  type Value,
} from "@situ-lisp/reader";
import { Cons, LispSymbol, showForm } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import {
  type BacktraceFrame,
  captureBacktrace,
  ExitRequest,
  type Host,
  type Image,
  limitTime,
  type Notice,
  type Observer,
  positionInCode,
  type Time,
} from "@situ-lisp/runtime/internal";
import type { TimeBudget } from "../builds/time-budget.ts";
import type { DialectDescription } from "../dialects/dialect.ts";
import { firstText } from "../fixes/layout.ts";
import { Closures } from "./closures.ts";
import type { ConditionSummary, Expansions, Form, Pass, Run } from "./events.ts";
import { failureOf, type RawFailure, rawFailureOfDiagnostic, rawFailureOfThrown } from "./failures.ts";
import { Fingerprints } from "./fingerprint.ts";
import { firstWords } from "./first-words.ts";
import { LiteralWatch } from "./literals.ts";
import { NameTracker, type Scope } from "./name-tracker.ts";
import type { StandIns } from "./stand-ins.ts";
import { lastRequired, type RecordedRun, RecordedTrace } from "./trace.ts";

const longestOutput = 10_000;

/** A compiled file does not mark its forms, so they are told by the code that the compiler made of them. */
export interface CompiledForm {
  readonly form: Form;
  readonly code: Code;
}

function isSameCode(a: Code, b: Code): boolean {
  const same = (x: readonly number[], y: readonly number[]): boolean =>
    x.length === y.length && x.every((word: number, index: number) => word === y[index]);
  return same(a.positions, b.positions) && same(a.words, b.words);
}

export class Recorder implements Observer {
  readonly trace: RecordedTrace;
  readonly image: Image;
  readonly fingerprints: Fingerprints;
  readonly literals: LiteralWatch;
  formNumber = 0;
  moment = 0;
  /** Costly, so it is turned on only to find out which form changed a literal. */
  reviewsLiteralsAfterEachForm = false;
  private readonly names: NameTracker;
  private readonly closures = new Closures();
  private file: { readonly pass: Pass; readonly index: number; upcoming: readonly CompiledForm[] } | undefined;
  private scope: Scope | undefined = undefined;
  /** The scope that waits while a part of the implementation is loaded. */
  private suspended: Scope | undefined = undefined;
  /** The run for which a part of the implementation last failed to load. */
  private gapIn: Run | undefined = undefined;
  /** Set while forms outside the project are passed over if they fail. */
  private tolerated: RawFailure[] | undefined = undefined;
  /** How many top-level forms, activities and runs of code are under way, one inside the other. */
  private readonly depth = { forms: 0, activities: 0, codes: 0 };

  constructor(
    private readonly dialect: DialectDescription,
    host: Host,
    private readonly budget: TimeBudget,
    private readonly standIns: StandIns,
  ) {
    this.fingerprints = new Fingerprints(dialect.partsOf, () => this.scope?.run.form.key ?? "");
    this.literals = new LiteralWatch(this.fingerprints, dialect.language.showForm ?? showForm);
    this.names = new NameTracker(dialect, this.fingerprints, (all: boolean) => this.calls(all));
    this.image = dialect.language.createImage(host, "javascript", this);
    this.trace = new RecordedTrace(this.image, standIns.packages);
    this.restartClock();
    dialect.language.redirectDiagnostics(this.image, (diagnostic: Diagnostic) => this.diagnose(diagnostic));
  }

  readonly listener: CompilationListener = {
    step: (step: Step) => this.scope?.run.add({ type: "step", step }),
    code: (code: Code, step: Step) => this.scope?.run.add({ type: "code", code, step }),
  };

  /** Records `body`, which compiles or loads one of the project's files. */
  recordFile(pass: Pass, index: number, compiled: readonly CompiledForm[], body: () => void): void {
    this.file = { pass, index, upcoming: compiled };
    this.turnTo(compiled[0]?.form);
    this.surviving(body);
    this.turnTo(undefined);
    this.file = undefined;
  }

  /** Runs `body`, which builds dependencies, and returns the failures that were passed over. */
  tolerantly(body: () => void): RawFailure[] {
    const tolerated: RawFailure[] = [];
    this.tolerated = tolerated;
    this.surviving(body);
    this.tolerated = undefined;
    this.restartClock();
    return tolerated;
  }

  unobserved<Result>(body: () => Result): Result {
    const { file, scope, suspended, tolerated } = this;
    this.suspended = scope ?? suspended;
    this.file = this.scope = this.tolerated = undefined;
    limitTime(this.image, this.budget.secondsForDependency);
    this.moment++;
    try {
      return body();
    } catch (thrown: unknown) {
      this.gapIn = this.suspended?.run;
      throw thrown;
    } finally {
      [this.file, this.scope, this.suspended, this.tolerated] = [file, scope, suspended, tolerated];
      this.moment++;
      this.restartClock();
    }
  }

  printed(text: string): void {
    const { scope } = this;
    if (scope === undefined) return;
    if (scope.time !== "evaluating") scope.run.printedEarly = true;
    else if (scope.run.output.length < longestOutput) scope.run.output += text;
  }

  watches(name: LispSymbol): boolean {
    return this.dialect.watches(name);
  }

  notice(notice: Notice): void {
    if (notice.type === "generated-name") this.fingerprints.generated.add(notice.name);
    // What a library of the implementation requires is loaded for the program too.
    const scope = this.scope ?? (notice.type === "requirement" ? this.suspended : undefined);
    if (scope === undefined) return;
    const { run, time, macro } = scope;
    if (notice.type === "requirement" && run.events("requirement").length === 0)
      limitTime(this.image, this.budget.secondsForLoading(run.form.range));
    run.add({ ...notice, run, time, macro });
  }

  define(kind: string, name: LispSymbol | string, state: Value | undefined): void {
    const { scope, names } = this;
    if (scope === undefined) return;
    names.write(scope, names.entryOf(kind, name), state, false);
    const closure = kind === "function" && typeof state === "function" && this.closures.define(name, state, scope.run);
    if (closure) names.write(scope, names.entryOf("closure", closure.name), closure.variables, false);
  }

  change(kind: string, name: LispSymbol | string, state: Value | undefined): void {
    if (this.scope !== undefined) this.names.write(this.scope, this.names.entryOf(kind, name), state, true);
  }

  consult(kind: string, name: LispSymbol | string, state: Value | undefined): void {
    const { scope, names } = this;
    if (scope === undefined) return;
    names.consult(scope, names.entryOf(kind, name), state);
    const closure = kind === "function" && typeof state === "function" && this.closures.stateOf(state);
    if (closure) names.consult(scope, names.entryOf("closure", closure.name), closure.variables);
  }

  consultProperty(owner: LispSymbol, indicator: Value, value: Value | undefined): void {
    if (this.scope !== undefined) this.names.consult(this.scope, this.names.propertyEntry(owner, indicator), value);
  }

  defineProperty(owner: LispSymbol, indicator: Value, value: Value | undefined): void {
    if (this.scope !== undefined)
      this.names.write(this.scope, this.names.propertyEntry(owner, indicator), value, false);
  }

  supplyPackage(name: string): Package | undefined {
    return this.unobserved(() => this.standIns.supplyPackage(this.image, name));
  }

  supplySymbol(name: string, home: Package): LispSymbol | undefined {
    return this.standIns.supplySymbol(name, home);
  }

  closureMade(closure: LispFunction, captured: readonly Value[]): void {
    this.closures.made(closure, captured);
  }

  /** All that a file does which the program itself loads counts as the work of the form that loads it. */
  topLevelForm(process: () => boolean): boolean {
    if (this.file === undefined) {
      const failures = this.tolerated?.length;
      const goesOn = this.inDependency(process) ?? true;
      return goesOn || this.tolerated?.length !== failures;
    }
    if (this.depth.forms > 0) return process();
    const goesOn = this.deeper("forms", () => this.surviving(process));
    // The compiler gives up at a form that it cannot read, but the next may be worth checking.
    const wasUnreadable = this.scope?.run.failure?.time === "reading";
    this.turnTo(undefined);
    return wasUnreadable || (goesOn ?? true);
  }

  startReading(source: Source, offset: number): void {
    if (this.file === undefined || this.depth.forms !== 1 || this.scope !== undefined) return;
    const start = firstText(source.text, offset);
    const { index } = this.file;
    const range = { source, start, end: start };
    this.turnTo({ key: `${index}:${offset}`, file: index, after: offset, range, read: undefined });
  }

  finishReading(value: Value, range: Range | undefined, ranges: Ranges): void {
    const form = this.scope?.run.form;
    if (form === undefined || this.depth.forms !== 1 || form.read !== undefined) return;
    form.range = range ?? form.range;
    form.read = {
      value,
      ranges,
      fingerprint: this.fingerprints.of(value),
      label: firstWords(value, this.dialect.language.showForm),
    };
  }

  during<Result>(time: Time, body: () => Result): Result {
    if (this.depth.activities > 0) return body();
    return this.deeper("activities", () => this.within(time, this.scope?.macro, body));
  }

  expanding(call: Value, expand: () => Value): Value {
    const { scope, fingerprints } = this;
    const macro = call instanceof Cons ? call.car : call;
    if (scope === undefined || scope.time === "evaluating" || !(macro instanceof LispSymbol)) return expand();
    let record = scope.run.events("expansions").find((each: Expansions) => each.macro === macro);
    if (record === undefined) {
      record = { type: "expansions", macro, fingerprints: new Set(), holdsObject: false, changedItsCall: false };
      scope.run.add(record);
    }
    const before = fingerprints.of(call);
    const wasGivenObject = fingerprints.sawObject;
    const expansion = this.deeper("activities", () => this.within(scope.time, macro, expand));
    record.fingerprints.add(fingerprints.ofCode(expansion));
    record.holdsObject ||= fingerprints.sawObject && !wasGivenObject;
    record.changedItsCall ||= !wasGivenObject && fingerprints.of(call) !== before;
    return expansion;
  }

  executing(code: Code, run: () => Value): Value {
    const { file, scope, depth } = this;
    if (file === undefined) {
      if (this.tolerated !== undefined) this.trace.dependencyCode.push(code);
      return this.inDependency(run) ?? NIL;
    }
    if (scope === undefined || depth.codes > 0) return run();
    if (file.pass === "load" || file.pass === "reload") {
      const index = file.upcoming.findIndex((upcoming: CompiledForm) => isSameCode(upcoming.code, code));
      // Also for the first form, whose own bindings must be told from those that the loader has made since.
      this.turnTo(file.upcoming[index]?.form ?? scope.run.form);
      const value = this.deeper("forms", () => this.deeper("codes", () => this.surviving(run)));
      file.upcoming = file.upcoming.slice(index + 1);
      if (index >= 0) this.turnTo(file.upcoming[0]?.form);
      return value ?? NIL;
    }
    if (file.pass !== "source" || scope.time !== "evaluating") return run();
    this.literals.add(code, scope.run);
    const value = this.deeper("codes", run);
    this.literals.exempt(value);
    return value;
  }

  /** The forms of what the project depends on are not recorded, but each has its own time. */
  private inDependency<Result>(body: () => Result): Result | undefined {
    if (this.depth.forms > 0) return body();
    this.restartClock();
    if (this.tolerated === undefined) return body();
    return this.deeper("forms", () => this.surviving(body));
  }

  private restartClock(): void {
    const { budget, scope, tolerated } = this;
    limitTime(this.image, tolerated ? budget.secondsForDependency : budget.secondsFor(scope?.run.form.range));
  }

  private deeper<Result>(what: keyof Recorder["depth"], body: () => Result): Result {
    this.depth[what]++;
    try {
      return body();
    } finally {
      this.depth[what]--;
    }
  }

  private within<Result>(time: Time, macro: LispSymbol | undefined, body: () => Result): Result {
    const outer = this.scope;
    // All that a compiled file does is part of loading it.
    if (outer === undefined || outer.time === "evaluating") return body();
    const inner: Scope = { run: outer.run, time, macro, held: new Map() };
    this.scope = inner;
    this.moment++;
    try {
      return body();
    } finally {
      this.scope = outer;
      this.moment++;
      this.names.settle(inner);
    }
  }

  private turnTo(form: Form | undefined): void {
    const { scope, file } = this;
    if (scope !== undefined) this.names.settle(scope);
    if (scope !== undefined && this.reviewsLiteralsAfterEachForm) this.literals.review(scope.run);
    const time = file?.pass === "load" || file?.pass === "reload" ? "evaluating" : "expanding";
    this.scope = form && file && { run: this.trace.enter(file.pass, form), time, macro: undefined, held: new Map() };
    this.formNumber++;
    this.moment++;
    this.restartClock();
  }

  /** Gives nothing if `body` fails or asks to exit. */
  private surviving<Result>(body: () => Result): Result | undefined {
    try {
      return body();
    } catch (thrown: unknown) {
      if (thrown instanceof ExitRequest) return undefined;
      const raw = rawFailureOfThrown(thrown);
      const run = this.scope?.run;
      // What happens outside every form is no finding: it ends the check if a file cannot be opened, and not if it is
      // only the skipping of a form that has failed already.
      if (raw === undefined || ((run ?? this.tolerated) === undefined && this.depth.forms === 0)) throw thrown;
      if (run === undefined || run === this.gapIn || raw.nature !== "overrun") this.fail(run, raw);
      else this.fail(run, { ...raw, message: this.budget.overrun(run.form.range, raw.range ?? run.form.range) });
      return undefined;
    }
  }

  private diagnose(diagnostic: Diagnostic): void {
    const { severity, code, message, origin, about = [] } = diagnostic;
    const { range } = origin;
    const isCompiling = this.file === undefined || this.file.pass === "compile" || this.file.pass === "incremental";
    // Some warnings are held back to the end of the file or of the compilation unit.
    const holdsIt = ({ pass, form }: Run): boolean =>
      pass !== "reload" && form.range.source === range?.source && form.range.end > range.start;
    const run = severity === "error" ? this.scope?.run : (this.trace.runs.find(holdsIt) ?? this.scope?.run);
    const [name] = about;
    if (severity !== "error" && run !== undefined && range !== undefined && name instanceof LispSymbol)
      run.add({ type: "name-warning", run, code, name, message, range });
    const failsBuild = severity === "warning" && isCompiling && run !== undefined && !this.dialect.toleratesWarnings;
    if (severity === "error" || failsBuild) this.fail(run, rawFailureOfDiagnostic(diagnostic));
  }

  private fail(run: RecordedRun | undefined, raw: RawFailure): void {
    if (run === undefined) return void this.tolerated?.push(raw);
    const { names, lack } = this.dialect.summariseCondition(raw.objects, raw.message);
    const library = lastRequired(run) ?? "a part of the standard library";
    const summary: ConditionSummary = {
      names,
      lack: run === this.gapIn ? { kind: "not-loaded", name: library } : lack,
    };
    this.standIns.note(summary);
    run.add(failureOf(run, raw, summary));
  }

  private calls(all: boolean): readonly BacktraceFrame[] {
    if (all) return captureBacktrace(this.image);
    const { frame } = this.image;
    if (frame === undefined) return [];
    return [{ name: frame.code.name, source: frame.code.source, position: positionInCode(frame.code, frame.offset) }];
  }
}
