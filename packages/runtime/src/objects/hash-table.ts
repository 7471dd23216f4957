// Entries stand in arrays in the order of their insertion, so iterating is counting. Keys that are compared by their
// contents are found through chained buckets; those compared by identity through a Map, as only the engine can hash
// an address. A removed entry leaves a hole until the table next runs out of room.
import { LispObject, lisp, listOf, symbol, typedZeros, type Value } from "@situ-lisp/reader/internal";

export interface HashTest {
  /** The spelling of the test function's name. */
  readonly name: string;
  /** For a program's own test, the function or its name. */
  readonly designator?: Value;
  /** Set if a 32-bit integer is its own hash code, and the same as itself alone. */
  readonly hasPlainIntegers?: boolean;
  same(a: Value, b: Value): boolean;
  /** A 32-bit integer, or nothing for a key that is the same as itself alone. */
  hash(key: Value): number | undefined;
}

const absent = -1;
/** In place of a link, for an entry that is in no bucket. */
const byIdentity = -2;
const smallestCapacity = 8;
/** Multiplying by the golden ratio spreads a hash code into the high bits, which choose the bucket. */
const goldenRatio = 0x9e3779b1 | 0;
/** Codes that differ only in so many low bits get neighbouring buckets, so that counting keys stay in the cache. */
const neighbourBits = 5;

/** What an empty table has, until its first entry. Nothing is stored in these. */
const noBuckets = new Int32Array(2);
const noLinks = new Int32Array(0);

/** V8 makes a longer `new Array` a dictionary. One that grows as it is filled stays an array. */
const mostPreallocated = 2 ** 25;

function emptyPairs(capacity: number): (Value | undefined)[] {
  const pairs = new Array<Value | undefined>(Math.min(2 * capacity, mostPreallocated));
  // This makes it an array of objects now, while there are no numbers in it to convert.
  pairs[0] = undefined;
  return pairs;
}

export class HashTable extends LispObject {
  count = 0;
  /** How many entries there are, counting holes. */
  private used = 0;
  /** Each entry's key, which is undefined for a hole, and then its value. */
  private pairs: (Value | undefined)[] = [];
  /** Each entry's hash code, and then the next entry in its bucket. */
  private links: Int32Array = noLinks;
  /** One more than the first entry of each bucket, so that zeros are empty buckets. */
  private buckets: Int32Array = noBuckets;
  private identities: Map<Value, number> | undefined = undefined;
  /** The entry that was found last, since a look-up is so often followed by a store under the same key. */
  private recent = 0;
  private recentKey: Value | undefined = undefined;

  private readonly hasPlainIntegers: boolean;

  constructor(readonly test: HashTest) {
    super();
    this.hasPlainIntegers = test.hasPlainIntegers ?? false;
  }

  get typeName(): string {
    return "hash-table";
  }

  get testDesignator(): Value {
    return this.test.designator ?? symbol(this.test.name);
  }

  get capacity(): number {
    return Math.max(this.buckets.length, smallestCapacity);
  }

  get(key: Value): Value | undefined {
    if (typeof key !== "number" || !this.isPlain(key)) return this.getAny(key);
    const entry = this.findPlain(key);
    return entry === absent ? undefined : this.pairs[2 * entry + 1];
  }

  set(key: Value, value: Value): void {
    if (typeof key === "number" && this.isPlain(key)) this.store(this.findPlain(key), key, value, key | 0);
    else this.setAny(key, value);
  }

  private isPlain(key: number): boolean {
    return this.hasPlainIntegers && (key | 0) === key;
  }

  /** Integers have a search of their own, since V8 compares slowly at a place that has seen keys of every kind. */
  private findPlain(key: number): number {
    const { links } = this;
    for (let entry = this.buckets[this.bucketOf(key)] - 1; entry !== absent; entry = links[2 * entry + 1]) {
      if (links[2 * entry] !== key) continue;
      const candidate = this.pairs[2 * entry];
      if (typeof candidate === "number" && candidate === key) return entry;
    }
    return absent;
  }

  private getAny(key: Value): Value | undefined {
    const entry = this.find(key, this.test.hash(key));
    if (entry === absent) return undefined;
    this.recent = entry;
    this.recentKey = key;
    return this.pairs[2 * entry + 1];
  }

  private setAny(key: Value, value: Value): void {
    // The key is compared again, since it may have been modified since the look-up.
    const stored = this.recentKey === key && this.recent < this.used ? this.pairs[2 * this.recent] : undefined;
    if (stored === key || (stored !== undefined && this.test.same(stored, key)))
      this.pairs[2 * this.recent + 1] = value;
    else {
      const hash = this.test.hash(key);
      this.store(this.find(key, hash), key, value, hash);
    }
  }

  /** Whether there was an entry. */
  delete(key: Value): boolean {
    const hash = this.test.hash(key);
    const entry = this.find(key, hash);
    if (entry === absent) return false;
    if (hash === undefined) this.identities?.delete(key);
    else this.unlink(entry, this.bucketOf(hash));
    this.pairs[2 * entry] = undefined;
    this.pairs[2 * entry + 1] = undefined;
    this.count--;
    return true;
  }

  clear(): void {
    this.pairs = [];
    this.links = noLinks;
    this.buckets = noBuckets;
    this.identities = undefined;
    this.recentKey = undefined;
    this.count = 0;
    this.used = 0;
  }

  /** The first entry at or after a position, or -1. Removing entries and setting their values moves none. */
  nextEntry(position: number): number {
    for (let entry = position; entry < this.used; entry++) if (this.pairs[2 * entry] !== undefined) return entry;
    return absent;
  }

  keyAt(entry: number): Value {
    return this.pairs[2 * entry] ?? 0;
  }

  valueAt(entry: number): Value {
    return this.pairs[2 * entry + 1] ?? 0;
  }

  forEach(visit: (key: Value, value: Value) => unknown): void {
    for (let entry = this.nextEntry(0); entry !== absent; entry = this.nextEntry(entry + 1)) {
      visit(this.keyAt(entry), this.valueAt(entry));
    }
  }

  /** The table is filled in a second step, because its contents may refer to it. */
  loadForms(): readonly [Value, Value] {
    const contents: Value[] = [];
    this.forEach((key: Value, value: Value): void => {
      contents.push(key, value);
    });
    return [
      lisp`(make-hash-table :test '${this.testDesignator})`,
      lisp`(%fill-hash-table ${this} '${listOf(contents)})`,
    ];
  }

  private bucketOf(hash: number): number {
    const { length } = this.buckets;
    const start = Math.imul(hash >> neighbourBits, goldenRatio) >>> (Math.clz32(length) + 1);
    return (start + (hash & (2 ** neighbourBits - 1))) & (length - 1);
  }

  private find(key: Value, hash: number | undefined): number {
    if (hash === undefined) return this.identities?.get(key) ?? absent;
    const { links, pairs } = this;
    for (let entry = this.buckets[this.bucketOf(hash)] - 1; entry !== absent; entry = links[2 * entry + 1]) {
      if (links[2 * entry] !== (hash | 0)) continue;
      const candidate = pairs[2 * entry];
      if (candidate === key || (candidate !== undefined && this.test.same(candidate, key))) return entry;
    }
    return absent;
  }

  /** `entry` is what a search for the key has just given. */
  private store(entry: number, key: Value, value: Value, hash: number | undefined): void {
    if (entry === absent) this.append(key, value, hash);
    else this.pairs[2 * entry + 1] = value;
  }

  private append(key: Value, value: Value, hash: number | undefined): void {
    if (2 * this.used === this.links.length)
      this.rebuild(2 * this.count > this.capacity ? 2 * this.capacity : this.capacity);
    const entry = this.used++;
    this.pairs[2 * entry] = key;
    this.pairs[2 * entry + 1] = value;
    this.count++;
    if (hash !== undefined) this.link(entry, hash);
    else {
      this.identities ??= new Map();
      this.identities.set(key, entry);
      this.links[2 * entry + 1] = byIdentity;
    }
  }

  private link(entry: number, hash: number): void {
    const bucket = this.bucketOf(hash);
    this.links[2 * entry] = hash;
    this.links[2 * entry + 1] = this.buckets[bucket] - 1;
    this.buckets[bucket] = entry + 1;
  }

  private unlink(entry: number, bucket: number): void {
    const { links } = this;
    let previous = this.buckets[bucket] - 1;
    if (previous === entry) {
      this.buckets[bucket] = links[2 * entry + 1] + 1;
      return;
    }
    while (links[2 * previous + 1] !== entry) previous = links[2 * previous + 1];
    links[2 * previous + 1] = links[2 * entry + 1];
  }

  /** Moves the entries to fresh arrays, without the holes. */
  private rebuild(capacity: number): void {
    const { pairs, links, used } = this;
    this.pairs = emptyPairs(capacity);
    this.links = typedZeros(Int32Array, 2 * capacity);
    this.buckets = typedZeros(Int32Array, capacity);
    let kept = 0;
    for (let entry = 0; entry < used; entry++) {
      const key = pairs[2 * entry];
      if (key === undefined) continue;
      this.pairs[2 * kept] = key;
      this.pairs[2 * kept + 1] = pairs[2 * entry + 1];
      if (links[2 * entry + 1] !== byIdentity) this.link(kept, links[2 * entry]);
      else {
        this.links[2 * kept + 1] = byIdentity;
        if (kept !== entry) this.identities?.set(key, kept);
      }
      kept++;
    }
    this.used = kept;
  }
}
