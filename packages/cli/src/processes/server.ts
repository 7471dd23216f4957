// The main thread's part, which is a bundle of its own. See link.ts.
import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync, statSync } from "node:fs";
import { constants } from "node:os";
import type { Readable } from "node:stream";
import type { ProcessEnding } from "@situ-lisp/runtime/internal";
import { describeSystemError } from "../host/system-errors.ts";
import { statusAfterSignal } from "../supervision/link.ts";
import type { Launch, Launched, Method, ProcessLink, ProcessService, Request } from "./link.ts";
import { makePipes, Output } from "./outputs.ts";

type Channel = "ignore" | "inherit" | "pipe" | number;

type Service = {
  [Name in Method]: (
    ...args: Parameters<ProcessService[Name]>
  ) => ReturnType<ProcessService[Name]> | Promise<ReturnType<ProcessService[Name]>>;
};

function endingOf({ exitCode, signalCode }: ChildProcess): ProcessEnding | undefined {
  if (signalCode === null) return exitCode === null ? undefined : { status: exitCode, signal: undefined };
  const signal = constants.signals[signalCode];
  return { status: statusAfterSignal(signal), signal };
}

function spawnCommand({ command, directory, environment }: Launch, stdio: Channel[]): ChildProcess {
  // Node would blame the program for this.
  if (!statSync(directory, { throwIfNoEntry: false })?.isDirectory())
    throw new Error(`there is no directory ${directory}`);
  if ([command, ...environment].flat().some((text: string) => text.includes("\0")))
    throw new Error("an argument or a variable holds a null character");
  const options: SpawnOptions = { cwd: directory, env: Object.fromEntries(environment), stdio };
  if (typeof command === "string") return spawn(command || " ", { ...options, shell: true });
  if (command[0] === "") throw new Error("it names no program");
  return spawn(command[0], command.slice(1), options);
}

class Server implements Service {
  latestRequest = 0;
  private count = 0;
  private readonly children = new Map<number, ChildProcess>();
  private readonly outputs = new Map<number, Output>();

  async launch(launch: Launch): Promise<Launched> {
    const { input, output, errorOutput } = launch;
    const pipes = makePipes([output, errorOutput].filter((each) => each === "pipe").length) ?? [];
    const descriptors = pipes.map(({ writer }) => writer);
    const readers = pipes.map(({ reader }) => reader);
    const channel = (redirection: Launch["input"], flags: "r" | "a"): Channel => {
      if (redirection === "nothing") return "ignore";
      if (redirection === "pipe" && flags === "a") return pipes.shift()?.writer ?? "pipe";
      if (typeof redirection !== "object") return redirection === "inherit" ? "inherit" : "pipe";
      descriptors.push(openSync(redirection.path, flags));
      return descriptors[descriptors.length - 1];
    };
    let child: ChildProcess;
    try {
      const stdio = [channel(input, "r"), channel(output, "a")];
      stdio.push(errorOutput !== "output" ? channel(errorOutput, "a") : output === "inherit" ? 1 : stdio[1]);
      child = spawnCommand(launch, stdio);
      await once(child, "spawn");
    } catch (thrown: unknown) {
      for (const reader of readers) reader.destroy();
      throw thrown;
    } finally {
      for (const descriptor of descriptors) closeSync(descriptor);
    }
    // A write is told of its own failure, and a signal that cannot be sent is for a process that has ended.
    for (const emitter of [child, child.stdin]) emitter?.on("error", () => undefined);
    if (typeof input === "number" && child.stdin !== null) this.output(input).handOver(child.stdin);
    const collect = (...streams: (Readable | null)[]): Output =>
      new Output(readers.length > 0 ? readers.splice(0, 1) : streams.filter((stream) => stream !== null));
    const first = output === "pipe" ? collect(child.stdout, errorOutput === "output" ? child.stderr : null) : undefined;
    const second = errorOutput === "pipe" ? collect(child.stderr) : undefined;
    if (first !== undefined && second !== undefined) [first.sibling, second.sibling] = [second, first];
    return {
      child: this.register(this.children, child),
      pid: child.pid ?? 0,
      output: first && this.register(this.outputs, first),
      errorOutput: second && this.register(this.outputs, second),
    };
  }

  read(output: number, limit: number): Promise<Uint8Array> {
    const request = this.latestRequest;
    return this.output(output).read(limit, () => this.latestRequest === request);
  }

  isReady(output: number): boolean {
    return this.output(output).isReady;
  }

  closeOutput(output: number): undefined {
    this.outputs.get(output)?.close();
    this.outputs.delete(output);
  }

  write(child: number, bytes: Uint8Array): Promise<undefined> {
    const input = this.children.get(child)?.stdin;
    if (!input?.writable) throw new Error("broken pipe");
    return new Promise((resolve, reject) =>
      input.write(bytes, (error) => (error ? reject(error) : resolve(undefined))),
    );
  }

  closeInput(child: number): undefined {
    this.children.get(child)?.stdin?.end();
  }

  async ending(number: number, wait: boolean): Promise<ProcessEnding | undefined> {
    const child = this.children.get(number);
    if (child === undefined) return undefined;
    const request = this.latestRequest;
    if (wait && endingOf(child) === undefined) await once(child, "exit");
    if (endingOf(child) !== undefined && this.latestRequest === request) this.children.delete(number);
    return endingOf(child);
  }

  signal(child: number, signal: number): undefined {
    this.children.get(child)?.kill(signal);
  }

  private output(number: number): Output {
    const found = this.outputs.get(number);
    if (found === undefined) throw new Error("the pipe is closed");
    return found;
  }

  private register<Item>(table: Map<number, Item>, item: Item): number {
    table.set(++this.count, item);
    return this.count;
  }
}

function perform<Name extends Method>(service: Service, { method, args }: Request<Name>): unknown {
  return service[method](...args);
}

export function serveProcesses({ processPort, bell }: ProcessLink): void {
  const server = new Server();
  processPort.on("message", async (request: Request): Promise<void> => {
    const { id } = request;
    server.latestRequest = id;
    try {
      processPort.postMessage({ id, result: await perform(server, request) });
    } catch (thrown: unknown) {
      processPort.postMessage({ id, failure: describeSystemError(thrown) });
    }
    Atomics.add(bell, 0, 1);
    Atomics.notify(bell, 0);
  });
}
