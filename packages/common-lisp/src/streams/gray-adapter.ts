import {
  Character,
  type Codes,
  endOfInput,
  type Integer,
  isTrue,
  makeString,
  NIL,
  SimpleString,
  stringCodes,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { libraryClass } from "../objects/classes.ts";
import { instanceOf, isSubclass } from "../objects/model.ts";
import { asCharacter, asCount, asInteger } from "../support/arguments.ts";
import { type Line, Stream } from "./stream.ts";

/** What the generic functions give at the end of the input. */
const EOF = symbol(":eof");

export function characterOrEof(code: number): Value {
  return code === endOfInput ? EOF : Character.of(code);
}

function codeOf(result: Value): number {
  return result === EOF ? endOfInput : asCharacter(result).code;
}

function optionalCount(result: Value): number | undefined {
  return result === NIL ? undefined : asCount(result);
}

/** Presents an instance of `fundamental-stream` to the library, by calling a generic function for each operation. */
class GrayAdapter extends Stream {
  constructor(
    private readonly image: Image,
    private readonly instance: Value,
  ) {
    super();
  }

  get typeName(): string {
    return "stream";
  }

  override get lispObject(): Value {
    return this.instance;
  }

  override get isInput(): boolean {
    return this.send("input-stream-p") !== NIL;
  }

  override get isOutput(): boolean {
    return this.send("output-stream-p") !== NIL;
  }

  override get isInteractive(): boolean {
    return this.send("interactive-stream-p") !== NIL;
  }

  override get elementType(): Value {
    return this.send("stream-element-type");
  }

  override get isBinary(): boolean {
    return this.image.call("subtypep", this.elementType, symbol("integer")) !== NIL;
  }

  override get column(): number | undefined {
    return optionalCount(this.send("situ:stream-line-column"));
  }

  /** The instance counts its own columns. */
  override set column(_column: number | undefined) {}

  override get lineLength(): number | undefined {
    return optionalCount(this.send("situ:stream-line-length"));
  }

  override readCode(): number {
    return codeOf(this.send("situ:stream-read-char"));
  }

  override unreadCode(code: number): void {
    this.send("situ:stream-unread-char", Character.of(code));
  }

  override peekCode(): number {
    return codeOf(this.send("situ:stream-peek-char"));
  }

  override readCodeIfReady(): number | undefined {
    const result = this.send("situ:stream-read-char-no-hang");
    return result === NIL ? undefined : codeOf(result);
  }

  override readLine(): Line {
    const [line = EOF, unfinished] = this.image.valuesOf(this.send("situ:stream-read-line"));
    if (line === EOF) return { codes: [], unfinished: true };
    return { codes: Array.from(stringCodes(line)), unfinished: isTrue(unfinished) };
  }

  override readByte(): Integer | undefined {
    const result = this.send("situ:stream-read-byte");
    return result === EOF ? undefined : asInteger(result);
  }

  override listen(): boolean {
    return this.send("situ:stream-listen") !== NIL;
  }

  override clearInput(): void {
    this.send("situ:stream-clear-input");
  }

  override writeText(text: string): void {
    const string = makeString(text);
    this.send("situ:stream-write-string", string, 0, string.length);
  }

  override writeCode(code: number): void {
    this.send("situ:stream-write-char", Character.of(code));
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    this.send("situ:stream-write-string", new SimpleString(codes.slice(start, end)), 0, end - start);
  }

  override writeString(string: Value, start: number, end: number): void {
    this.send("situ:stream-write-string", string, start, end);
  }

  override endLine(): void {
    this.send("situ:stream-terpri");
  }

  override freshLine(): boolean {
    return this.send("situ:stream-fresh-line") !== NIL;
  }

  override writeByte(byte: Integer): void {
    this.send("situ:stream-write-byte", byte);
  }

  override finishOutput(): void {
    this.send("situ:stream-finish-output");
  }

  override forceOutput(): void {
    this.send("situ:stream-force-output");
  }

  override clearOutput(): void {
    this.send("situ:stream-clear-output");
  }

  override readSequence(sequence: Value, start: number, end: number): number {
    return asCount(this.send("situ:stream-read-sequence", sequence, start, end));
  }

  override writeSequence(sequence: Value, start: number, end: number): boolean {
    this.send("situ:stream-write-sequence", sequence, start, end);
    return true;
  }

  override position(): number | undefined {
    return optionalCount(this.send("situ:stream-file-position"));
  }

  override setPosition(position: number | "end"): boolean {
    const designator = position === "end" ? symbol(":end") : position;
    return this.image.call("(setf situ:stream-file-position)", designator, this.instance) !== NIL;
  }

  private send(spelling: string, ...args: Value[]): Value {
    return this.image.call(spelling, this.instance, ...args);
  }
}

const adapters = imageState(() => new WeakMap<object, Stream>());

/** The adapter for a value that is a Gray stream. */
export function grayAdapter(image: Image, value: Value): Stream | undefined {
  const instance = instanceOf(value);
  if (instance === undefined || !isSubclass(instance.class, libraryClass(image, "situ:fundamental-stream")))
    return undefined;
  let adapter = adapters(image).get(instance);
  if (adapter === undefined) {
    adapter = new GrayAdapter(image, value);
    adapters(image).set(instance, adapter);
  }
  return adapter;
}
