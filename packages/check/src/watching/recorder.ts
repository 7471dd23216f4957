// The observer of one image. It follows which form is being worked on, and goes on after one that fails.
import type { CompilationListener } from "@situ-lisp/compiler/internal";
import type { Step } from "@situ-lisp/expander/internal";
import {
  Cons,
  type Diagnostic,
  Fault,
  type LispFunction,
  LispSymbol,
  NIL,
  type Range,
  type Ranges,
  type Source,
  showFault,
  showForm,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import {
  type BacktraceFrame,
  type Code,
  captureBacktrace,
  ExitRequest,
  type Host,
  type Image,
  isStackOverflow,
  limitTime,
  type Notice,
  type Observer,
  positionInCode,
  type Time,
  TimeLimitExceeded,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import type { DialectDescription } from "../dialect.ts";
import { firstText } from "../mending/layout.ts";
import { Closures } from "./closures.ts";
import { Fingerprints } from "./fingerprint.ts";
import { firstWords } from "./first-words.ts";
import { Ledger, type Scope } from "./ledger.ts";
import { LiteralWatch } from "./literals.ts";
import type { Patience } from "./patience.ts";
import { type Failure, type Form, fullName, type Pass, type Run, Trace } from "./trace.ts";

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
  readonly trace = new Trace();
  readonly image: Image;
  readonly fingerprints: Fingerprints;
  readonly literals: LiteralWatch;
  formNumber = 0;
  moment = 0;
  /** Costly, so it is turned on only to find out which form changed a literal. */
  reviewsLiteralsAfterEachForm = false;
  private readonly ledger: Ledger;
  private readonly closures = new Closures();
  private file: { readonly pass: Pass; readonly index: number; upcoming: readonly CompiledForm[] } | undefined;
  private scope: Scope | undefined = undefined;
  /** How many top-level forms, activities and runs of code are under way, one inside the other. */
  private readonly depth = { forms: 0, activities: 0, codes: 0 };

  constructor(
    private readonly dialect: DialectDescription,
    host: Host,
    private readonly patience: Patience,
  ) {
    this.fingerprints = new Fingerprints(dialect.partsOf, () => this.scope?.run.form.key ?? "");
    this.literals = new LiteralWatch(this.fingerprints);
    this.ledger = new Ledger(dialect, this.fingerprints, (all: boolean) => this.calls(all));
    this.image = dialect.language.createImage(host, "javascript", this);
    this.restartClock();
    dialect.language.redirectDiagnostics(this.image, (diagnostic: Diagnostic) => this.diagnose(diagnostic));
  }

  readonly listener: CompilationListener = {
    step: (step: Step) => this.scope?.run.steps.push(step),
    code: (code: Code, step: Step) => this.scope?.run.codes.push({ code, step }),
  };

  /** Records `body`, which compiles or loads one of the project's files. */
  recordFile(pass: Pass, index: number, compiled: readonly CompiledForm[], body: () => void): void {
    this.file = { pass, index, upcoming: compiled };
    this.turnTo(compiled[0]?.form);
    this.surviving(body);
    this.turnTo(undefined);
    this.file = undefined;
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

  define(kind: string, name: LispSymbol | string, state: Value | undefined): void {
    const { scope } = this;
    if (scope !== undefined) {
      this.ledger.write(scope, kind, name, state, false);
      const closure =
        kind === "function" && typeof state === "function" && this.closures.define(name, state, scope.run);
      if (closure) this.ledger.write(scope, "closure", closure.name, closure.variables, false);
    }
  }

  notice(notice: Notice): void {
    if (notice.type === "generated-name") {
      this.fingerprints.generated.add(notice.name);
      if (this.scope && this.scope.time !== "evaluating") this.scope.run.generatedNames.push(notice.name.name);
    } else if (notice.type === "constant-replaced") this.change("constant", notice.name, T);
    else if (notice.type === "requirement") this.define("requirement", notice.feature.name, T);
    else if (notice.type === "lexical-binding") this.consult("lexical binding", notice.name, T);
    else if (notice.type === "departure") this.consult("departure", notice.departure, T);
    else {
      this.consult("load form", showForm(notice.literalType), undefined);
      const name = typeof notice.literal === "function" ? notice.literal.description?.name : undefined;
      if (name instanceof LispSymbol) this.consult("literal function", showForm(name), undefined);
    }
  }

  consultProperty(name: LispSymbol, indicator: Value, value: Value | undefined): void {
    this.consult("property", `${showForm(indicator, 4)} of ${showForm(name)}`, value);
  }

  defineProperty(name: LispSymbol, indicator: Value, value: Value | undefined): void {
    this.define("property", `${showForm(indicator, 4)} of ${showForm(name)}`, value);
  }

  supplyPackage(): undefined {}

  supplySymbol(): undefined {}

  change(kind: string, name: LispSymbol | string, state: Value | undefined): void {
    if (this.scope !== undefined) this.ledger.write(this.scope, kind, name, state, true);
  }

  consult(kind: string, name: LispSymbol | string, state: Value | undefined): void {
    if (this.scope === undefined) return;
    this.ledger.consult(this.scope, kind, name, state);
    const closure = kind === "function" && typeof state === "function" && this.closures.stateOf(state);
    if (closure) this.ledger.consult(this.scope, "closure", closure.name, closure.variables);
  }

  closureMade(closure: LispFunction, captured: readonly Value[]): void {
    this.closures.made(closure, captured);
  }

  /** All that a file does which the program itself loads counts as the work of the form that loads it. */
  topLevelForm(process: () => boolean): boolean {
    // The forms of what the project depends on are not recorded, but each has its own time.
    if (this.file === undefined) this.restartClock();
    if (this.file === undefined || this.depth.forms > 0) return process();
    const goesOn = this.deeper("forms", () => this.surviving(process));
    this.turnTo(undefined);
    return goesOn ?? true;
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
    const record = scope.run.expansions.get(fullName(macro)) ?? {
      macro,
      fingerprints: new Set<number>(),
      holdsObject: false,
      changedItsCall: false,
    };
    scope.run.expansions.set(fullName(macro), record);
    const before = fingerprints.of(call);
    const wasGivenObject = fingerprints.sawObject;
    const expansion = this.deeper("activities", () => this.within(scope.time, macro, expand));
    record.fingerprints.add(fingerprints.of(expansion));
    record.holdsObject ||= fingerprints.sawObject && !wasGivenObject;
    record.changedItsCall ||= !wasGivenObject && fingerprints.of(call) !== before;
    return expansion;
  }

  executing(code: Code, run: () => Value): Value {
    const { file, scope, depth } = this;
    if (file === undefined || scope === undefined || depth.codes > 0) return run();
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

  private restartClock(): void {
    limitTime(this.image, this.patience.secondsFor(this.scope?.run.form.range));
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
      this.ledger.settle(inner);
    }
  }

  private turnTo(form: Form | undefined): void {
    const { scope, file } = this;
    if (scope !== undefined) this.ledger.settle(scope);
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
      if (thrown instanceof UnhandledError) {
        const { message, origin, activity, backtrace } = thrown;
        this.fail({ message, range: origin.range, time: activity, calls: backtrace }, thrown);
      } else if (thrown instanceof Fault || isStackOverflow(thrown)) {
        const message = thrown instanceof Fault ? showFault(thrown) : "The control stack is exhausted.";
        this.fail({ message, range: undefined, time: "evaluating", calls: [] }, thrown);
      } else if (thrown instanceof TimeLimitExceeded && this.scope !== undefined) {
        const { form } = this.scope.run;
        const range = thrown.origin.range ?? form.range;
        const message = this.patience.overrun(form.range, range);
        this.fail({ message, range, time: "evaluating", calls: [], isRunaway: true }, thrown);
      } else if (!(thrown instanceof ExitRequest)) throw thrown;
      return undefined;
    }
  }

  private diagnose({ severity, message, origin }: Diagnostic): void {
    const { range } = origin;
    const isCompiling = this.file === undefined || this.file.pass === "compile" || this.file.pass === "incremental";
    if (severity === "style-warning" || (severity === "warning" && (!isCompiling || this.dialect.toleratesWarnings)))
      return;
    const holdsIt = ({ pass, form }: Run): boolean =>
      pass !== "reload" && form.range.source === range?.source && form.range.end > range.start;
    // Some warnings are held back to the end of the compilation unit.
    const run = this.scope?.run ?? this.trace.runs.find(holdsIt);
    if (run !== undefined)
      run.failure ??= {
        message,
        range,
        time: run.form.read ? "expanding" : "reading",
        calls: [],
        isWarning: severity === "warning",
      };
  }

  /** What happens outside every form, as when a file cannot be opened, is no finding, and is thrown on. */
  private fail(failure: Failure, thrown: unknown): void {
    if (this.scope === undefined) throw thrown;
    const { run } = this.scope;
    const wasRead = run.form.read !== undefined;
    run.failure ??= {
      ...failure,
      time: !wasRead ? "reading" : failure.time === "reading" ? "evaluating" : failure.time,
    };
  }

  private calls(all: boolean): readonly BacktraceFrame[] {
    if (all) return captureBacktrace(this.image);
    const { frame } = this.image;
    if (frame === undefined) return [];
    return [{ name: frame.code.name, source: frame.code.source, position: positionInCode(frame.code, frame.offset) }];
  }
}
