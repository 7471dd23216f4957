// Other programs, as a host may let an image run them. Failures are FileSystemErrors.

/** What a program writes to. */
export interface ProcessOutput {
  /** Waits for at least one octet. Returns how many were read, which is 0 at the end. */
  read(buffer: Uint8Array): number;
  /** Whether `read` would return at once. */
  isReady(): boolean;
  close(): void;
}

/** What a program reads from. */
export interface ProcessInput {
  write(bytes: Uint8Array): void;
  close(): void;
}

/** A file that is written to is appended to. */
export type Redirection = "nothing" | "inherit" | "pipe" | { readonly path: string };

export interface ProcessRequest {
  /** A line for the shell, or a program and its arguments. */
  readonly command: string | readonly string[];
  readonly directory: string;
  readonly environment: ReadonlyMap<string, string>;
  readonly input: Redirection | ProcessOutput;
  readonly output: Redirection;
  readonly errorOutput: Redirection | "output";
}

export interface ProcessEnding {
  /** After a signal it is 128 plus the signal's number, as in a shell. */
  readonly status: number;
  readonly signal: number | undefined;
}

export interface Subprocess {
  readonly pid: number;
  /** Each is there if a pipe was asked for. */
  readonly input: ProcessInput | undefined;
  readonly output: ProcessOutput | undefined;
  readonly errorOutput: ProcessOutput | undefined;
  /** Nothing if the process is still running, and `wait` is false. */
  ending(wait: boolean): ProcessEnding | undefined;
  signal(signal: number): void;
}

export interface Processes {
  /** All the variables of this process's own environment. */
  environment(): ReadonlyMap<string, string>;
  /** Whatever waits for the process calls `poll` now and then, and ends if that throws. */
  start(request: ProcessRequest, poll: () => void): Subprocess;
}
