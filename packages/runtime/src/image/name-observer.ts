import { type LispSymbol, type Package, T, type Value } from "@situ-lisp/reader";
import { type Definitions, type Namespace, PackageTable } from "@situ-lisp/reader/internal";

/**
 * Is told what is done to global names. A kind is the name of a Namespace, or such as "function" or "package".
 * A state is undefined where the name has no meaning of that kind, and T where the meaning is no Lisp object.
 */
export interface NameObserver {
  /** The name gets a new meaning, or loses the one it had. */
  define(kind: string, name: LispSymbol | string, state: Value | undefined): void;
  /** Something is added to its meaning, as a method is to a generic function. */
  change(kind: string, name: LispSymbol | string, state: Value | undefined): void;
  consult(kind: string, name: LispSymbol | string, state: Value | undefined): void;
}

/** Makes an image's definitions report. It wraps their methods, since a dialect may have a class of its own for them. */
export function observeDefinitions(definitions: Definitions, observer: NameObserver): void {
  const [get, set] = [definitions.get.bind(definitions), definitions.set.bind(definitions)];
  definitions.get = <Entry>(namespace: Namespace<Entry>, name: LispSymbol): Entry | undefined => {
    const entry = get(namespace, name);
    observer.consult(namespace.name, name, entry === undefined ? undefined : T);
    return entry;
  };
  definitions.set = <Entry>(namespace: Namespace<Entry>, name: LispSymbol, entry: Entry | undefined): void => {
    if (entry !== definitions.tableOf(namespace).get(name))
      observer.define(namespace.name, name, entry === undefined ? undefined : T);
    set(namespace, name, entry);
  };
}

export class ObservedPackageTable extends PackageTable {
  constructor(private readonly observer: NameObserver) {
    super();
  }

  override find(name: string, current?: Package): Package | undefined {
    const found = super.find(name, current);
    this.observer.consult("package", name, found);
    return found;
  }

  override add(added: Package): void {
    super.add(added);
    for (const name of [added.name, ...added.nicknames]) this.observer.define("package", name, added);
  }

  override remove(removed: Package): void {
    super.remove(removed);
    for (const name of [removed.name, ...removed.nicknames]) this.observer.define("package", name, undefined);
  }
}
