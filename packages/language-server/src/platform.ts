import type { CheckHost } from "@situ-lisp/check";

export interface WorkerEvents {
  /** A line that the worker has written. */
  line(text: string): void;
  /** `lastWords` is the end of its error output. */
  exit(lastWords: string): void;
}

export interface WorkerProcess {
  send(line: string): void;
  kill(): void;
}

/** What the server needs of the machine. Paths are as the file system has them. */
export interface Platform {
  readonly files: CheckHost["files"];
  /** Nothing for a document that is in no file. */
  pathOf(uri: string): string | undefined;
  uriOf(path: string): string;
  /** Starts `serveRequests` under a heap limit. */
  startWorker(events: WorkerEvents): WorkerProcess;
}
