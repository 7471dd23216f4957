import {
  Definitions,
  functionNameValue,
  type LispSymbol,
  type Namespace,
  showForm,
  type Value,
} from "@situ-lisp/reader/internal";
import { builtinFunctions, builtinVariables, type Image } from "../image/image.ts";
import { type Implementation, makeFunction } from "./functions.ts";

/** The definitions of one source file of a dialect's library. */
export class BasicSection {
  private readonly entries: ((library: Definitions) => void)[] = [];

  /** `resolve` gives the symbol that a name in the source spells. */
  constructor(protected readonly resolve: (spelling: string) => LispSymbol) {}

  /** An entry in any namespace. Two entries for one name are a mistake. */
  define<Entry>(namespace: Namespace<Entry>, spelling: string, entry: Entry): void {
    const name = this.resolve(spelling);
    this.entries.push((library: Definitions): void => {
      if (library.get(namespace, name) !== undefined)
        throw new Error(`${namespace.name} ${showForm(name)} is defined twice.`);
      library.set(namespace, name, entry);
    });
  }

  /** One more item in an entry that several sections may add to. */
  append<Item>(namespace: Namespace<readonly Item[]>, spelling: string, item: Item): void {
    const name = this.resolve(spelling);
    this.entries.push((library: Definitions): void => {
      library.set(namespace, name, [...(library.get(namespace, name) ?? []), item]);
    });
  }

  /** Each image calls `initialValue` when it first meets the variable. Undefined leaves it unbound. */
  defineVariable(spelling: string, initialValue: (image: Image) => Value | undefined): void {
    this.define(builtinVariables, spelling, { constant: false, initialValue });
  }

  /** All images share the value. */
  defineConstant(spelling: string, value: Value): void {
    this.define(builtinVariables, spelling, { constant: true, initialValue: () => value });
  }

  addTo(library: Definitions): void {
    for (const add of this.entries) add(library);
  }
}

/** A section whose functions are given undefined for a missing optional argument. */
export class LibrarySection extends BasicSection {
  defineFunction<LambdaList extends string>(
    spelling: string,
    lambdaList: LambdaList,
    implementation: Implementation<LambdaList>,
  ): void {
    const name = this.resolve(spelling);
    this.define(builtinFunctions, spelling, {
      lambdaList,
      instantiate: (image: Image) => makeFunction(image, functionNameValue(name), lambdaList, implementation),
    });
  }
}

export function assembleLibrary(sections: readonly BasicSection[]): Definitions {
  const library = new Definitions();
  for (const section of sections) section.addTo(library);
  return library;
}
