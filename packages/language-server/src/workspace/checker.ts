// Runs `check` on one unit at a time, each in a worker of its own, which gives its memory back.
import type { Finding, Opening } from "../messages.ts";
import type { Platform } from "../platform.ts";
import type { Unit } from "./project.ts";
import { WorkerClient, WorkerDeath } from "./worker-client.ts";

export interface CheckReport {
  readonly findings: readonly Finding[];
  /** By path, the texts that were checked. */
  readonly texts: ReadonlyMap<string, string>;
}

export interface CheckerOwner {
  unsaved(): Opening["unsaved"];
  textsOf(unit: Unit): Map<string, string>;
  checked(unit: Unit): void;
  complain(message: string): void;
}

function areSame(a: ReadonlyMap<string, string>, b: ReadonlyMap<string, string> | undefined): boolean {
  return a.size === b?.size && [...a].every(([path, text]) => b.get(path) === text);
}

export class Checker {
  readonly reports = new Map<Unit, CheckReport>();
  private readonly wanted = new Set<Unit>();
  private running:
    | { readonly unit: Unit; readonly texts: CheckReport["texts"]; readonly worker: WorkerClient }
    | undefined;

  constructor(
    private readonly platform: Platform,
    private readonly owner: CheckerOwner,
  ) {}

  /** A check of older texts is given up for this one. */
  request(unit: Unit): void {
    if (this.running?.unit === unit && !areSame(this.running.texts, this.owner.textsOf(unit))) this.abandon();
    this.wanted.add(unit);
    this.wake();
  }

  forget(unit: Unit): void {
    if (this.running?.unit === unit) this.abandon();
    this.wanted.delete(unit);
    this.reports.delete(unit);
  }

  /** A check waits for the unit's first analysis, which is needed sooner. */
  wake(): void {
    const unit = [...this.wanted].find(({ isReady }: Unit) => isReady);
    if (unit === undefined || this.running !== undefined) return;
    this.wanted.delete(unit);
    const texts = this.owner.textsOf(unit);
    if (unit.failure !== undefined || areSame(texts, this.reports.get(unit)?.texts)) this.wake();
    else void this.check(unit, texts);
  }

  stop(): void {
    this.wanted.clear();
    this.abandon();
  }

  private abandon(): void {
    this.running?.worker.stop();
    this.running = undefined;
  }

  private async check(unit: Unit, texts: CheckReport["texts"]): Promise<void> {
    const worker = new WorkerClient(this.platform);
    this.running = { unit, texts, worker };
    const answer = await worker
      .ask("check", { settings: unit.settings, unsaved: this.owner.unsaved() })
      .catch((thrown: unknown) => {
        if (thrown instanceof WorkerDeath) return { failure: { message: `${thrown.message}.` } };
        throw thrown;
      });
    if (this.running?.worker === worker) {
      this.abandon();
      if ("failure" in answer) this.owner.complain(`The check stopped: ${answer.failure.message}`);
      this.reports.set(unit, { texts, findings: "failure" in answer ? [] : answer.findings });
      this.owner.checked(unit);
    }
    this.wake();
  }
}
