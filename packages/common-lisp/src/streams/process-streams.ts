// The pipes of a subprocess. They are file streams, so that they have every element type and external format.
import { type FileHandle, FileSystemError, type ProcessInput, type ProcessOutput } from "@situ-lisp/runtime/internal";
import { BufferedFile } from "./buffered-file.ts";
import { FileStream, type FileStreamOptions } from "./file-stream.ts";

type PipeOptions = Omit<FileStreamOptions, "isInput" | "isOutput">;

function refuse(): never {
  throw new FileSystemError("it is a pipe");
}

/** While `isProbing`, a pipe that would make its reader wait seems to be at its end. */
class OutputHandle implements FileHandle {
  isProbing = false;
  readonly write = refuse;
  readonly size = refuse;

  constructor(private readonly pipe: ProcessOutput) {}

  read(buffer: Uint8Array): number {
    return this.isProbing && !this.pipe.isReady() ? 0 : this.pipe.read(buffer);
  }

  close(): void {
    this.pipe.close();
  }
}

export class ProcessOutputStream extends FileStream {
  private readonly handle: OutputHandle;

  constructor(
    options: PipeOptions,
    readonly pipe: ProcessOutput,
  ) {
    const handle = new OutputHandle(pipe);
    const file = new BufferedFile(handle, options.pathname);
    super({ ...options, isInput: true, isOutput: false }, file, undefined, new Set());
    this.handle = handle;
  }

  override listen(): boolean {
    this.handle.isProbing = true;
    try {
      return super.listen();
    } finally {
      this.handle.isProbing = false;
    }
  }

  override readCodeIfReady(): number | undefined {
    return this.listen() || this.pipe.isReady() ? this.readCode() : undefined;
  }
}

export function processInputStream(options: PipeOptions, pipe: ProcessInput): FileStream {
  const handle: FileHandle = {
    read: refuse,
    size: refuse,
    write: (bytes: Uint8Array) => pipe.write(bytes),
    close: () => pipe.close(),
  };
  const file = new BufferedFile(handle, options.pathname);
  return new FileStream({ ...options, isInput: false, isOutput: true }, file, undefined, new Set());
}
