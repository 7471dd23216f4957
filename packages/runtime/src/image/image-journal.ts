// Snapshots of an image: its definitions, packages and cells, and the lists, tables, vectors and structures in those.
// What a closure or an instance of a class holds is out of reach, and so are the methods of an older generic function.
import type { LispSymbol, Value } from "@situ-lisp/reader";
import { Journal } from "@situ-lisp/reader/internal";
import { HashTable } from "../objects/hash-table.ts";
import { Structure } from "../objects/structures.ts";
import type { Cell, Image } from "./image.ts";

const largestTable = 20_000;

export class ImageJournal extends Journal {
  private readonly cells = new Set<Cell>();

  constructor(private readonly image: Image) {
    super(image.definitions, image.packages);
    for (const { shared, internals, externals } of image.packages.all())
      for (const name of [...internals.values(), ...externals.values()])
        if (!shared || name.name.startsWith("*")) this.watchCell(image.cell(name));
    image.journal = this;
  }

  /** A cell outlives the snapshot after which it was made, since code may be linked to it. */
  watchCell(cell: Cell): void {
    const isOwn = !cell.name.home?.shared;
    if (this.cells.has(cell) || (cell.constant && !isOwn)) return;
    this.cells.add(cell);
    const write = (key: string, value: unknown): void => {
      Reflect.set(cell, key, value);
      if (key === "function") this.image.setFunction(cell.name, cell.function);
    };
    const keys = isOwn ? ["value", "properties", "constant", "function"] : ["value", "properties"];
    this.unlogged(() => this.watchFields(cell, keys, undefined, write));
  }

  protected override restored(): void {
    for (const cell of this.cells) {
      if (this.isInterned(cell.name.setterOf ?? cell.name)) continue;
      this.cells.delete(cell);
      this.unwatch(cell);
    }
  }

  protected override watch(object: object): void {
    if (object instanceof Structure) this.watchFields(object, Object.keys(object));
    else if (!(object instanceof HashTable)) super.watch(object);
    else if (object.count <= largestTable)
      this.watchTable<Value, Value>(object, {
        forEach: (visit) => object.forEach((key: Value, value: Value) => void visit(value, key)),
        set: (key, value) => object.set(key, value),
        delete: (key) => object.delete(key),
      });
  }

  private isInterned(name: LispSymbol): boolean {
    const { home } = name;
    return home?.find(name.name) === name && this.image.packages.find(home.name) === home;
  }
}
