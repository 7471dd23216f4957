import { type Integer, listOf, NIL, type Value } from "@situ-lisp/reader";
import { endOfInput, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asComponent, asOpenStream } from "./designators.ts";
import { Stream } from "./stream.ts";

export const concatenatedStreams = new Section();

class ConcatenatedStream extends Stream {
  /** A component is dropped when a read finds it at its end, so the last character read is always the first's. */
  constructor(
    private readonly image: Image,
    readonly remaining: Stream[],
  ) {
    super();
  }

  get typeName(): string {
    return "concatenated-stream";
  }

  override get isInput(): boolean {
    return true;
  }

  override get elementType(): Value {
    return this.remaining.at(0)?.elementType ?? NIL;
  }

  override get isBinary(): boolean {
    return this.remaining.at(0)?.isBinary ?? false;
  }

  override readCode(): number {
    return this.next((stream) => stream.readCode(), endOfInput);
  }

  override readCodeIfReady(): number | undefined {
    return this.next((stream) => stream.readCodeIfReady(), endOfInput);
  }

  override unreadCode(code: number): void {
    this.remaining.at(0)?.unreadCode(code);
  }

  override readByte(): Integer | undefined {
    return this.next((stream) => stream.readByte(), undefined);
  }

  override listen(): boolean {
    return this.isBinary ? this.remaining.some((stream) => asOpenStream(this.image, stream).listen()) : super.listen();
  }

  override clearInput(): void {
    this.remaining.at(0)?.clearInput();
  }

  private next<Element>(read: (stream: Stream) => Element, end: Element): Element {
    for (; this.remaining.length > 0; this.remaining.shift()) {
      const element = read(asOpenStream(this.image, this.remaining[0]));
      if (element !== end) return element;
    }
    return end;
  }
}

concatenatedStreams.defineFunction("make-concatenated-stream", "&rest streams", (image, streams) => {
  return new ConcatenatedStream(
    image,
    streams.map((stream: Value) => asComponent(image, stream, "input")),
  );
});

concatenatedStreams.defineFunction("concatenated-stream-streams", "concatenated-stream", (_, stream) => {
  if (stream instanceof ConcatenatedStream) return listOf(stream.remaining.map(({ lispObject }: Stream) => lispObject));
  throw typeError(stream, "concatenated-stream");
});
