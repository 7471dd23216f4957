import { type LispSymbol, listItems, listOf, type Value } from "@situ-lisp/reader";
import { Cons, Definitions, functionNameValue, type Namespace, showForm } from "@situ-lisp/reader/internal";
import { type BuiltinFunction, builtinFunctions, builtinVariables, type Image } from "../image/image.ts";
import { type Implementation, makeFunction } from "./functions.ts";

interface Addition<Entry> {
  readonly namespace: Namespace<Entry>;
  readonly name: LispSymbol;
  readonly entry: Entry;
  /** Joins the entry to an earlier one. Without it, two entries for one name are a mistake. */
  join?(earlier: Entry): Entry;
}

/** The definitions of one source file of a dialect's library. */
export class BasicSection {
  private readonly additions: Addition<unknown>[] = [];

  /** `resolve` gives the symbol that a name in the source spells. */
  constructor(protected readonly resolve: (spelling: string) => LispSymbol) {}

  /** An entry in any namespace. */
  define<Entry>(namespace: Namespace<Entry>, spelling: string, entry: Entry): void {
    this.additions.push({ namespace, name: this.resolve(spelling), entry });
  }

  /** One more item in an entry that several sections may add to. */
  append<Item>(namespace: Namespace<readonly Item[]>, spelling: string, item: Item): void {
    const join = (earlier: readonly Item[]): readonly Item[] => [...earlier, item];
    this.additions.push({ namespace, name: this.resolve(spelling), entry: [item], join });
  }

  /** Each image calls `initialValue` when it first meets the variable. Undefined leaves it unbound. */
  defineVariable(spelling: string, initialValue: (image: Image) => Value | undefined): void {
    this.define(builtinVariables, spelling, { constant: false, initialValue });
  }

  /** All images share the value, but each has its own copy of a list, which a program could change. */
  defineConstant(spelling: string, value: Value): void {
    const initialValue = (): Value => (value instanceof Cons ? listOf(listItems(value)) : value);
    this.define(builtinVariables, spelling, { constant: true, initialValue });
  }

  addTo(library: Definitions): void {
    this.additions.forEach(({ namespace, name, entry, join }: Addition<unknown>): void => {
      const table = library.tableOf(namespace);
      const earlier = table.get(name);
      if (earlier === undefined) table.set(name, entry);
      else if (join !== undefined) table.set(name, join(earlier));
      else throw new Error(`${namespace.name} ${showForm(name)} is defined twice.`);
    });
  }
}

/** The implementation is given undefined for a missing optional argument. */
export function libraryFunction<LambdaList extends string>(
  name: LispSymbol,
  lambdaList: LambdaList,
  implementation: Implementation<LambdaList>,
  make: typeof makeFunction = makeFunction,
): BuiltinFunction {
  return {
    lambdaList,
    instantiate: (image: Image) => make(image, functionNameValue(name), lambdaList, implementation),
  };
}

/** A section of functions alone, which needs no expander. */
export class LibrarySection extends BasicSection {
  defineFunction<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    implementation: Implementation<LambdaList>,
  ): void {
    this.define(builtinFunctions, spelling, libraryFunction(this.resolve(spelling), lambdaList, implementation));
  }
}

export function assembleLibrary(sections: readonly BasicSection[]): Definitions {
  const library = new Definitions();
  for (const section of sections) section.addTo(library);
  return library;
}
