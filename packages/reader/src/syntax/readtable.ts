import { upcase } from "../data/characters.ts";
import type { Fault, FaultTemplate } from "../data/faults.ts";
import { LispObject, type LispSymbol, type Package } from "../data/symbols.ts";
import type { Value } from "../data/values.ts";
import type { CharacterInput } from "./input.ts";
import type { FloatFormatName } from "./number-tokens.ts";

/** The policy of reading, and all its effects. In an image these are the reader's special variables. */
export interface ReaderClient {
  /** The base of integers and ratios. */
  radix(): number;
  /** The format of a float that names none. */
  floatFormat(): FloatFormatName;
  /** Where a name with no package is interned. */
  currentPackage(): Package;
  findPackage(name: string): Package | undefined;
  intern(name: string, home: Package): LispSymbol;
  /** The symbol that a name with one colon means. By default it is looked up among the package's externals. */
  findExternal?(name: string, home: Package): LispSymbol | undefined;
  /** `#+` and `#-` */
  hasFeature(feature: LispSymbol): boolean;
  /** `#.` */
  evaluate(form: Value): Value;
  /** `#S` */
  makeStructure(description: Value): Value;
  /** `#P` */
  makePathname(namestring: Value): Value;
}

/** A client, with the state that a reading changes as it goes. */
export interface ReaderHost extends ReaderClient {
  readtable(): Readtable;
  /** Whether forms are being skipped, as by `*read-suppress*`. */
  suppressed(): boolean;
  /** The character of a name that is none of the standard and traditional ones. */
  codeOfName?(name: string): number | undefined;
  /** Runs `read` with forms skipped. */
  suppressing(read: () => Value): Value;
  /** Runs `read` as a feature expression needs: in the keyword package, and not skipping. */
  readingFeatures(read: () => Value): Value;
  /** Replaces the parts of an object that the client made, so that `#n#` works inside it. */
  replaceParts(object: LispObject, replace: (part: Value) => Value): void;
}

/** The characters of a token, after case conversion. */
export interface Token {
  readonly text: string;
  /** The offsets in `text` of the package markers; of more than three, the first two and the last. */
  readonly colons: readonly number[];
  /** The length that `text` had at the last escape, or -1 when nothing was escaped. */
  readonly lastEscape: number;
}

/** What a reader macro can ask of the reader that called it. */
export interface MacroReader {
  readonly input: CharacterInput;
  readonly client: ReaderHost;
  readonly state: ReadState;
  /** The next character, which must exist. `within` names the construct being read. */
  nextCode(within: string): number;
  /** The next object, which must exist. */
  readObject(): Value;
  /** Objects up to a closing character. */
  readList(closer: number, allowDot: boolean): Value;
  /** Reads an object and returns `(operator object)`. */
  readPrefixed(operator: LispSymbol): Value;
  /** A token that starts with the next character, and may be empty. */
  readToken(): Token;
  /** A `reader-error` at the construct being read. */
  readonly error: FaultTemplate;
  endOfFile(within: string): Fault;
}

/** What the recursive calls of one `read` share. */
export interface ReadState {
  labels: Map<Value, Value> | undefined;
  backquoteDepth: number;
  depth: number;
}

export interface ReaderMacro {
  /** Returns nothing where no object was read, as for a comment. `argument` is the number in `#3(`. */
  read(reader: MacroReader, code: number, argument: number | bigint | undefined): Value | undefined;
}

/** The macros of a dispatching character, by upper-case sub-character. */
export type DispatchTable = ReadonlyMap<number, ReaderMacro>;

export interface MacroSyntax {
  readonly type: "terminating" | "non-terminating";
  readonly macro: ReaderMacro;
  readonly dispatch?: DispatchTable | undefined;
}

export type Syntax =
  { readonly type: "constituent" | "whitespace" | "single-escape" | "multiple-escape" } | MacroSyntax;

export type ReadtableCase = "upcase" | "downcase" | "preserve" | "invert";

const constituent: Syntax = { type: "constituent" };

/** `Syntax` records are never changed, so copies of a readtable share them. */
export class Readtable extends LispObject {
  case: ReadtableCase = "upcase";
  private ascii: Syntax[] = new Array<Syntax>(128).fill(constituent);
  private others = new Map<number, Syntax>();

  get typeName(): string {
    return "readtable";
  }

  syntaxOf(code: number): Syntax {
    return code < 128 ? this.ascii[code] : (this.others.get(code) ?? constituent);
  }

  setSyntax(code: number, syntax: Syntax): void {
    if (code < 128) this.ascii[code] = syntax;
    else this.others.set(code, syntax);
  }

  /** The characters that are not plain constituents. */
  specialCharacters(): [code: number, syntax: Syntax][] {
    return [...this.ascii.entries(), ...this.others].filter(([, syntax]) => syntax.type !== "constituent");
  }

  /** The sub-character table of a dispatching macro character. */
  dispatchTable(code: number): DispatchTable | undefined {
    const syntax = this.syntaxOf(code);
    return "macro" in syntax ? syntax.dispatch : undefined;
  }

  /** `code` must be a dispatching character. An undefined macro removes the entry. */
  setDispatchMacro(code: number, subCode: number, macro: ReaderMacro | undefined): void {
    const syntax = this.syntaxOf(code);
    if (!("macro" in syntax)) return;
    const dispatch = new Map(syntax.dispatch);
    if (macro === undefined) dispatch.delete(upcase(subCode));
    else dispatch.set(upcase(subCode), macro);
    this.setSyntax(code, { ...syntax, dispatch });
  }

  copy(into: Readtable = new Readtable()): Readtable {
    into.case = this.case;
    into.ascii = [...this.ascii];
    into.others = new Map(this.others);
    return into;
  }
}
