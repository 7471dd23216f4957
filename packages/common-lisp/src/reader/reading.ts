import { Reader } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import type { Stream } from "../streams/stream.ts";
import { readerClient } from "./client.ts";

/** Runs `read` with a reader for an outermost read from a stream. */
export function withReader<Result>(image: Image, stream: Stream, read: (reader: Reader) => Result): Result {
  return read(new Reader(stream, readerClient(image)));
}
