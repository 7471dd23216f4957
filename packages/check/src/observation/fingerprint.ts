import { isString, type LispFunction, type Value } from "@situ-lisp/reader";
import {
  Cons,
  LispArray,
  LispObject,
  LispSymbol,
  Package,
  type ReaderMacro,
  Readtable,
  showForm,
  standardReadtable,
  stringCodes,
} from "@situ-lisp/reader/internal";
import { Box, HashTable, Structure } from "@situ-lisp/runtime/internal";

type Part = Value | string;

/** A look at a larger object costs too much to repeat for each form, and this also ends the walk of a circular list. */
const mostParts = 20_000;

function mix(sum: number, part: number): number {
  const mixed = Math.imul(sum ^ part, 0x01000193);
  return mixed ^ (mixed >>> 15);
}

function mixText(sum: number, text: string): number {
  let mixed = mix(sum, text.length);
  for (let index = 0; index < text.length; index++) mixed = mix(mixed, text.charCodeAt(index));
  return mixed;
}

/** By its codes, since a dialect may have characters that JavaScript does not. */
function mixString(sum: number, string: Value, ignoresCase: boolean): number {
  const characters = stringCodes(string);
  let mixed = mix(sum, characters.length);
  for (let index = 0; index < characters.length; index++)
    mixed = mix(mixed, characters[index] | (ignoresCase ? 32 : 0));
  return mixed;
}

/** The types of a readtable's special characters, and its macros, each after its character. */
function contentsOf(readtable: Readtable): (number | string | ReaderMacro)[] {
  const contents: (number | string | ReaderMacro)[] = [];
  for (const [code, syntax] of readtable.specialCharacters()) {
    contents.push(code, syntax.type);
    if (!("macro" in syntax)) continue;
    contents.push(syntax.macro);
    for (const [sub, macro] of syntax.dispatch ?? []) contents.push(sub, macro);
  }
  return contents;
}

function isMacro(item: number | string | ReaderMacro): item is ReaderMacro {
  return typeof item !== "number" && typeof item !== "string";
}

export class Fingerprints {
  /** Whether the last object that was looked at held a function, a structure or an instance. */
  sawObject = false;
  /** Symbols whose names were made up. Like uninterned ones, they count only by the order in which they appear. */
  readonly generated = new WeakSet<LispSymbol>();
  /** A symbol counts by the package in which it was first seen, so that uninterning it changes no list that holds it. */
  private readonly named = new Map<LispSymbol, number>();
  /** Closures cannot be compared, so each counts as the form in which it was first seen. */
  private readonly births = new WeakMap<object, string>(
    contentsOf(standardReadtable()).flatMap((each, index: number) => (isMacro(each) ? [[each, `${index}`]] : [])),
  );

  constructor(
    private readonly partsOfOther: (object: LispObject) => readonly Part[],
    private readonly currentForm: () => string,
  ) {}

  /** Code is alike whatever numbers a counter has put in its names, and whatever case its strings were printed in. */
  ofCode(root: Value): number {
    return this.of(root, true);
  }

  of(root: Value, isCode: boolean = false): number {
    const pending: Part[] = [root];
    const seen = new Map<object, number>();
    let sum = 0;
    this.sawObject = false;
    for (let budget = mostParts; budget > 0; budget--) {
      const part = pending.pop();
      if (part === undefined) break;
      if (part instanceof Cons) {
        sum = mix(sum, 1);
        pending.push(part.cdr, part.car);
      } else if (part instanceof LispSymbol && this.isNamed(part))
        sum =
          isCode && /\d/.test(part.name)
            ? mixText(sum, part.name.replace(/\d+/g, "0"))
            : mix(sum, this.named.get(part) ?? 0);
      else if (typeof part === "number") sum = mix(mix(mix(sum, -1), part), part / 2 ** 32);
      else if (typeof part === "string") sum = mixText(sum, part);
      else if (typeof part === "function") sum = mixText(sum, this.identityOf(part));
      else if (isString(part)) sum = mixString(sum, part, isCode);
      else if (part instanceof LispSymbol || part instanceof LispObject) {
        if (!seen.has(part) && part instanceof LispObject) pending.push(...this.partsOf(part, budget));
        if (!seen.has(part)) seen.set(part, seen.size);
        sum = mix(sum, 2 + (seen.get(part) ?? 0));
      } else sum = mixText(sum, showForm(part));
    }
    return sum;
  }

  private isNamed(symbol: LispSymbol): boolean {
    if (this.generated.has(symbol)) return false;
    if (this.named.has(symbol)) return true;
    if (symbol.home !== undefined) this.named.set(symbol, mixText(mixText(0, symbol.home.name), symbol.name));
    return symbol.home !== undefined;
  }

  private identityOf(callable: LispFunction): string {
    this.sawObject = true;
    const name = callable.description?.name;
    return name instanceof LispSymbol ? name.name : this.birthOf(callable);
  }

  private birthOf(object: object): string {
    const birth = this.births.get(object) ?? this.currentForm();
    this.births.set(object, birth);
    return birth;
  }

  /** The last of these is looked at first, so that a size counts even where the contents are cut short. */
  private partsOf(object: LispObject, most: number): readonly Part[] {
    if (object instanceof Package) return [object.name];
    if (object instanceof Box) return [object.value];
    if (object instanceof LispArray) {
      const length = Math.min(object.length, most);
      return [...Array.from({ length }, (_, index: number) => object.get(index)), object.length];
    }
    if (object instanceof HashTable) {
      const parts: Part[] = [];
      for (let entry = object.nextEntry(0); entry >= 0 && parts.length < most; entry = object.nextEntry(entry + 1))
        parts.push(object.keyAt(entry), object.valueAt(entry));
      return [...parts, object.count];
    }
    this.sawObject = true;
    if (object instanceof Structure) {
      const { name, slotCount } = object.layout;
      return [...Array.from({ length: slotCount }, (_, index: number) => object.get(index)), name];
    }
    if (object instanceof Readtable)
      return [...contentsOf(object).map((each) => (isMacro(each) ? this.birthOf(each) : each)), object.case];
    return [...this.partsOfOther(object), object.typeName];
  }
}
