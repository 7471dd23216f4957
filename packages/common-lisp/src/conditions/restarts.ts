// The stack of restarts (CLHS 9.1.4.2), and the ways for the library to offer one.
import { NIL, symbol, type Value } from "@situ-lisp/reader";
import { Fault, LispObject, typeError } from "@situ-lisp/reader/internal";
import { ExitPoint, exitTo, type Image, imageState, pending } from "@situ-lisp/runtime/internal";
import type { Instance } from "../objects/model.ts";
import { asOutputStream } from "../streams/designators.ts";
import { conditionIs, conditionOfFault } from "./condition-objects.ts";
import { reportText } from "./reports.ts";
import { passCondition, signalError } from "./signalling.ts";

export interface RestartOptions {
  readonly name: Value;
  /** Text, or what writes it to a stream. */
  readonly report: string | ((stream: Value) => void) | undefined;
  /** Asks the user for the arguments. */
  readonly interactive?: (() => readonly Value[]) | undefined;
  /** Whether the restart applies to a condition, or to NIL. */
  readonly test?: ((condition: Value) => boolean) | undefined;
}

export class Restart extends LispObject {
  /** If there are any, the restart is for these conditions only. */
  readonly conditions: Value[] = [];

  constructor(
    readonly options: RestartOptions,
    /** Gives all its values, or the exit that it makes. */
    private readonly action: (args: readonly Value[]) => readonly Value[] | ExitPoint,
  ) {
    super();
  }

  invoke(args: readonly Value[]): readonly Value[] {
    const outcome = this.action(args);
    if (outcome instanceof ExitPoint) throw outcome;
    return outcome;
  }

  /** The same, for an exiting function. */
  pass(image: Image, args: readonly Value[]): readonly Value[] | Value {
    const outcome = this.action(args);
    return outcome instanceof ExitPoint ? exitTo(image, outcome) : outcome;
  }

  get typeName(): string {
    return "restart";
  }

  appliesTo(condition: Value): boolean {
    const { conditions, options } = this;
    if (condition !== NIL && conditions.length > 0 && !conditions.includes(condition)) return false;
    return options.test?.(condition) ?? true;
  }
}

export function asRestart(value: Value): Restart {
  if (value instanceof Restart) return value;
  throw typeError(value, "restart");
}

/** The restarts that one form established. */
interface Cluster {
  readonly restarts: readonly Restart[];
  readonly outer: Cluster | undefined;
}

const active = imageState((): { innermost: Cluster | undefined } => ({ innermost: undefined }));

export function innermostRestarts(image: Image): readonly Restart[] {
  return active(image).innermost?.restarts ?? [];
}

/** Innermost first. */
export function activeRestarts(image: Image): Restart[] {
  const all: Restart[] = [];
  for (let cluster = active(image).innermost; cluster !== undefined; cluster = cluster.outer)
    all.push(...cluster.restarts);
  return all;
}

/** The innermost restart that is, or is named, `identifier`, and that `accepts` lets through. */
export function findRestart(
  image: Image,
  identifier: Value,
  accepts: (restart: Restart) => boolean,
): Restart | undefined {
  for (let cluster = active(image).innermost; cluster !== undefined; cluster = cluster.outer) {
    for (const restart of cluster.restarts)
      if ((restart === identifier || restart.options.name === identifier) && accepts(restart)) return restart;
  }
  return undefined;
}

export function bindRestarts<Result>(image: Image, restarts: readonly Restart[], body: () => Result): Result {
  return withCluster(image, { restarts, outer: active(image).innermost }, body);
}

function withCluster<Result>(image: Image, cluster: Cluster, body: () => Result): Result {
  const state = active(image);
  const { outer } = cluster;
  state.innermost = cluster;
  try {
    return body();
  } catch (thrown: unknown) {
    return image.recover(thrown);
  } finally {
    state.innermost = outer;
  }
}

export function associating<Result>(condition: Value, restarts: readonly Restart[], body: () => Result): Result {
  for (const { conditions } of restarts) conditions.push(condition);
  try {
    return body();
  } finally {
    for (const { conditions } of restarts) conditions.pop();
  }
}

/** A restart of `catchRestarts` that was invoked, by its index, and its arguments. */
export class Invoked extends ExitPoint {
  constructor(
    readonly index: number,
    readonly args: readonly Value[],
    readonly cluster: Cluster,
    tailCalls: number,
  ) {
    super(tailCalls);
  }
}

/** The cluster of `catchRestarts`. Most are never looked into, so the restarts are made only then. */
class LeavingCluster implements Cluster {
  private made: readonly Restart[] | undefined = undefined;

  constructor(
    private readonly choices: readonly RestartOptions[],
    readonly outer: Cluster | undefined,
    private readonly tailCalls: number,
  ) {}

  get restarts(): readonly Restart[] {
    this.made ??= this.choices.map(
      (options: RestartOptions, index: number) =>
        new Restart(options, (args) => new Invoked(index, args, this, this.tailCalls)),
    );
    return this.made;
  }

  /** The exit, if it is for one of these restarts. */
  receive(image: Image, exit: unknown): Invoked | undefined {
    if (!(exit instanceof Invoked && exit.cluster === this)) return undefined;
    image.tailCalls = this.tailCalls;
    return exit;
  }
}

/** Runs `body` with restarts that leave it, also by its returning `pending`. */
export function catchRestarts<Result>(
  image: Image,
  choices: readonly RestartOptions[],
  body: () => Result,
): Result | Invoked {
  const cluster = new LeavingCluster(choices, active(image).innermost, image.tailCalls);
  try {
    const result = withCluster(image, cluster, body);
    return (result === pending ? cluster.receive(image, image.pending) : undefined) ?? result;
  } catch (thrown: unknown) {
    const invoked = cluster.receive(image, thrown);
    if (invoked === undefined) throw thrown;
    return invoked;
  }
}

export interface RestartClause<Result> extends RestartOptions {
  /** Runs once the body has been left, with the restart's arguments. */
  run(...args: Value[]): Result;
}

/** As `restart-case`. A Fault that `body` throws is signalled with the restarts in force. */
function withRestarts<Result>(image: Image, clauses: readonly RestartClause<Result>[], body: () => Result): Result {
  const outcome = catchRestarts(image, clauses, body);
  return outcome instanceof Invoked ? clauses[outcome.index].run(...outcome.args) : outcome;
}

/** Signals an error with restarts that are for it alone, and returns what the chosen one does. */
export function signalWithRestarts<Result>(
  image: Image,
  problem: Fault | Instance,
  clauses: readonly RestartClause<Result>[],
): Result {
  const condition = problem instanceof Fault ? conditionOfFault(image, problem) : problem;
  return withRestarts(image, clauses, () =>
    associating(condition, innermostRestarts(image), () => signalError(image, condition)),
  );
}

/** As `cerror`: returns if the restart `continue` is invoked. */
export function signalContinuable(image: Image, problem: Fault | Instance, report: RestartOptions["report"]): void {
  signalWithRestarts(image, problem, [{ name: symbol("continue"), report, run: () => undefined }]);
}

/** As `warn`. For example: signalWarning(image, errorOf("simple-warning")`${name} is redefined.`) */
export function signalWarning(image: Image, problem: Fault | Instance): void {
  const condition = problem instanceof Fault ? conditionOfFault(image, problem) : problem;
  if (!conditionIs(image, condition, symbol("warning"))) throw typeError(condition, "warning");
  const outcome = catchRestarts(image, [{ name: symbol("muffle-warning"), report: "Skip the warning." }], () =>
    associating(condition, innermostRestarts(image), () => passCondition(image, condition)),
  );
  if (outcome === pending) throw image.pending;
  if (outcome instanceof Invoked) return;
  const label = conditionIs(image, condition, symbol("style-warning")) ? "STYLE-WARNING" : "WARNING";
  const text = reportText(image, condition);
  const stream = asOutputStream(image, image.value(symbol("*error-output*")));
  stream.freshLine();
  stream.writeText(`${label}: ${text}\n`);
}
