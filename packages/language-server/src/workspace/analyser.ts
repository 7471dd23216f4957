// Keeps the indexes of some units up to date, with one worker that it gives one short job at a time.
//
// An edited file goes first, in its latest text, so no old version is ever waited for in a queue. The files after it
// follow once the typing has paused. A text that kills the worker is left out until it changes, and a new worker goes
// through the units again.
import type { Exchanges, Failure, FileIndex, Opening } from "../messages.ts";
import type { Platform } from "../platform.ts";
import type { Unit } from "./project.ts";
import type { SourceFile } from "./source-file.ts";
import { WorkerClient, WorkerDeath } from "./worker-client.ts";

const pauseMilliseconds = 500;

export interface AnalyserOwner {
  unsaved(): Opening["unsaved"];
  listed(unit: Unit, paths: readonly string[], failure: Failure | undefined): void;
  /** Called after each job. */
  progressed(unit: Unit, analysed?: SourceFile): void;
}

type Job = () => Promise<void>;

export class Analyser {
  readonly units = new Set<Unit>();
  /** While someone waits for everything, no pause is awaited. */
  hurries = 0;
  private worker: WorkerClient | undefined = undefined;
  /** For each unit that the worker has open, the files that it has been given. */
  private readonly given = new Map<Unit, Set<SourceFile>>();
  private readonly undescribed = new Set<Unit>();
  private readonly fatal = new WeakMap<SourceFile, { readonly text: string; readonly cause: string }>();
  private readonly requests: Job[] = [];
  /** That of the request which the worker is busy with. */
  private busyUnit: number | undefined = undefined;
  private lastEdit = 0;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private isRunning = false;

  constructor(
    private readonly platform: Platform,
    private readonly owner: AnalyserOwner,
  ) {}

  /** Starts the worker ahead of its first job, while the editor and the server greet each other. */
  prepare(): void {
    this.worker ??= new WorkerClient(this.platform);
  }

  isSettled(unit: Unit): boolean {
    return this.isOpen(unit) && unit.stale.size === 0 && !this.undescribed.has(unit) && this.busyUnit !== unit.id;
  }

  edited(): void {
    this.lastEdit = Date.now();
    this.wake();
  }

  wake(): void {
    if (!this.isRunning) void this.run();
  }

  expand(unit: Unit, file: SourceFile, offset: number): Promise<Exchanges["expand"][1]> {
    const { path, text } = file;
    return new Promise((resolve, reject): void => {
      this.requests.push(async (): Promise<void> => {
        if (!this.isOpen(unit)) await this.open(unit);
        await this.ask("expand", { unit: unit.id, path, text, offset }).then(resolve, reject);
        this.owner.progressed(unit);
      });
      this.wake();
    });
  }

  stop(): void {
    this.units.clear();
    this.given.clear();
    this.worker?.stop();
    clearTimeout(this.timer);
  }

  private isOpen(unit: Unit): boolean {
    return this.given.has(unit) && !unit.isOutdated;
  }

  private async ask<Kind extends Exclude<keyof Exchanges, "check">>(
    kind: Kind,
    request: Exchanges[Kind][0],
  ): Promise<Exchanges[Kind][1]> {
    this.worker ??= new WorkerClient(this.platform);
    this.busyUnit = request.unit;
    try {
      return await this.worker.ask(kind, request);
    } finally {
      this.busyUnit = undefined;
    }
  }

  private async run(): Promise<void> {
    this.isRunning = true;
    // Edits that have come together are taken together.
    await new Promise((resolve) => setTimeout(resolve));
    for (let job = this.next(); job !== undefined; job = this.next()) await job();
    this.isRunning = false;
  }

  private next(): Job | undefined {
    if (this.worker?.isAlive === false) {
      this.worker = undefined;
      this.given.clear();
    }
    const dropped = [...this.given.keys()].find((unit: Unit) => !this.units.has(unit));
    if (dropped !== undefined) return () => this.close(dropped);
    const units = [...this.units].filter((unit: Unit) => unit.isMain || unit.project.units[0].isReady);
    const isEdited = (file: SourceFile): boolean => file.isOpen && !file.isCurrent;
    const urgent = units.find((unit: Unit) => unit.files.some(isEdited));
    if (urgent !== undefined) return this.towards(urgent, urgent.files.find(isEdited));
    if (this.requests.length > 0) return this.requests.shift();
    const unit = units.find((each: Unit) => !this.isSettled(each));
    if (unit === undefined) return undefined;
    const wait = this.lastEdit + pauseMilliseconds - Date.now();
    if (wait <= 0 || this.hurries > 0 || !unit.isReady)
      return this.towards(
        unit,
        unit.files.find((file) => unit.stale.has(file)),
      );
    clearTimeout(this.timer);
    this.timer = setTimeout(() => this.wake(), wait);
    return undefined;
  }

  /** The next job on the way to a file or, with none, to the unit's packages. */
  private towards(unit: Unit, goal: SourceFile | undefined): Job {
    if (!this.isOpen(unit)) return () => this.open(unit);
    const isNext = (file: SourceFile): boolean =>
      file === goal || !(this.given.get(unit)?.has(file) || unit.strays.has(file));
    const file = unit.files.find(isNext);
    return file === undefined ? () => this.describe(unit) : () => this.analyse(unit, file);
  }

  private async surviving<Result>(work: Promise<Result>, onDeath: (cause: string) => Result): Promise<Result> {
    try {
      return await work;
    } catch (thrown: unknown) {
      if (thrown instanceof WorkerDeath) return onDeath(thrown.message);
      throw thrown;
    }
  }

  /** A unit that cannot be opened is opened empty, so that its files are still served, as lone ones. */
  private async open(unit: Unit): Promise<void> {
    const failure = unit.isOutdated ? undefined : unit.failure;
    unit.isOutdated = false;
    const emptied = failure && { system: undefined, files: [] };
    const settings = { ...unit.settings, ...emptied };
    const opening = this.ask("open", { unit: unit.id, settings, unsaved: this.owner.unsaved() });
    const answer = await this.surviving(opening, (cause) => ({ failure: { message: `It stopped: ${cause}.` } }));
    this.given.delete(unit);
    if ("files" in answer) this.given.set(unit, new Set());
    // If even that fails, the workers are beyond help.
    else if (failure !== undefined) this.units.delete(unit);
    this.undescribed.add(unit);
    this.owner.listed(unit, "files" in answer ? answer.files : [], "failure" in answer ? answer.failure : failure);
    this.owner.progressed(unit);
  }

  private async close(unit: Unit): Promise<void> {
    this.given.delete(unit);
    this.undescribed.delete(unit);
    await this.surviving(this.ask("close", { unit: unit.id }), () => null);
  }

  private async describe(unit: Unit): Promise<void> {
    this.undescribed.delete(unit);
    unit.packages = await this.surviving(this.ask("packages", { unit: unit.id }), (cause: string) => {
      unit.failure = { message: `It stopped: ${cause}.` };
      return unit.packages ?? [];
    });
    this.owner.progressed(unit);
  }

  private async analyse(unit: Unit, file: SourceFile): Promise<void> {
    const blame =
      (culprit: SourceFile | undefined, text: string | undefined) =>
      (cause: string): undefined => {
        if (culprit === undefined || text === undefined || this.fatal.get(culprit)?.text === text)
          unit.failure = { message: `It stopped: ${cause}.` };
        else this.fatal.set(culprit, { text, cause });
      };
    if (file.dialect === "common-lisp") {
      const previous = unit.files.slice(0, unit.files.indexOf(file)).findLast((each) => !unit.strays.has(each));
      const advancing = this.ask("advance", { unit: unit.id, path: file.path });
      if ((await this.surviving<null | undefined>(advancing, blame(previous, previous?.text))) === undefined) return;
    }
    const { path, text } = file;
    const fatal = this.fatal.get(file);
    const cause = fatal?.text === text ? fatal.cause : undefined;
    unit.stale.delete(file);
    const analysing = this.ask("analyse", { unit: unit.id, path, text: cause === undefined ? text : "" });
    const index = await this.surviving<FileIndex | undefined>(analysing, blame(file, text));
    if (index === undefined) return;
    this.given.get(unit)?.add(file);
    if (!unit.strays.has(file)) this.undescribed.add(unit);
    const message = `The analysis of this file stopped: ${cause}.`;
    file.setIndex(
      text,
      cause === undefined
        ? index
        : { ...index, problems: [{ start: 0, end: 0, severity: "error", code: "analysis-stopped", message }] },
    );
    this.owner.progressed(unit, file);
  }
}
