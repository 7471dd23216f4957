import type { FileSystem, Host } from "../image/host.ts";
import { MemoryFileSystem } from "./memory-file-system.ts";

/** A host that reaches nothing outside itself, and keeps what is written to it. */
export class MemoryHost implements Host {
  output = "";
  errorOutput = "";
  /** What the standard input has left to give. */
  input: string | undefined = undefined;
  readonly interactive: boolean = false;
  arguments: readonly string[] = [];
  readonly environment = new Map<string, string>();

  constructor(readonly files: FileSystem = new MemoryFileSystem()) {}

  writeOutput(text: string): void {
    this.output += text;
  }

  writeError(text: string): void {
    this.errorOutput += text;
  }

  /** Nothing is held back. */
  flush(): void {}

  readInput(): string | undefined {
    const { input } = this;
    this.input = undefined;
    return input;
  }

  environmentVariable(name: string): string | undefined {
    return this.environment.get(name);
  }
}
