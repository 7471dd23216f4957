// Starting a read, and joining the one in progress when a reader macro calls back.
import { symbol } from "@situ-lisp/reader";
import { Fault, Reader, type ReadState } from "@situ-lisp/reader/internal";
import { type Image, imageState, workingOn } from "@situ-lisp/runtime/internal";
import type { Stream } from "../streams/stream.ts";
import { readerClient } from "./client.ts";

const inProgress = imageState((): { state: ReadState | undefined } => ({ state: undefined }));

/** The reader knows where a fault is in a source text, but not which Lisp stream it was reading. */
function signalReaderFault(image: Image, stream: Stream, thrown: Fault): never {
  const concernsStream = thrown.type === symbol("reader-error") || thrown.type === symbol("end-of-file");
  const fault = concernsStream
    ? new Fault(thrown.type, { stream: stream.lispObject, ...thrown.slots }, thrown.message)
    : thrown;
  return workingOn(image, "reading", { range: thrown.range, expansion: undefined }, () => image.signal(fault));
}

function run<Result>(image: Image, stream: Stream, reader: Reader, read: (reader: Reader) => Result): Result {
  const progress = inProgress(image);
  const outer = progress.state;
  progress.state = reader.state;
  try {
    return read(reader);
  } catch (thrown: unknown) {
    progress.state = outer;
    if (thrown instanceof Fault) signalReaderFault(image, stream, thrown);
    throw thrown;
  } finally {
    progress.state = outer;
  }
}

/** Runs `read` with a reader for an outermost read from a stream. */
export function withReader<Result>(image: Image, stream: Stream, read: (reader: Reader) => Result): Result {
  return run(image, stream, new Reader(stream, readerClient(image)), read);
}

/** Like `withReader`, but inside the backquotes of the read in progress and, if `recursive`, with its labels. */
export function withInnerReader<Result>(
  image: Image,
  stream: Stream,
  recursive: boolean,
  read: (reader: Reader) => Result,
): Result {
  const outer = inProgress(image).state;
  if (outer === undefined) return withReader(image, stream, read);
  if (recursive) outer.labels ??= new Map();
  const state: ReadState = { ...outer, labels: recursive ? outer.labels : undefined };
  return run(image, stream, new Reader(stream, readerClient(image), state), read);
}
