import { type Origin, type Range, type Source, type SourceForm, symbol, T } from "@situ-lisp/reader";
import { Fault, Ranges, Reader } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { during, workingOn } from "@situ-lisp/runtime/internal";
import { keepingQualities } from "../evaluation/proclamations.ts";
import { readerClient } from "../reader/client.ts";
import { withReader } from "../reader/reading.ts";
import { SourceStream } from "../streams/source-stream.ts";

function originAt(range: Range | undefined): Origin {
  return { range, expansion: undefined };
}

function readForm(image: Image, reader: Reader, stream: SourceStream): SourceForm | undefined {
  const ranges = new Ranges(stream.source);
  stream.ranges = ranges;
  try {
    const form = during(image, { kind: "reading", origin: () => originAt(reader.currentRange()) }, () => reader.read());
    if (form === undefined) return undefined;
    image.observer?.finishReading(form, reader.lastRange, ranges);
    return { form, origin: originAt(reader.lastRange), ranges };
  } catch (thrown: unknown) {
    if (!(thrown instanceof Fault)) throw thrown;
    const fault =
      thrown.type === symbol("reader-error") || thrown.type === symbol("end-of-file")
        ? new Fault(thrown.type, { ...thrown.slots, stream }, thrown.message)
        : thrown;
    return workingOn(image, "reading", originAt(thrown.range), () => image.signal(fault));
  }
}

/** Passes over a form that could not be read or, if even that fails, over the rest of the text. */
function skipForm(image: Image, stream: SourceStream, start: number): void {
  stream.moveTo(start);
  try {
    image.bind(symbol("*read-suppress*"), T, () => new Reader(stream, readerClient(image)).read());
  } catch (thrown: unknown) {
    if (!(thrown instanceof Fault)) throw thrown;
    stream.moveTo(stream.source.text.length);
  }
}

/**
 * Reads a text's forms. Each call reads one, with the readtable and package that are current then.
 * A call after one that ended in an error goes on with the next form.
 */
export function formReader(image: Image, source: Source, offset: number = 0): () => SourceForm | undefined {
  const stream = new SourceStream(source);
  stream.moveTo(offset);
  let unfinished: number | undefined;
  return (): SourceForm | undefined => {
    const failedAt = unfinished;
    // A reader macro may fail again while its form is skipped. The next call then goes on from where that stopped.
    unfinished = undefined;
    if (failedAt !== undefined) skipForm(image, stream, failedAt);
    unfinished = stream.offset;
    image.observer?.startReading(source, stream.offset);
    const form = withReader(image, stream, (reader: Reader) => readForm(image, reader, stream));
    unfinished = undefined;
    return form;
  };
}

/** Runs `body` with the settings that a file may change for itself alone. */
export function withinFile<Result>(image: Image, body: () => Result): Result {
  const names = [symbol("*package*"), symbol("*readtable*")];
  return image.bindAll(
    names.map((name) => [name, image.value(name)]),
    () => keepingQualities(image, body),
  );
}
