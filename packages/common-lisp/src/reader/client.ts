// The reader's policy in an image: its special variables.

import {
  type FloatFormatName,
  type LispObject,
  type LispSymbol,
  lisp,
  listItems,
  NIL,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import {
  errorOf,
  intern,
  keywordPackage,
  Package,
  type ReaderHost,
  Readtable,
  typeError,
} from "@situ-lisp/reader/internal";
import { type Cell, type Image, imageState, Structure } from "@situ-lisp/runtime/internal";
import { codeOfLongName } from "../characters/names.ts";
import { inheritedOnSbcl, packageNamed } from "../packages/reading-as.ts";
import { readStructure } from "../structures/instances.ts";

const DOUBLE_FLOAT = symbol("double-float");
const LONG_FLOAT = symbol("long-float");

/** It holds the variables' cells, since the reader asks for their values at every token. */
class ImageClient implements ReaderHost {
  private readonly packageCell: Cell;
  private readonly readtableCell: Cell;
  private readonly suppressCell: Cell;
  private readonly baseCell: Cell;
  private readonly floatFormatCell: Cell;

  constructor(private readonly image: Image) {
    this.packageCell = image.cell(symbol("*package*"));
    this.readtableCell = image.cell(symbol("*readtable*"));
    this.suppressCell = image.cell(symbol("*read-suppress*"));
    this.baseCell = image.cell(symbol("*read-base*"));
    this.floatFormatCell = image.cell(symbol("*read-default-float-format*"));
  }

  currentPackage(): Package {
    const current = this.valueIn(this.packageCell);
    if (!(current instanceof Package)) throw typeError(current, "package");
    if (current.deleted)
      throw errorOf("package-error", { package: current })`The current package, ${current.name}, has been deleted.`;
    return current;
  }

  readtable(): Readtable {
    const readtable = this.valueIn(this.readtableCell);
    if (readtable instanceof Readtable) return readtable;
    throw typeError(readtable, "readtable");
  }

  radix(): number {
    const radix = this.valueIn(this.baseCell);
    if (typeof radix === "number" && radix >= 2 && radix <= 36) return radix;
    throw typeError(radix, lisp`(integer 2 36)`);
  }

  floatFormat(): FloatFormatName {
    const format = this.floatFormatCell.value;
    return format === DOUBLE_FLOAT || format === LONG_FLOAT ? "double" : "single";
  }

  suppressed(): boolean {
    return this.valueIn(this.suppressCell) !== NIL;
  }

  findPackage(name: string): Package | undefined {
    const current = this.packageCell.value;
    const found = packageNamed(this.image, name, current instanceof Package ? current : undefined);
    return found ?? this.image.observer?.supplyPackage(name);
  }

  intern(name: string, home: Package): LispSymbol {
    const found = inheritedOnSbcl(this.image, name, home) ?? intern(name, home);
    const { observer } = this.image;
    if (observer === undefined || home.shared) return found;
    observer.consult("symbol", `${home.name}::${name}`, found);
    // Which symbol this is depends on whether a used package has exported its own of that name yet.
    for (const used of home.uses) if (!used.shared && used.find(name) !== undefined) this.findExternal(name, used);
    return found;
  }

  findExternal(name: string, home: Package): LispSymbol | undefined {
    const found = home.externals.get(name) ?? this.image.observer?.supplySymbol(name, home);
    if (!home.shared) this.image.observer?.consult("export", `${home.name}:${name}`, found);
    return found;
  }

  codeOfName(name: string): number | undefined {
    return codeOfLongName(this.image, name);
  }

  hasFeature(feature: LispSymbol): boolean {
    const isPresent = listItems(this.image.value(symbol("*features*"))).includes(feature);
    this.image.observer?.consult("feature", feature.name, isPresent ? T : undefined);
    return isPresent;
  }

  suppressing(read: () => Value): Value {
    return this.image.bind(this.suppressCell.name, T, read);
  }

  readingFeatures(read: () => Value): Value {
    const { image } = this;
    return image.bind(this.packageCell.name, keywordPackage, () => image.bind(this.suppressCell.name, NIL, read));
  }

  evaluate(form: Value): Value {
    if (this.image.value(symbol("*read-eval*")) !== NIL) return this.image.call("eval", form);
    throw errorOf("reader-error")`#. is not allowed while *READ-EVAL* is false.`;
  }

  makeStructure(description: Value): Value {
    return readStructure(this.image, description);
  }

  makePathname(namestring: Value): Value {
    return this.image.call("parse-namestring", namestring);
  }

  replaceParts(object: LispObject, replace: (part: Value) => Value): void {
    if (!(object instanceof Structure)) return;
    for (let index = 0; index < object.layout.slotCount; index++) object.set(index, replace(object.get(index)));
  }

  private valueIn(cell: Cell): Value {
    return cell.value ?? this.image.unbound(cell.name);
  }
}

export const readerClient: (image: Image) => ReaderHost = imageState((image: Image) => new ImageClient(image));
