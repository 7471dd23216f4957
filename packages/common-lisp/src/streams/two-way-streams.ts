// Two-way streams and echo streams.
import { type Integer, lisp, T, type Value } from "@situ-lisp/reader";
import { endOfInput, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asComponent, asOpenStream } from "./designators.ts";
import { ForwardingStream } from "./forwarding-stream.ts";
import { type Line, Stream } from "./stream.ts";

export const twoWayStreams = new Section();

abstract class StreamPair extends ForwardingStream {
  constructor(
    private readonly image: Image,
    readonly source: Stream,
    readonly destination: Stream,
  ) {
    super();
  }

  protected get input(): Stream {
    return asOpenStream(this.image, this.source);
  }

  protected get output(): Stream {
    return asOpenStream(this.image, this.destination);
  }

  override get isInput(): boolean {
    return true;
  }

  override get isOutput(): boolean {
    return true;
  }

  override get elementType(): Value {
    const [read, written] = [this.source.elementType, this.destination.elementType];
    const alike = read === written || this.image.call("equal", read, written) === T;
    return alike ? read : lisp`(and ${read} ${written})`;
  }
}

export class TwoWayStream extends StreamPair {
  get typeName(): string {
    return "two-way-stream";
  }
}

class EchoStream extends StreamPair {
  /** A character that was put back has been echoed already, so it stays here and is not echoed again. */
  private putBack: number | undefined = undefined;

  get typeName(): string {
    return "echo-stream";
  }

  override readCode(): number {
    return this.takePutBack() ?? this.echo(this.input.readCode());
  }

  override readCodeIfReady(): number | undefined {
    const code = this.takePutBack();
    if (code !== undefined) return code;
    const next = this.input.readCodeIfReady();
    return next === undefined ? undefined : this.echo(next);
  }

  override unreadCode(code: number): void {
    this.putBack = code;
  }

  override peekCode(): number {
    return this.putBack ?? this.input.peekCode();
  }

  override listen(): boolean {
    return this.putBack !== undefined || this.input.listen();
  }

  override clearInput(): void {
    this.putBack = undefined;
    this.input.clearInput();
  }

  override readByte(): Integer | undefined {
    const byte = this.input.readByte();
    if (byte !== undefined) this.output.writeByte(byte);
    return byte;
  }

  // Lines and sequences are read one element at a time, so that each is echoed.
  override readLine(): Line {
    return Stream.prototype.readLine.call(this);
  }

  override readSequence(): undefined {
    return undefined;
  }

  private takePutBack(): number | undefined {
    const code = this.putBack;
    this.putBack = undefined;
    return code;
  }

  private echo(code: number): number {
    if (code !== endOfInput) this.output.writeCode(code);
    return code;
  }
}

for (const [name, Kind] of [
  ["two-way-stream", TwoWayStream],
  ["echo-stream", EchoStream],
] as const) {
  const asPair = (value: Value): StreamPair => {
    if (value instanceof Kind) return value;
    throw typeError(value, name);
  };
  twoWayStreams.defineFunction(`make-${name}`, "input-stream output-stream", (image, input, output) => {
    return new Kind(image, asComponent(image, input, "input"), asComponent(image, output, "output"));
  });
  twoWayStreams.defineFunction(`${name}-input-stream`, "stream", (_, stream) => asPair(stream).source.lispObject);
  twoWayStreams.defineFunction(`${name}-output-stream`, "stream", (_, stream) => asPair(stream).destination.lispObject);
}
