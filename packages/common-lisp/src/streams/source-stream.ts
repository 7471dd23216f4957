import type { Ranges, Source } from "@situ-lisp/reader";
import { TextInput } from "@situ-lisp/reader/internal";
import { Stream } from "./stream.ts";

/** What `load` and `compile-file` read from, and so what reader macros in a file are given. */
export class SourceStream extends Stream {
  /** Where the reader records the ranges of the form that it is reading. */
  ranges: Ranges | undefined = undefined;
  private readonly input: TextInput;

  constructor(readonly source: Source) {
    super();
    this.input = new TextInput(source.text);
  }

  get typeName(): string {
    return "string-stream";
  }

  override get isInput(): boolean {
    return true;
  }

  get offset(): number {
    return this.input.offset;
  }

  moveTo(offset: number): void {
    this.input.offset = offset;
  }

  override readCode(): number {
    return this.input.readCode();
  }

  override unreadCode(code: number): void {
    this.input.unreadCode(code);
  }

  override position(): number {
    return this.input.offset;
  }
}
