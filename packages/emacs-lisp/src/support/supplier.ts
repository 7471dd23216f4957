// The library's view of an installed Emacs, which supplies what Situ does not define itself. See installed/.
import type { LispSymbol } from "@situ-lisp/reader";
import { type Cell, type Image, imageState } from "@situ-lisp/runtime/internal";

export interface Supplier {
  /** Whether the name has a function or macro that is yet to be supplied. */
  offersFunction(name: LispSymbol): boolean;
  supplyFunction(name: LispSymbol): void;
  supplyVariable(name: LispSymbol): void;
  supplyProperties(name: LispSymbol): void;
  supplyPlace(name: LispSymbol): void;
  /** What describes a built-in type to EIEIO. */
  supplyClass(name: LispSymbol): void;
  /** Makes a new cell get its value when it is first used. Says whether Emacs has the name at all. */
  prepareCell(cell: Cell): boolean;
  /** Told that a function is about to be defined. Says whether it may be. */
  admitsFunction(name: LispSymbol): boolean;
  /** Those that it has anything for, which need not have been interned yet. */
  names(): string[];
  hasName(name: string): boolean;
  /** Whether Emacs starts with this feature. */
  hasFeature(name: LispSymbol): boolean;
  /** Whether the path is that of a library that comes with Emacs. */
  hasLibrary(path: string): boolean;
  /** `load` is given the library's compiled file or, failing that, its source. */
  loadLibrary(path: string, load: (bytes: Uint8Array) => void): void;
}

const state = imageState((): { supplier?: Supplier } => ({}));

/** Nothing where there is no Emacs. */
export function supplierOf(image: Image): Supplier | undefined {
  return state(image).supplier;
}

export function setSupplier(image: Image, supplier: Supplier): void {
  state(image).supplier = supplier;
}
