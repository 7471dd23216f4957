// The streams over the host's input and outputs, and the standard variables that hold them.
import { symbol, type Value } from "@situ-lisp/reader";
import { checkpoint, endOfInput, heavyStep, TextInput } from "@situ-lisp/reader/internal";
import { type Host, type Image, imageState } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { columnAfter, Stream } from "./stream.ts";
import { SynonymStream } from "./synonym-streams.ts";
import { TwoWayStream } from "./two-way-streams.ts";

export const standardStreams = new Section();

abstract class HostStream extends Stream {
  constructor(protected readonly host: Host) {
    super();
  }

  get typeName(): string {
    return "stream";
  }

  override get isInteractive(): boolean {
    return this.host.interactive;
  }

  override get externalFormat(): Value {
    return symbol(":utf-8");
  }

  /** These stay open, as errors could not be reported without them. */
  override close(): void {}
}

class HostInputStream extends HostStream {
  private received = new TextInput("");
  private putBack: number | undefined = undefined;

  override get isInput(): boolean {
    return true;
  }

  override readCode(): number {
    for (;;) {
      const code = this.readReceived();
      if (code !== undefined) return code;
      checkpoint(heavyStep);
      const text = this.host.readInput();
      if (text === undefined) return endOfInput;
      this.received = new TextInput(text);
    }
  }

  override unreadCode(code: number): void {
    this.putBack = code;
  }

  /** A host cannot say whether input is ready. That of a file or a pipe is taken to be, and a person's not. */
  override readCodeIfReady(): number | undefined {
    return this.host.interactive ? this.readReceived() : this.readCode();
  }

  override clearInput(): void {
    if (!this.host.interactive) return;
    this.received = new TextInput("");
    this.putBack = undefined;
  }

  private readReceived(): number | undefined {
    const code = this.putBack ?? this.received.readCode();
    this.putBack = undefined;
    return code === endOfInput ? undefined : code;
  }
}

class HostOutputStream extends HostStream {
  constructor(
    host: Host,
    private readonly writer: "writeOutput" | "writeError",
  ) {
    super(host);
  }

  override get isOutput(): boolean {
    return true;
  }

  override writeText(text: string): void {
    this.host[this.writer](text);
    this.column = columnAfter(this.column ?? 0, text);
  }

  override finishOutput(): void {
    this.host.flush();
  }
}

interface HostStreams {
  readonly input: Stream;
  readonly output: Stream;
  readonly errorOutput: Stream;
}

export const hostStreams: (image: Image) => HostStreams = imageState(({ host }: Image) => ({
  input: new HostInputStream(host),
  output: new HostOutputStream(host, "writeOutput"),
  errorOutput: new HostOutputStream(host, "writeError"),
}));

standardStreams.defineVariable("*standard-input*", (image) => hostStreams(image).input);
standardStreams.defineVariable("*standard-output*", (image) => hostStreams(image).output);
standardStreams.defineVariable("*trace-output*", (image) => hostStreams(image).output);
standardStreams.defineVariable("*error-output*", (image) => hostStreams(image).errorOutput);

standardStreams.defineVariable("*terminal-io*", (image) => {
  const { input, output } = hostStreams(image);
  return new TwoWayStream(image, input, output);
});

for (const name of ["*query-io*", "*debug-io*"]) {
  standardStreams.defineVariable(name, (image) => new SynonymStream(image, symbol("*terminal-io*")));
}
