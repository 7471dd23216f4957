import type { LispSymbol } from "./symbols.ts";

let namespaceCount = 0;

/** One kind of global definition, such as macros or classes, with the type of its entries. */
export class Namespace<Entry> {
  declare private readonly entryBrand: Entry;
  /** Where each `Definitions` keeps its table of these. The expander looks names up too often to hash for that. */
  readonly index: number = namespaceCount++;

  constructor(readonly name: string) {}
}

type Table<Entry> = Map<LispSymbol, Entry | undefined>;

/**
 * A global environment. An image's definitions lie over those of its dialect's library, which all images share
 * and none changes; so an entry that the library gives must never be mutated.
 */
export class Definitions {
  /** Counts the changes, so that a cache can tell at once that none concerns it. */
  generation = 0;
  private readonly tables: (Table<unknown> | undefined)[] = [];

  constructor(private readonly library?: Definitions) {}

  /** Its own entries, without the library's. */
  tableOf<Entry>({ index }: Namespace<Entry>): Table<Entry> {
    this.tables[index] ??= new Map();
    // Only this namespace has the index, so the table has only its entries.
    return this.tables[index] as Table<Entry>;
  }

  get<Entry>(namespace: Namespace<Entry>, name: LispSymbol): Entry | undefined {
    const table = this.tableOf(namespace);
    const own = table.get(name);
    if (own !== undefined) return own;
    // Most names have no entry anywhere, so only one that the library has is looked up again, to see if it was removed.
    const inherited = this.library?.get(namespace, name);
    return inherited === undefined || table.has(name) ? undefined : inherited;
  }

  /** An undefined entry removes the definition. */
  set<Entry>(namespace: Namespace<Entry>, name: LispSymbol, entry: Entry | undefined): void {
    this.tableOf(namespace).set(name, entry);
    this.generation++;
  }

  names<Entry>(namespace: Namespace<Entry>): LispSymbol[] {
    const names = new Set([...(this.library?.names(namespace) ?? []), ...this.tableOf(namespace).keys()]);
    return [...names].filter((name: LispSymbol) => this.get(namespace, name) !== undefined);
  }
}
