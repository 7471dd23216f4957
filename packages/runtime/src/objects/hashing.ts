// Hash codes that agree with `eql`, `equal` and `equalp`, and the tests of hash tables that are made of them.
import { eql, isNumber, isString, type LispNumber, type Value } from "@situ-lisp/reader";
import {
  activeCount,
  approximate,
  Character,
  type Codes,
  Complex,
  Cons,
  doubleFormat,
  LispArray,
  LispObject,
  LispSymbol,
  leadingCodes,
  Ratio,
  stringCodes,
  symbolSerial,
  upcase,
} from "@situ-lisp/reader/internal";
import { equal, equalp, hasEqualityKey, isComparedByElements } from "./equality.ts";
import { HashTable, type HashTest } from "./hash-table.ts";
import { Structure } from "./structures.ts";

/** How many conses, arrays and structures a hash code takes in, which is what makes it end on circular data. */
const containerBudget = 128;
const largePrime = 2147483647n;

const scratchFloat = new Float64Array(1);
const scratchWords = new Int32Array(scratchFloat.buffer);

function mix(hash: number, part: number): number {
  const product = Math.imul(hash ^ part, 0x5bd1e995);
  return ((product ^ (product >>> 15)) + 1) | 0;
}

function hashDouble(value: number): number {
  if ((value | 0) === value || Number.isNaN(value)) return value | 0;
  scratchFloat[0] = value;
  return mix(mix(0, scratchWords[0]), scratchWords[1]);
}

function hashText(text: string): number {
  let hash = 7;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 131) + text.charCodeAt(index)) | 0;
  return hash;
}

/** It is what mixing in the characters one by one would give, as for any other array. */
function hashCodes(codes: Codes, start: number, length: number, ignoresCase: boolean): number {
  let hash = length;
  for (let index = start; index < start + length; index++)
    hash = mix(hash, ignoresCase ? upcase(codes[index]) : codes[index]);
  return hash;
}

function hashString(string: LispArray, ignoresCase: boolean): number {
  return hashCodes(stringCodes(string.storage), string.storageOffset, string.length, ignoresCase);
}

function hashExactly(number: LispNumber): number {
  if (typeof number === "number") return hashDouble(number);
  if (typeof number === "bigint") return Number(number % largePrime) | 0;
  if (number instanceof Ratio) return mix(mix(0, hashExactly(number.numerator)), hashExactly(number.denominator));
  if (number instanceof Complex) return mix(mix(1, hashExactly(number.real)), hashExactly(number.imaginary));
  return hashDouble(number.value);
}

/** Numbers that are `=` have the same nearest double, and a zero imaginary part adds nothing. */
function hashNumerically(number: LispNumber): number {
  if (!(number instanceof Complex)) return hashDouble(approximate(number, doubleFormat));
  return (hashNumerically(number.real) + Math.imul(hashNumerically(number.imaginary), 8191)) | 0;
}

function eqlHash(key: Value): number | undefined {
  if (typeof key === "number") return hashDouble(key);
  if (key instanceof LispSymbol) return symbolSerial(key);
  if (key instanceof Character) return key.code;
  if (key instanceof Cons || key instanceof LispObject) return undefined;
  return isNumber(key) ? hashExactly(key) : undefined;
}

/** Gives a hash code to a part of a key that is compared by identity. */
export type IdentityHash = (object: object) => number;

/** Numbers objects in the order in which it meets them. */
export function identityNumbering(): IdentityHash {
  let numbers: WeakMap<object, number> | undefined;
  let last = 0;
  return (object: object): number => {
    numbers ??= new WeakMap();
    const known = numbers.get(object);
    if (known !== undefined) return known;
    numbers.set(object, ++last);
    return last;
  };
}

abstract class StructuralTest implements HashTest {
  abstract readonly name: string;
  protected budget = 0;
  private identityHash: IdentityHash | undefined = undefined;

  abstract same(a: Value, b: Value): boolean;
  protected abstract hashAtom(atom: Value): number | undefined;

  hash(key: Value): number | undefined {
    this.budget = containerBudget;
    return key instanceof Cons || key instanceof LispSymbol ? this.hashPart(key) : this.hashAtom(key);
  }

  protected hashSymbol(hashed: LispSymbol): number {
    return symbolSerial(hashed);
  }

  hashPart(part: Value): number {
    if (typeof part === "number") return hashDouble(part);
    if (part instanceof LispSymbol) return this.hashSymbol(part);
    if (!(part instanceof Cons)) return this.hashAtom(part) ?? (typeof part === "bigint" ? 0 : this.hashIdentity(part));
    let hash = 3;
    let tail: Value = part;
    for (; tail instanceof Cons; tail = tail.cdr) {
      if (--this.budget < 0) return hash;
      hash = mix(hash, this.hashPart(tail.car));
    }
    return mix(hash, this.hashPart(tail));
  }

  protected hashIdentity(object: object): number {
    this.identityHash ??= identityNumbering();
    return this.identityHash(object);
  }

  protected hashElements(container: LispArray | Structure, count: number): number {
    let hash = count;
    for (let index = 0; index < count; index++) hash = mix(hash, this.hashPart(container.get(index)));
    return hash;
  }
}

class EqualTest extends StructuralTest {
  readonly name = "equal";
  readonly hasPlainIntegers = true;

  same(a: Value, b: Value): boolean {
    return equal(a, b);
  }

  protected hashAtom(atom: Value): number | undefined {
    const codes = leadingCodes(atom);
    if (codes !== undefined) return hashCodes(codes, 0, activeCount(atom, codes), false);
    if (atom instanceof LispArray && isString(atom)) return hashString(atom, false);
    if (atom instanceof LispArray) return isComparedByElements(atom) ? this.hashElements(atom, atom.length) : undefined;
    return hasEqualityKey(atom) ? hashText(atom.equalityKey()) : eqlHash(atom);
  }
}

class EqualpTest extends StructuralTest {
  readonly name = "equalp";

  same(a: Value, b: Value): boolean {
    return equalp(a, b);
  }

  protected hashAtom(atom: Value): number | undefined {
    if (atom instanceof Character) return upcase(atom.code);
    if (atom instanceof LispArray) {
      if (--this.budget < 0) return 0;
      return isString(atom) ? hashString(atom, true) : this.hashElements(atom, atom.length);
    }
    if (atom instanceof Structure) return --this.budget < 0 ? 0 : this.hashElements(atom, atom.layout.slotCount);
    if (atom instanceof HashTable) return atom.count;
    if (isNumber(atom)) return hashNumerically(atom);
    return hasEqualityKey(atom) ? hashText(atom.equalityKey()) : undefined;
  }
}

export const standardTestNames = ["eq", "eql", "equal", "equalp"] as const;
export type StandardTestName = (typeof standardTestNames)[number];

/** Numbers may be copied at any time, so `eq` tables compare them as `eql` does. */
const eqTest: HashTest = { name: "eq", hasPlainIntegers: true, same: eql, hash: eqlHash };
const eqlTest: HashTest = { name: "eql", hasPlainIntegers: true, same: eql, hash: eqlHash };

export function standardTest(name: StandardTestName): HashTest {
  if (name === "equal") return new EqualTest();
  if (name === "equalp") return new EqualpTest();
  return name === "eq" ? eqTest : eqlTest;
}

export function makeHashTable(test: StandardTestName): HashTable {
  return new HashTable(standardTest(test));
}

/** Its codes are the same in every image, so a symbol counts by its name, and any other identity only by its kind. */
class PortableTest extends EqualTest {
  protected override hashSymbol(hashed: LispSymbol): number {
    return hashText(hashed.name);
  }

  protected override hashIdentity(object: object): number {
    return object instanceof LispObject ? hashText(object.typeName) : 0;
  }
}

const portableTest = new PortableTest();

/** As `sxhash`. */
export function equalHash(value: Value): number {
  return portableTest.hash(value) ?? portableTest.hashPart(value);
}
