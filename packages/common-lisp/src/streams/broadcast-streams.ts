import { type Integer, listOf, symbol, T, type Value } from "@situ-lisp/reader";
import { type Codes, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asComponent, asOpenStream } from "./designators.ts";
import { Stream } from "./stream.ts";

export const broadcastStreams = new Section();

/** Output goes to every component. Questions are answered by the last, or as the standard says if there is none. */
class BroadcastStream extends Stream {
  private readonly last: Stream | undefined;

  constructor(
    private readonly image: Image,
    readonly components: readonly Stream[],
  ) {
    super();
    this.last = components.at(-1);
  }

  get typeName(): string {
    return "broadcast-stream";
  }

  override get isOutput(): boolean {
    return true;
  }

  override get elementType(): Value {
    return this.last?.elementType ?? T;
  }

  override get externalFormat(): Value {
    return this.last?.externalFormat ?? symbol(":default");
  }

  override get column(): number | undefined {
    return this.last === undefined ? 0 : this.last.column;
  }

  override set column(column: number | undefined) {
    for (const component of this.components) component.column = column;
  }

  override get lineLength(): number | undefined {
    return this.last?.lineLength;
  }

  override writeText(text: string): void {
    this.broadcast((stream) => stream.writeText(text));
  }

  override writeCode(code: number): void {
    this.broadcast((stream) => stream.writeCode(code));
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    this.broadcast((stream) => stream.writeCodes(codes, start, end));
  }

  override writeByte(byte: Integer): void {
    this.broadcast((stream) => stream.writeByte(byte));
  }

  override freshLine(): boolean {
    return this.broadcast((stream) => stream.freshLine()) ?? false;
  }

  override finishOutput(): void {
    this.broadcast((stream) => stream.finishOutput());
  }

  override forceOutput(): void {
    this.broadcast((stream) => stream.forceOutput());
  }

  override clearOutput(): void {
    this.broadcast((stream) => stream.clearOutput());
  }

  override position(): number | undefined {
    return this.last === undefined ? 0 : this.last.position();
  }

  override setPosition(position: number | "end"): boolean {
    return this.broadcast((stream) => stream.setPosition(position)) ?? false;
  }

  override fileLength(): number | undefined {
    return this.last === undefined ? 0 : asOpenStream(this.image, this.last).fileLength();
  }

  override encodedLength(codes: Codes): number | undefined {
    return this.last === undefined ? 1 : this.last.encodedLength(codes);
  }

  /** Gives the result for the last component. */
  private broadcast<Result>(operation: (stream: Stream) => Result): Result | undefined {
    let result: Result | undefined;
    for (const component of this.components) result = operation(asOpenStream(this.image, component));
    return result;
  }
}

broadcastStreams.defineFunction("make-broadcast-stream", "&rest streams", (image, streams) => {
  return new BroadcastStream(
    image,
    streams.map((stream: Value) => asComponent(image, stream, "output")),
  );
});

broadcastStreams.defineFunction("broadcast-stream-streams", "broadcast-stream", (_, stream) => {
  if (stream instanceof BroadcastStream) return listOf(stream.components.map(({ lispObject }: Stream) => lispObject));
  throw typeError(stream, "broadcast-stream");
});
