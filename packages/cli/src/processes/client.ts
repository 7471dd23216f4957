// The part in Lisp's thread. See link.ts.
import { MessageChannel, parentPort, receiveMessageOnPort } from "node:worker_threads";
import {
  FileSystemError,
  type Processes,
  type ProcessOutput,
  type ProcessRequest,
  type Redirection,
  type Subprocess,
} from "@situ-lisp/runtime/internal";
import { pathStyle } from "../host/paths.ts";
import type { Method, ProcessLink, ProcessService } from "./link.ts";

const pollMilliseconds = 50;

type Ask = <Name extends Method>(
  method: Name,
  ...args: Parameters<ProcessService[Name]>
) => ReturnType<ProcessService[Name]>;

function connect(): ProcessLink {
  const { port1, port2 } = new MessageChannel();
  const bell = new Int32Array(new SharedArrayBuffer(4));
  parentPort?.postMessage({ processPort: port2, bell }, [port2]);
  return { processPort: port1, bell };
}

class RemoteOutput implements ProcessOutput {
  constructor(
    private readonly ask: Ask,
    readonly number: number,
  ) {}

  read(buffer: Uint8Array): number {
    const bytes = this.ask("read", this.number, buffer.length);
    buffer.set(bytes);
    return bytes.length;
  }

  isReady(): boolean {
    return this.ask("isReady", this.number);
  }

  close(): void {
    this.ask("closeOutput", this.number);
  }
}

function native(redirection: Redirection): Redirection {
  return typeof redirection === "string" ? redirection : { path: pathStyle().toNative(redirection.path) };
}

function nativeInput({ input }: ProcessRequest): Redirection | number {
  if (input instanceof RemoteOutput) return input.number;
  if (typeof input === "string" || "path" in input) return native(input);
  throw new FileSystemError("its input is not a pipe of this host");
}

export class NodeProcesses implements Processes {
  private link: ProcessLink | undefined;
  private requests = 0;

  environment(): ReadonlyMap<string, string> {
    return new Map(Object.entries(process.env).map(([name, value = ""]) => [name, value]));
  }

  start(request: ProcessRequest, poll: () => void): Subprocess {
    const ask: Ask = (method, ...args) => this.ask(poll, method, args);
    const { child, pid, output, errorOutput } = ask("launch", {
      ...request,
      directory: pathStyle().toNative(request.directory),
      input: nativeInput(request),
      output: native(request.output),
      errorOutput: request.errorOutput === "output" ? "output" : native(request.errorOutput),
    });
    // A view would be sent with the whole of its buffer.
    const input = {
      write: (bytes: Uint8Array) => ask("write", child, bytes.slice()),
      close: () => ask("closeInput", child),
    };
    return {
      pid,
      input: request.input === "pipe" ? input : undefined,
      output: output === undefined ? undefined : new RemoteOutput(ask, output),
      errorOutput: errorOutput === undefined ? undefined : new RemoteOutput(ask, errorOutput),
      ending: (wait: boolean) => ask("ending", child, wait),
      signal: (signal: number) => ask("signal", child, signal),
    };
  }

  private ask<Name extends Method>(
    poll: () => void,
    method: Name,
    args: Parameters<ProcessService[Name]>,
  ): ReturnType<ProcessService[Name]> {
    this.link ??= connect();
    const { processPort, bell } = this.link;
    const id = ++this.requests;
    processPort.postMessage({ id, method, args });
    for (;;) {
      const rung = Atomics.load(bell, 0);
      const reply = receiveMessageOnPort(processPort)?.message;
      // Any other reply is to a request that an interrupt has cut short.
      if (reply?.id === id) {
        if (reply.failure !== undefined) throw new FileSystemError(reply.failure);
        return reply.result;
      }
      if (reply === undefined && Atomics.wait(bell, 0, rung, pollMilliseconds) === "timed-out") poll();
    }
  }
}
