import type { LispSymbol, Value } from "@situ-lisp/reader";
import { type Codes, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { asOpenStream, asStream } from "./designators.ts";
import { ForwardingStream } from "./forwarding-stream.ts";
import type { Stream } from "./stream.ts";

export const synonymStreams = new Section();

export class SynonymStream extends ForwardingStream {
  constructor(
    private readonly image: Image,
    readonly variable: LispSymbol,
  ) {
    super();
  }

  get typeName(): string {
    return "synonym-stream";
  }

  /** The stream that is the variable's value now. It may be closed. */
  get target(): Stream {
    return asStream(this.image, this.image.value(this.variable));
  }

  protected get input(): Stream {
    return asOpenStream(this.image, this.image.value(this.variable));
  }

  protected get output(): Stream {
    return this.input;
  }

  override get isInput(): boolean {
    return this.target.isInput;
  }

  override get isOutput(): boolean {
    return this.target.isOutput;
  }

  override get elementType(): Value {
    return this.target.elementType;
  }

  override get pathname(): Value | undefined {
    return this.target.pathname;
  }

  override position(): number | undefined {
    return this.input.position();
  }

  override setPosition(position: number | "end"): boolean {
    return this.input.setPosition(position);
  }

  override fileLength(): number | undefined {
    return this.input.fileLength();
  }

  override encodedLength(codes: Codes): number | undefined {
    return this.output.encodedLength(codes);
  }
}

synonymStreams.defineFunction(
  "make-synonym-stream",
  "symbol",
  (image, name) => new SynonymStream(image, asSymbol(name)),
);

synonymStreams.defineFunction("synonym-stream-symbol", "synonym-stream", (_, stream) => {
  if (stream instanceof SynonymStream) return stream.variable;
  throw typeError(stream, "synonym-stream");
});
