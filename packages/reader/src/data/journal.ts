// Takes definitions, packages and data back to an earlier state.
//
// Nothing reports its changes, so code that runs pays nothing. The journal has a shadow of each object that it watches.
// A snapshot compares them, and logs how to undo each difference. So its time goes by the size of what is watched, and
// its memory only by what has changed.
import { Readtable } from "../syntax/readtable.ts";
import { ArrayHeader, GeneralVector } from "./arrays.ts";
import type { Definitions, Namespace } from "./definitions.ts";
import type { PackageTable } from "./package-table.ts";
import { type LispSymbol, Package } from "./symbols.ts";
import { Cons } from "./values.ts";

/** What is logged and undone key by key, so that a change which is to stay can lie among the others. */
export interface JournalledTable<Key, Entry> {
  forEach(visit: (entry: Entry, key: Key) => void): void;
  set(key: Key, entry: Entry): unknown;
  delete(key: Key): unknown;
}

/** Of the objects that one change makes reachable, this many are watched. The rest is taken for constant data. */
const mostParts = 20_000;

function tableOfSet(members: Set<unknown>): JournalledTable<unknown, unknown> {
  return {
    forEach: (visit) => members.forEach(visit),
    set: (key) => members.add(key),
    delete: (key) => members.delete(key),
  };
}

export class Journal {
  /** For each object, what compares it with its shadow. */
  private readonly watched = new Map<object, () => void>();
  private readonly undos: (() => void)[] = [];
  private readonly reached: unknown[] = [];
  private isLogging = false;

  /** The library's own names get their definitions on first use, and keep them. */
  constructor(definitions: Definitions, packages: PackageTable) {
    const set = definitions.set.bind(definitions);
    definitions.set = <Entry>(namespace: Namespace<Entry>, name: LispSymbol, entry: Entry | undefined): void => {
      const table = definitions.tableOf(namespace);
      const before = table.get(name);
      if (!name.home?.shared)
        this.log((): void => {
          set(namespace, name, before);
          if (before === undefined) table.delete(name);
        });
      set(namespace, name, entry);
    };
    this.watchFields(packages, Object.keys(packages));
    this.isLogging = true;
  }

  /** Returns what goes back to this moment. That can be called often, but not after going back to an earlier one. */
  snapshot(): () => void {
    this.compare();
    const marker = (): void => undefined;
    const length = this.undos.push(marker);
    return (): void => {
      if (this.undos[length - 1] !== marker)
        throw new RangeError("An earlier snapshot has been restored since this one.");
      this.compare();
      for (const undo of this.undos.splice(length).reverse()) undo();
      this.restored();
    };
  }

  /** Runs `body`, which loads a part of the implementation. No snapshot takes back what it does. */
  forGood<Result>(body: () => Result): Result {
    if (!this.isLogging) return body();
    this.compare();
    try {
      return this.unlogged(body);
    } finally {
      this.unlogged(() => this.compare());
    }
  }

  protected restored(): void {}

  protected unlogged<Result>(body: () => Result): Result {
    const { isLogging } = this;
    this.isLogging = false;
    try {
      return body();
    } finally {
      this.isLogging = isLogging;
    }
  }

  protected unwatch(object: object): void {
    this.watched.delete(object);
  }

  /** Starts to watch an object, if it is of a kind that a program changes in place. */
  protected watch(object: object): void {
    if (object instanceof Map) this.watchTable(object, object);
    else if (object instanceof Set) this.watchTable(object, tableOfSet(object));
    else if (Array.isArray(object)) this.watchArray(object);
    else if (object instanceof Cons) this.watchFields(object, ["car", "cdr"]);
    else if (
      object instanceof Package
        ? !object.shared
        : [Readtable, GeneralVector, ArrayHeader].some((kind) => object instanceof kind)
    )
      this.watchFields(object, Object.keys(object));
  }

  protected watchFields<Key extends string | number>(
    object: object,
    keys: readonly Key[],
    read: (key: Key) => unknown = (key) => Reflect.get(object, key),
    write: (key: Key, value: unknown) => unknown = (key, value) => Reflect.set(object, key, value),
  ): void {
    const shadow = keys.map(read);
    this.add(object, shadow, (): void => {
      for (let index = 0; index < keys.length; index++) {
        const before = shadow[index];
        const now = read(keys[index]);
        if (Object.is(now, before)) continue;
        shadow[index] = now;
        this.changed(now, (): void => {
          shadow[index] = before;
          write(keys[index], before);
        });
      }
    });
  }

  protected watchTable<Key, Entry>(object: object, table: JournalledTable<Key, Entry>): void {
    const shadow = new Map<Key, Entry>();
    table.forEach((entry: Entry, key: Key) => void shadow.set(key, entry));
    const change = (key: Key, now: Entry | undefined): void => {
      const before = shadow.get(key);
      const put = (target: JournalledTable<Key, Entry>, entry: Entry | undefined): unknown =>
        entry === undefined ? target.delete(key) : target.set(key, entry);
      put(shadow, now);
      this.changed(now, () => void [put(shadow, before), put(table, before)]);
    };
    this.add(object, shadow.values(), (): void => {
      let count = 0;
      table.forEach((entry: Entry, key: Key): void => {
        count++;
        if (shadow.get(key) !== entry) change(key, entry);
      });
      if (count === shadow.size) return;
      const gone = new Set(shadow.keys());
      table.forEach((_: Entry, key: Key) => void gone.delete(key));
      for (const key of gone) change(key, undefined);
    });
  }

  private watchArray(items: unknown[]): void {
    if (items.length > mostParts) return;
    let shadow = items.slice();
    this.add(items, shadow, (): void => {
      const before = shadow;
      if (items.length === before.length && items.every((item, index) => Object.is(item, before[index]))) return;
      shadow = items.slice();
      for (const item of shadow) this.reached.push(item);
      this.log((): void => {
        shadow = before;
        items.splice(0, items.length, ...before);
      });
    });
  }

  private add(object: object, parts: Iterable<unknown>, compare: () => void): void {
    this.watched.set(object, compare);
    this.log(() => this.unwatch(object));
    const isFirst = this.reached.length === 0;
    // The object stands first, so that its parts find the walk under way.
    this.reached.push(object);
    for (const part of parts) this.reached.push(part);
    if (isFirst) this.watchReached();
  }

  private watchReached(): void {
    const limit = this.watched.size + mostParts;
    for (const part of this.reached)
      if (typeof part === "object" && part !== null && !this.watched.has(part) && this.watched.size < limit)
        this.watch(part);
    this.reached.length = 0;
  }

  private changed(now: unknown, undo: () => void): void {
    this.log(undo);
    this.reached.push(now);
  }

  private compare(): void {
    for (const compare of this.watched.values()) {
      compare();
      if (this.reached.length > 0) this.watchReached();
    }
  }

  private log(undo: () => void): void {
    if (this.isLogging) this.undos.push(undo);
  }
}
