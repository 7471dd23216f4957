import { type Integer, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Character,
  type Codes,
  copyCodes,
  endOfInput,
  isTrue,
  type LispArray,
  makeString,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { type Cell, type Image, imageState } from "@situ-lisp/runtime/internal";
import { libraryClass } from "../objects/classes.ts";
import { type Instance, instanceOf, isSubclass, type LispClass } from "../objects/model.ts";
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

type FrequentOperation =
  | "readChar"
  | "unreadChar"
  | "peekChar"
  | "readLine"
  | "readByte"
  | "writeChar"
  | "writeString"
  | "terpri"
  | "writeByte"
  | "readSequence"
  | "writeSequence";

/** The generic functions that are called for each element or line, which are not looked up each time. */
const frequentOperations = imageState((image: Image): Readonly<Record<FrequentOperation, Cell>> => {
  const cell = (name: string): Cell => image.cell(symbol(`situ:stream-${name}`));
  return {
    readChar: cell("read-char"),
    unreadChar: cell("unread-char"),
    peekChar: cell("peek-char"),
    readLine: cell("read-line"),
    readByte: cell("read-byte"),
    writeChar: cell("write-char"),
    writeString: cell("write-string"),
    terpri: cell("terpri"),
    writeByte: cell("write-byte"),
    readSequence: cell("read-sequence"),
    writeSequence: cell("write-sequence"),
  };
});

/** Presents an instance of `fundamental-stream` to the library, by calling a generic function for each operation. */
class GrayAdapter extends Stream {
  /** The classes of the instance when it was last found to be a stream. */
  classes: readonly LispClass[] = [];
  private readonly operations: Readonly<Record<FrequentOperation, Cell>>;

  constructor(
    private readonly image: Image,
    private readonly instance: Value,
  ) {
    super();
    this.operations = frequentOperations(image);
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
    return codeOf(this.operations.readChar.entry(this.instance));
  }

  override unreadCode(code: number): void {
    this.operations.unreadChar.entry(this.instance, Character.of(code));
  }

  override peekCode(): number {
    return codeOf(this.operations.peekChar.entry(this.instance));
  }

  override readCodeIfReady(): number | undefined {
    const result = this.send("situ:stream-read-char-no-hang");
    return result === NIL ? undefined : codeOf(result);
  }

  override readLine(): Line {
    const [line = EOF, unfinished] = this.image.valuesOf(this.operations.readLine.entry(this.instance));
    if (line === EOF) return { codes: [], unfinished: true };
    const codes = stringCodes(line);
    return { codes: copyCodes(codes, 0, codes.length), unfinished: isTrue(unfinished) };
  }

  override readByte(): Integer | undefined {
    const result = this.operations.readByte.entry(this.instance);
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
    this.operations.writeString.entry(this.instance, string, 0, string.length);
  }

  override writeCode(code: number): void {
    this.operations.writeChar.entry(this.instance, Character.of(code));
  }

  override writeCodes(codes: Codes, start: number, end: number): void {
    this.operations.writeString.entry(this.instance, new SimpleString(copyCodes(codes, start, end)), 0, end - start);
  }

  override writeString(string: LispArray, start: number, end: number): void {
    this.operations.writeString.entry(this.instance, string, start, end);
  }

  override endLine(): void {
    this.operations.terpri.entry(this.instance);
  }

  override freshLine(): boolean {
    return this.send("situ:stream-fresh-line") !== NIL;
  }

  override writeByte(byte: Integer): void {
    this.operations.writeByte.entry(this.instance, byte);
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
    return asCount(this.operations.readSequence.entry(this.instance, sequence, start, end));
  }

  override writeSequence(sequence: Value, start: number, end: number): boolean {
    this.operations.writeSequence.entry(this.instance, sequence, start, end);
    return true;
  }

  override position(): number | undefined {
    return optionalCount(this.send("situ:stream-file-position"));
  }

  override setPosition(position: number | "end"): boolean {
    const designator = position === "end" ? symbol(":end") : position;
    return this.image.call("(setf situ:stream-file-position)", designator, this.instance) !== NIL;
  }

  private send(spelling: string): Value {
    return this.image.call(spelling, this.instance);
  }
}

class Adapters {
  private readonly all = new WeakMap<object, GrayAdapter>();
  /** The two that were looked up last. Work often goes back and forth between a stream and the one beneath it. */
  private latest: GrayAdapter | undefined = undefined;
  private previous: GrayAdapter | undefined = undefined;

  constructor(private readonly image: Image) {}

  of(value: Value, instance: Instance): GrayAdapter | undefined {
    const { latest, previous } = this;
    const recent = latest?.lispObject === value ? latest : previous?.lispObject === value ? previous : undefined;
    return recent?.classes === instance.class.precedenceList ? recent : this.lookUp(value, instance);
  }

  private lookUp(value: Value, instance: Instance): GrayAdapter | undefined {
    let adapter = this.all.get(instance);
    const { precedenceList } = instance.class;
    if (adapter?.classes !== precedenceList) {
      if (!isSubclass(instance.class, libraryClass(this.image, "situ:fundamental-stream"))) return undefined;
      adapter ??= new GrayAdapter(this.image, value);
      adapter.classes = precedenceList;
      this.all.set(instance, adapter);
    }
    this.previous = this.latest;
    this.latest = adapter;
    return adapter;
  }
}

const adapters = imageState((image: Image) => new Adapters(image));

/** The adapter for a value that is a Gray stream. */
export function grayAdapter(image: Image, value: Value): Stream | undefined {
  const instance = instanceOf(value);
  return instance && adapters(image).of(value, instance);
}
