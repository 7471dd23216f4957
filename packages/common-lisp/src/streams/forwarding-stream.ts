import type { Integer, Value } from "@situ-lisp/reader";
import type { Codes } from "@situ-lisp/reader/internal";
import { type Line, Stream } from "./stream.ts";

/** A stream that leaves its input to one stream and its output to another. */
export abstract class ForwardingStream extends Stream {
  protected abstract get input(): Stream;
  protected abstract get output(): Stream;

  override get isInteractive(): boolean {
    return this.input.isInteractive;
  }

  override get isBinary(): boolean {
    return this.input.isBinary;
  }

  override get externalFormat(): Value {
    return this.input.externalFormat;
  }

  override get column(): number | undefined {
    return this.output.column;
  }

  override set column(column: number | undefined) {
    this.output.column = column;
  }

  override get lineLength(): number | undefined {
    return this.output.lineLength;
  }

  override readCode(): number {
    return this.input.readCode();
  }

  override unreadCode(code: number): void {
    this.input.unreadCode(code);
  }

  override peekCode(): number {
    return this.input.peekCode();
  }

  override readCodeIfReady(): number | undefined {
    return this.input.readCodeIfReady();
  }

  override readLine(): Line {
    return this.input.readLine();
  }

  override readByte(): Integer | undefined {
    return this.input.readByte();
  }

  override readSequence(sequence: Value, start: number, end: number): number | undefined {
    return this.input.readSequence(sequence, start, end);
  }

  override listen(): boolean {
    return this.input.listen();
  }

  override clearInput(): void {
    this.input.clearInput();
  }

  override writeText(text: string): void {
    this.output.writeText(text);
  }

  override writeCode(code: number): void {
    this.output.writeCode(code);
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    this.output.writeCodes(codes, start, end);
  }

  override endLine(): void {
    this.output.endLine();
  }

  override freshLine(): boolean {
    return this.output.freshLine();
  }

  override writeByte(byte: Integer): void {
    this.output.writeByte(byte);
  }

  override writeSequence(sequence: Value, start: number, end: number): boolean {
    return this.output.writeSequence(sequence, start, end);
  }

  override finishOutput(): void {
    this.output.finishOutput();
  }

  override forceOutput(): void {
    this.output.forceOutput();
  }

  override clearOutput(): void {
    this.output.clearOutput();
  }
}
