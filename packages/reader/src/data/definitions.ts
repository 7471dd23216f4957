import type { NameObserver } from "./name-observer.ts";
import { T } from "./shared-symbols.ts";
import type { LispSymbol } from "./symbols.ts";

/** One kind of global definition, such as macros or classes, with the type of its entries. */
export class Namespace<Entry> {
  /** Tables are kept here, by their owner, because that is what keeps them typed. */
  private readonly tables = new WeakMap<object, Map<LispSymbol, Entry | undefined>>();

  constructor(readonly name: string) {}

  tableOf(owner: object): Map<LispSymbol, Entry | undefined> {
    let table = this.tables.get(owner);
    if (table === undefined) {
      table = new Map();
      this.tables.set(owner, table);
    }
    return table;
  }
}

/**
 * A global environment. An image's definitions lie over those of its dialect's library, which all images share
 * and none changes; so an entry that the library gives must never be mutated.
 */
export class Definitions {
  observer: NameObserver | undefined = undefined;

  constructor(private readonly library?: Definitions) {}

  get<Entry>(namespace: Namespace<Entry>, name: LispSymbol): Entry | undefined {
    const table = namespace.tableOf(this);
    const own = table.get(name);
    const entry = own !== undefined || table.has(name) ? own : this.library?.get(namespace, name);
    this.observer?.consult(namespace.name, name, entry === undefined ? undefined : T);
    return entry;
  }

  /** An undefined entry removes the definition. */
  set<Entry>(namespace: Namespace<Entry>, name: LispSymbol, entry: Entry | undefined): void {
    const table = namespace.tableOf(this);
    if (this.observer !== undefined && entry !== table.get(name))
      this.observer.define(namespace.name, name, entry === undefined ? undefined : T);
    table.set(name, entry);
  }

  names<Entry>(namespace: Namespace<Entry>): LispSymbol[] {
    const names = new Set([...(this.library?.names(namespace) ?? []), ...namespace.tableOf(this).keys()]);
    return [...names].filter((name: LispSymbol) => this.get(namespace, name) !== undefined);
  }
}
