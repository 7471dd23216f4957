// Entries stand in arrays in the order of their insertion, so iterating is counting. Keys that are compared by their
// contents are found through chained buckets; those compared by identity through a Map, as only the engine can hash
// an address. A removed entry leaves a hole until the table next runs out of room.
import { LispObject, lisp, listOf, symbol, type Value } from "@situ-lisp/reader/internal";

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
const smallestCapacity = 8;
/** Multiplying by the golden ratio spreads a hash code into the high bits, which choose the bucket. */
const goldenRatio = 0x9e3779b1 | 0;

export class HashTable extends LispObject {
  count = 0;
  private keys: (Value | undefined)[] = [];
  private values: Value[] = [];
  private hashes: (number | undefined)[] = [];
  /** For each entry, the next in its bucket. */
  private chain: number[] = [];
  private buckets: number[] = new Array<number>(smallestCapacity).fill(absent);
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
    return this.buckets.length;
  }

  get(key: Value): Value | undefined {
    if (typeof key !== "number" || !this.isPlain(key)) return this.getAny(key);
    const entry = this.findPlain(key);
    return entry === absent ? undefined : this.values[entry];
  }

  set(key: Value, value: Value): void {
    const entry = typeof key === "number" && this.isPlain(key) ? this.findPlain(key) : absent;
    if (entry === absent) this.setAny(key, value);
    else this.values[entry] = value;
  }

  private isPlain(key: number): boolean {
    return this.hasPlainIntegers && (key | 0) === key;
  }

  /** Integers have a search of their own, since V8 compares slowly at a place that has seen keys of every kind. */
  private findPlain(key: number): number {
    for (let entry = this.buckets[this.bucketOf(key)]; entry !== absent; entry = this.chain[entry]) {
      const candidate = this.keys[entry];
      if (typeof candidate === "number" && candidate === key) return entry;
    }
    return absent;
  }

  private getAny(key: Value): Value | undefined {
    const entry = this.find(key, this.test.hash(key));
    if (entry === absent) return undefined;
    this.recent = entry;
    this.recentKey = key;
    return this.values[entry];
  }

  private setAny(key: Value, value: Value): void {
    // The key is compared again, since it may have been modified since the look-up.
    const stored = this.recentKey === key ? this.keys[this.recent] : undefined;
    if (stored === key || (stored !== undefined && this.test.same(stored, key))) {
      this.values[this.recent] = value;
      return;
    }
    const hash = this.test.hash(key);
    const entry = this.find(key, hash);
    if (entry !== absent) {
      this.values[entry] = value;
      return;
    }
    if (this.keys.length === this.capacity)
      this.rebuild(2 * this.count > this.capacity ? 2 * this.capacity : this.capacity);
    this.append(key, value, hash);
  }

  /** Whether there was an entry. */
  delete(key: Value): boolean {
    const hash = this.test.hash(key);
    const entry = this.find(key, hash);
    if (entry === absent) return false;
    if (hash === undefined) this.identities?.delete(key);
    else this.unlink(entry, this.bucketOf(hash));
    this.keys[entry] = undefined;
    this.values[entry] = 0;
    this.count--;
    return true;
  }

  clear(): void {
    this.keys = [];
    this.values = [];
    this.hashes = [];
    this.chain = [];
    this.buckets = new Array<number>(smallestCapacity).fill(absent);
    this.identities = undefined;
    this.count = 0;
  }

  /** The first entry at or after a position, or -1. Removing entries and setting their values moves none. */
  nextEntry(position: number): number {
    for (let entry = position; entry < this.keys.length; entry++) if (this.keys[entry] !== undefined) return entry;
    return absent;
  }

  keyAt(entry: number): Value {
    return this.keys[entry] ?? 0;
  }

  valueAt(entry: number): Value {
    return this.values[entry];
  }

  forEach(visit: (key: Value, value: Value) => unknown): void {
    for (let entry = this.nextEntry(0); entry !== absent; entry = this.nextEntry(entry + 1)) {
      visit(this.keyAt(entry), this.values[entry]);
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
    return Math.imul(hash, goldenRatio) >>> (Math.clz32(this.buckets.length) + 1);
  }

  private find(key: Value, hash: number | undefined): number {
    if (hash === undefined) return this.identities?.get(key) ?? absent;
    for (let entry = this.buckets[this.bucketOf(hash)]; entry !== absent; entry = this.chain[entry]) {
      if (this.hashes[entry] !== hash) continue;
      const candidate = this.keyAt(entry);
      if (candidate === key || this.test.same(candidate, key)) return entry;
    }
    return absent;
  }

  private append(key: Value, value: Value, hash: number | undefined): void {
    const entry = this.keys.length;
    this.keys.push(key);
    this.values.push(value);
    this.hashes.push(hash);
    this.count++;
    if (hash === undefined) {
      this.identities ??= new Map();
      this.identities.set(key, entry);
      this.chain.push(absent);
    } else {
      const bucket = this.bucketOf(hash);
      this.chain.push(this.buckets[bucket]);
      this.buckets[bucket] = entry;
    }
  }

  private unlink(entry: number, bucket: number): void {
    let previous = this.buckets[bucket];
    if (previous === entry) {
      this.buckets[bucket] = this.chain[entry];
      return;
    }
    while (this.chain[previous] !== entry) previous = this.chain[previous];
    this.chain[previous] = this.chain[entry];
  }

  /** Closes the holes, in place. */
  private rebuild(capacity: number): void {
    const { keys, values, hashes, chain } = this;
    this.buckets = new Array<number>(capacity).fill(absent);
    let kept = 0;
    for (let entry = this.nextEntry(0); entry !== absent; entry = this.nextEntry(entry + 1), kept++) {
      const hash = hashes[entry];
      keys[kept] = keys[entry];
      values[kept] = values[entry];
      hashes[kept] = hash;
      if (hash !== undefined) {
        const bucket = this.bucketOf(hash);
        chain[kept] = this.buckets[bucket];
        this.buckets[bucket] = kept;
      } else if (kept !== entry) this.identities?.set(this.keyAt(kept), kept);
    }
    keys.length = values.length = hashes.length = chain.length = kept;
  }
}
