// Subprocesses. Node tells of them only through the event loop, to which Lisp's thread never returns. So the main thread
// runs them (server.ts), and Lisp's thread (client.ts) sends it requests and sleeps until each is answered.
import type { MessagePort } from "node:worker_threads";
import type { ProcessEnding, Redirection } from "@situ-lisp/runtime/internal";

export interface ProcessLink {
  readonly processPort: MessagePort;
  /** Shared. It counts the replies. */
  readonly bell: Int32Array;
}

/** Its paths are the operating system's. Processes and their outputs go by numbers. */
export interface Launch {
  readonly command: string | readonly string[];
  readonly directory: string;
  readonly environment: ReadonlyMap<string, string>;
  readonly input: Redirection | number;
  readonly output: Redirection;
  readonly errorOutput: Redirection | "output";
}

export interface Launched {
  readonly child: number;
  readonly pid: number;
  readonly output: number | undefined;
  readonly errorOutput: number | undefined;
}

/** The server's methods. Each may answer later, with a promise. */
export interface ProcessService {
  launch(launch: Launch): Launched;
  /** No octets at the end. */
  read(output: number, limit: number): Uint8Array;
  isReady(output: number): boolean;
  closeOutput(output: number): undefined;
  write(child: number, bytes: Uint8Array): undefined;
  closeInput(child: number): undefined;
  ending(child: number, wait: boolean): ProcessEnding | undefined;
  signal(child: number, signal: number): undefined;
}

export type Method = keyof ProcessService;

export interface Request<Name extends Method = Method> {
  readonly id: number;
  readonly method: Name;
  readonly args: Parameters<ProcessService[Name]>;
}

export function isProcessLink(message: unknown): message is ProcessLink {
  return typeof message === "object" && message !== null && "processPort" in message;
}
