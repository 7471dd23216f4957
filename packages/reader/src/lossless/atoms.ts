// The leaves of the lossless tree. The real reader reads each, so the two agree on where it ends and on what is wrong.
import { Fault } from "../data/faults.ts";
import { NIL } from "../data/shared-symbols.ts";
import { isString, stringText } from "../data/strings.ts";
import { LispSymbol, type Package } from "../data/symbols.ts";
import { Character, isNumber, type Value } from "../data/values.ts";
import { TextInput } from "../syntax/input.ts";
import { Reader } from "../syntax/reader.ts";
import type { ReaderMacro, Token } from "../syntax/readtable.ts";
import { interpretToken } from "../syntax/tokens.ts";
import { TolerantClient } from "./tolerant-client.ts";
import type { Leaf, SymbolLeaf } from "./tree.ts";

/** Its symbols are in no table, not even that of the keywords. */
class InertClient extends TolerantClient {
  override intern(name: string, home: Package): LispSymbol {
    return new LispSymbol(name, home);
  }
}

type Qualification = Pick<SymbolLeaf, "qualifier" | "packageName">;

function qualificationOf({ text, colons }: Token): Qualification {
  if (colons.length === 0) return { qualifier: "none", packageName: undefined };
  if (colons[0] === 0) return { qualifier: "keyword", packageName: undefined };
  return { qualifier: colons.length === 1 ? "external" : "internal", packageName: text.slice(0, colons[0]) };
}

export class AtomScanner {
  readonly client = new InertClient();
  private readonly input: TextInput;
  private readonly reader: Reader;

  /** `report` is told of each leaf that is invalid. */
  constructor(
    private readonly text: string,
    private readonly report: (fault: Fault, leaf: Leaf, reachesEnd: boolean) => void,
  ) {
    this.input = new TextInput(text);
    this.reader = new Reader(this.input, this.client);
  }

  token(start: number): Leaf {
    let qualification: Qualification | undefined;
    const read = (): Value => {
      const token = this.reader.readToken();
      qualification = qualificationOf(token);
      return this.client.suppressed() ? NIL : interpretToken(this.reader, token);
    };
    return this.scan(start, start, read, () => qualification);
  }

  /** What a macro reads from `from`, where its character `code` has just been passed. */
  macro(macro: ReaderMacro, start: number, from: number, code: number, argument?: number): Leaf {
    return this.scan(
      start,
      from,
      () => macro.read(this.reader, code, argument),
      () => undefined,
    );
  }

  tokenEnd(start: number): number {
    this.attempt(start, () => void this.reader.readToken());
    return this.input.offset;
  }

  /** What the reader has against the whole form at an offset. */
  faultOfForm(start: number): Fault | undefined {
    const outcome = this.attempt(start, () => this.reader.readObject());
    return outcome instanceof Fault ? outcome : undefined;
  }

  private attempt(from: number, read: () => Value | undefined): Value | Fault | undefined {
    this.input.offset = from;
    try {
      return read();
    } catch (thrown: unknown) {
      if (thrown instanceof Fault) return thrown;
      throw thrown;
    }
  }

  private scan(
    start: number,
    from: number,
    read: () => Value | undefined,
    qualified: () => Qualification | undefined,
  ): Leaf {
    const value = this.attempt(from, read);
    // Skipping gets past anything but the end of the text, and so finds where a bad atom ends.
    const reachesEnd =
      value instanceof Fault && this.attempt(from, () => this.client.suppressing(() => read() ?? NIL)) instanceof Fault;
    const end = this.input.offset;
    const text = this.text.slice(start, end);
    if (value instanceof Fault) {
      const leaf: Leaf = { kind: text.startsWith("#|") ? "comment" : "invalid", start, end, text };
      this.report(value, leaf, reachesEnd);
      return leaf;
    }
    if (value === undefined) return { kind: "comment", start, end, text };
    if (value instanceof LispSymbol) {
      const { qualifier, packageName } = qualified() ?? ({ qualifier: "uninterned", packageName: undefined } as const);
      return { kind: "symbol", start, end, text, name: value.name, qualifier, packageName };
    }
    if (value instanceof Character)
      return { kind: "character", start, end, text, value: String.fromCodePoint(value.code) };
    if (isString(value)) return { kind: "string", start, end, text, value: stringText(value) };
    return { kind: isNumber(value) ? "number" : "bit-vector", start, end, text };
  }
}
