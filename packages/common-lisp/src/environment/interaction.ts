// Common Lisp's side of the read-eval-print loop (CLHS 25.1.1).
import {
  type LispSymbol,
  lisp,
  listOf,
  NIL,
  Source,
  type SourceForm,
  stringText,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import { errorOf, keywordPackage, Package, type Reader, showForm } from "@situ-lisp/reader/internal";
import type {
  Debugger,
  Evaluation,
  Image,
  Interaction,
  RestartChoice,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import { conditionOfFault } from "../conditions/condition-objects.ts";
import { breakWith, debuggerState } from "../conditions/debugger.ts";
import { activeRestarts, bindRestarts, Restart } from "../conditions/restarts.ts";
import { Catcher, catchConditions, withoutHandlers } from "../conditions/signalling.ts";
import { globalEnvironment } from "../evaluation/environments.ts";
import { evaluateSyntax } from "../evaluation/evaluate.ts";
import { isCircular } from "../printer/cycles.ts";
import { withReader } from "../reader/reading.ts";
import { SourceStream } from "../streams/source-stream.ts";
import { hostStreams } from "../streams/standard-streams.ts";
import { formReader } from "../system-construction/source-forms.ts";

/** A program can leave anything in `*package*`, and nothing could be read to put that right. */
function currentPackage(image: Image): Package {
  const cell = image.cell(symbol("*package*"));
  if (cell.value instanceof Package && !cell.value.deleted) return cell.value;
  const fallback = image.packages.find("COMMON-LISP-USER") ?? keywordPackage;
  cell.value = fallback;
  return fallback;
}

function choiceOf(image: Image, restart: Restart): RestartChoice {
  const name = showForm(restart.options.name);
  const report = catchConditions(image, lisp`(serious-condition)`, () => image.call("princ-to-string", restart));
  return {
    name,
    description: report instanceof Catcher ? name : stringText(report),
    invoke: () => restart.invoke(restart.options.interactive?.() ?? []),
  };
}

/** The debugger talks to the terminal, whatever the program had bound, and is out of reach of its handlers. */
function enter(image: Image, debug: Debugger, error: UnhandledError): void {
  const { input, output, errorOutput } = hostStreams(image);
  const bindings: [LispSymbol, Value][] = [
    [symbol("*standard-input*"), input],
    [symbol("*standard-output*"), output],
    [symbol("*error-output*"), errorOutput],
    [symbol("*read-suppress*"), NIL],
    [symbol("*print-readably*"), NIL],
  ];
  image.bindAll(bindings, () =>
    withoutHandlers(image, (): void => {
      const restarts = activeRestarts(image).filter((restart: Restart) => restart.appliesTo(error.condition));
      debug(
        error,
        restarts.map((restart: Restart) => choiceOf(image, restart)),
      );
    }),
  );
}

function isComplete(image: Image, text: string): boolean {
  const stream = new SourceStream(new Source("", text));
  const skipForms = (): void => {
    while (withReader(image, stream, (reader: Reader) => reader.read()) !== undefined);
  };
  const settings: [LispSymbol, Value][] = [
    [symbol("*read-suppress*"), T],
    [symbol("*break-on-signals*"), NIL],
  ];
  const outcome = image.bindAll(settings, () =>
    catchConditions(image, lisp`(end-of-file serious-condition)`, skipForms),
  );
  return !(outcome instanceof Catcher && outcome.index === 0);
}

function accessibleNames({ internals, externals, uses }: Package): string[] {
  return [internals, externals, ...uses.map((used: Package) => used.externals)].flatMap((table) => [...table.keys()]);
}

function spellings(image: Image, token: string): string[] {
  const current = currentPackage(image);
  const [prefix, name, colons] = /^([^:]*)(::?)/.exec(token) ?? [""];
  const lowered = (names: readonly string[]): string[] => names.map((each: string) => (prefix + each).toLowerCase());
  if (prefix === "") {
    const packages = image.packages.all().flatMap((each: Package) => [each.name, ...each.nicknames]);
    const prefixes = [...packages, ...current.localNicknames.keys()].map((each: string) => `${each}:`);
    return lowered([...accessibleNames(current), ...prefixes]);
  }
  const home = name === "" ? keywordPackage : image.packages.find(name.toUpperCase(), current);
  if (home === undefined) return [];
  return lowered(colons === ":" ? [...home.externals.keys()] : accessibleNames(home));
}

/** Moves `*` to `**` and so on, for the variables that are spelled with one sign. */
function remember(image: Image, sign: string, newest: Value): void {
  const [first, second, third] = [1, 2, 3].map((count: number) => image.cell(symbol(sign.repeat(count))));
  [first.value, second.value, third.value] = [newest, first.value, second.value];
}

function printValue(image: Image, value: Value): string {
  const print = (): string => stringText(image.call("prin1-to-string", value));
  return isCircular(value) ? image.bind(symbol("*print-circle*"), T, print) : print();
}

function evaluateEntry(image: Image, entry: SourceForm): string[] {
  image.setValue(symbol("-"), entry.form);
  const values = evaluateSyntax(image, entry, globalEnvironment(image), entry.ranges);
  remember(image, "+", entry.form);
  remember(image, "/", listOf(values));
  remember(image, "*", values[0] ?? NIL);
  return values.map((value: Value) => printValue(image, value));
}

export const interaction: Interaction = {
  start(image: Image, debug: Debugger | undefined): void {
    debuggerState(image).debug = debug && ((error: UnhandledError) => enter(image, debug, error));
  },
  prompt(image: Image): string {
    const { input, output, errorOutput } = hostStreams(image);
    input.clearInput();
    output.column = 0;
    errorOutput.column = 0;
    const { name, nicknames } = currentPackage(image);
    return nicknames.reduce((best: string, each: string) => (each.length < best.length ? each : best), name);
  },
  isComplete,
  spellings,
  read(image: Image, source: Source): () => Evaluation | undefined {
    const next = formReader(image, source);
    return (): Evaluation | undefined => {
      const entry = next();
      return entry && (() => evaluateEntry(image, entry));
    };
  },
  withAbort: (image, report, leave, body) =>
    bindRestarts(image, [new Restart({ name: symbol("abort"), report }, leave)], body),
  interrupt(image: Image): void {
    const condition = conditionOfFault(image, errorOf("simple-condition")`Interrupted.`);
    breakWith(image, condition, "Go on from where the program was interrupted.");
  },
};
