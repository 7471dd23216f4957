import { type InstalledEmacs, type MemoryFileSystem, MemoryHost } from "@situ-lisp/runtime/internal";
import type { Surroundings } from "../project/project.ts";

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
    if (processorTime !== undefined) this.processorTime = processorTime.bind(surroundings);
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
