import { type InstalledEmacs, type MemoryFileSystem, MemoryHost } from "@situ-lisp/runtime/internal";
import type { Surroundings } from "../project/project.ts";

const clockMilliseconds = 20;

/** The time limit starts anew several times for each form, and to ask the system that often is slow. */
function coarsely(clock: () => number): () => number {
  let [askedAt, time] = [-Infinity, 0];
  return (): number => {
    const now = Date.now();
    if (Math.abs(now - askedAt) >= clockMilliseconds) [askedAt, time] = [now, clock()];
    return time;
  };
}

/** A host for checked code. What that writes to files stays in memory, and what it prints is not kept. */
export class Sandbox extends MemoryHost {
  onOutput: (text: string) => void = () => undefined;
  readonly buildIdentity?: string;
  readonly operatingSystem?: string;
  readonly processorTime?: () => number;

  constructor(
    files: MemoryFileSystem,
    private readonly surroundings: Surroundings = {},
  ) {
    super(files);
    const { buildIdentity, operatingSystem, processorTime } = surroundings;
    if (buildIdentity !== undefined) this.buildIdentity = buildIdentity;
    if (operatingSystem !== undefined) this.operatingSystem = operatingSystem;
    if (processorTime !== undefined) this.processorTime = coarsely(processorTime.bind(surroundings));
  }

  override writeOutput(text: string): void {
    this.onOutput(text);
  }

  override writeError(): void {}

  override environmentVariable(name: string): string | undefined {
    return this.surroundings.environmentVariable?.(name);
  }

  get emacs(): InstalledEmacs | undefined {
    return this.surroundings.emacs;
  }

  unicodeNames(): string | undefined {
    return this.surroundings.unicodeNames?.();
  }

  showProgress(text: string): void {
    this.surroundings.showProgress?.(text);
  }

  bundledModule(name: string): Uint8Array | undefined {
    return this.surroundings.bundledModule?.(name);
  }
}
