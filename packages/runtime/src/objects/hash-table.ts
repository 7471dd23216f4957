// Entries stand in an array in the order of their insertion, so iterating is counting. A removed entry leaves a hole
// until the table next runs out of room. A small table, as most are, is searched from one end to the other. In a larger
// one, symbols and keys that are compared by their contents are found through chained buckets; others that are compared
// by identity through a Map, as only the engine can hash an address.
import { lisp, listOf, symbol, type Value } from "@situ-lisp/reader";
import { LispObject, typedZeros } from "@situ-lisp/reader/internal";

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
/** Codes that differ only in so many low bits get neighbouring buckets, so that counting keys stay in the cache. */
const neighbourBits = 5;

/** An entry is three slots: its key, which is undefined for a hole, its value, and its hash code if it has one. */
type Slots = (Value | undefined)[];
const entrySize = 3;

/** V8 makes a longer `new Array` a dictionary. One that grows as it is filled stays an array. */
const mostPreallocated = 2 ** 25;

function emptySlots(capacity: number): Slots {
  const slots = new Array<Value | undefined>(Math.min(entrySize * capacity, mostPreallocated));
  // This makes it an array of objects now, while there are no numbers in it to convert.
  slots[0] = undefined;
  return slots;
}

/** What a table has until it needs its own. Nothing is stored in these. */
const noSlots: Slots = emptySlots(1);
const noLinks = new Int32Array(0);

export class HashTable extends LispObject {
  count = 0;
  /** How many entries there are, counting holes. */
  private used = 0;
  /** How many entries there is room for. */
  private room = 0;
  private slots: Slots = noSlots;
  /** One more than the first entry of each bucket, so that zeros are empty buckets. A small table has none. */
  private buckets: Int32Array = noLinks;
  /** For each entry, the next in its bucket. */
  private chain: Int32Array = noLinks;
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
    return Math.max(this.room, smallestCapacity);
  }

  get(key: Value): Value | undefined {
    if (typeof key !== "number" || !this.isPlain(key)) return this.getAny(key);
    const entry = this.findPlain(key);
    return entry === absent ? undefined : this.slots[entrySize * entry + 1];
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
    const { slots } = this;
    const isSmall = this.room <= smallestCapacity;
    let entry = isSmall ? this.used - 1 : this.buckets[this.bucketOf(key)] - 1;
    for (; entry !== absent; entry = isSmall ? entry - 1 : this.chain[entry]) {
      const candidate = slots[entrySize * entry];
      if (typeof candidate === "number" && candidate === key) break;
    }
    return entry;
  }

  private getAny(key: Value): Value | undefined {
    const entry = this.find(key, this.test.hash(key));
    if (entry === absent) return undefined;
    this.recent = entry;
    this.recentKey = key;
    return this.slots[entrySize * entry + 1];
  }

  private setAny(key: Value, value: Value): void {
    // The key is compared again, since it may have been modified since the look-up.
    const stored = this.recentKey === key && this.recent < this.used ? this.slots[entrySize * this.recent] : undefined;
    if (stored === key || (stored !== undefined && this.test.same(stored, key)))
      this.slots[entrySize * this.recent + 1] = value;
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
    else if (this.room > smallestCapacity) this.unlink(entry, this.bucketOf(hash));
    this.slots[entrySize * entry] = undefined;
    this.slots[entrySize * entry + 1] = undefined;
    this.count--;
    return true;
  }

  clear(): void {
    this.slots = noSlots;
    this.buckets = noLinks;
    this.chain = noLinks;
    this.room = 0;
    this.identities = undefined;
    this.recentKey = undefined;
    this.count = 0;
    this.used = 0;
  }

  /** The first entry at or after a position, or -1. Removing entries and setting their values moves none. */
  nextEntry(position: number): number {
    for (let entry = position; entry < this.used; entry++)
      if (this.slots[entrySize * entry] !== undefined) return entry;
    return absent;
  }

  keyAt(entry: number): Value {
    return this.slots[entrySize * entry] ?? 0;
  }

  valueAt(entry: number): Value {
    return this.slots[entrySize * entry + 1] ?? 0;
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
    const { slots, chain } = this;
    const isSmall = this.room <= smallestCapacity;
    if (hash === undefined) return isSmall ? this.findItself(key) : (this.identities?.get(key) ?? absent);
    let entry = isSmall ? this.used - 1 : this.buckets[this.bucketOf(hash)] - 1;
    for (; entry !== absent; entry = isSmall ? entry - 1 : chain[entry]) {
      const stored = slots[entrySize * entry + 2];
      if (typeof stored !== "number" || stored !== hash) continue;
      const candidate = slots[entrySize * entry];
      if (candidate === key || (candidate !== undefined && this.test.same(candidate, key))) break;
    }
    return entry;
  }

  private findItself(key: Value): number {
    let entry = this.used - 1;
    while (entry !== absent && this.slots[entrySize * entry] !== key) entry--;
    return entry;
  }

  /** `entry` is what a search for the key has just given. */
  private store(entry: number, key: Value, value: Value, hash: number | undefined): void {
    if (entry === absent) this.append(key, value, hash);
    else this.slots[entrySize * entry + 1] = value;
  }

  private append(key: Value, value: Value, hash: number | undefined): void {
    if (this.used === this.room) this.rebuild(2 * this.count > this.capacity ? 2 * this.capacity : this.capacity);
    const entry = this.used++;
    this.place(entry, key, value, hash);
    this.count++;
    if (this.room > smallestCapacity) this.link(entry, key, hash);
  }

  private place(entry: number, key: Value, value: Value | undefined, hash: number | undefined): void {
    const { slots } = this;
    slots[entrySize * entry] = key;
    slots[entrySize * entry + 1] = value;
    slots[entrySize * entry + 2] = hash;
  }

  private link(entry: number, key: Value, hash: number | undefined): void {
    if (hash === undefined) {
      this.identities ??= new Map();
      this.identities.set(key, entry);
    } else {
      const bucket = this.bucketOf(hash);
      this.chain[entry] = this.buckets[bucket] - 1;
      this.buckets[bucket] = entry + 1;
    }
  }

  private unlink(entry: number, bucket: number): void {
    const { chain } = this;
    let previous = this.buckets[bucket] - 1;
    if (previous === entry) {
      this.buckets[bucket] = chain[entry] + 1;
      return;
    }
    while (chain[previous] !== entry) previous = chain[previous];
    chain[previous] = chain[entry];
  }

  /** Moves the entries to fresh arrays, without the holes. */
  private rebuild(room: number): void {
    const { slots, used } = this;
    const wasMapped = this.identities !== undefined;
    this.room = room;
    this.slots = emptySlots(room);
    this.used = 0;
    if (room > smallestCapacity) {
      this.buckets = typedZeros(Int32Array, room);
      this.chain = typedZeros(Int32Array, room);
    }
    for (let entry = 0; entry < used; entry++) {
      const key = slots[entrySize * entry];
      if (key === undefined) continue;
      const stored = slots[entrySize * entry + 2];
      const hash = typeof stored === "number" ? stored : undefined;
      const place = this.used++;
      this.place(place, key, slots[entrySize * entry + 1], hash);
      const isLinked = hash === undefined && wasMapped && place === entry;
      if (room > smallestCapacity && !isLinked) this.link(place, key, hash);
    }
  }
}
