import type { LispFunction, LispSymbol } from "@situ-lisp/reader";
import { type Dialect, type Host, Image, type Observer, type Tier } from "@situ-lisp/runtime/internal";
import { preparePerBuffer } from "./buffers/local-variables.ts";
import { signalFault } from "./errors/handlers.ts";
import { functionOfList } from "./evaluation/functions.ts";
import { InstalledLisp, SuppliedDefinitions } from "./installed/installed-lisp.ts";
import { libraryFor } from "./installed/later-primitives.ts";
import { setSupplier, supplierOf } from "./support/supplier.ts";
import { dialectName, obarray } from "./support/symbols.ts";

const dialect: Dialect = {
  name: dialectName,
  customBindings: true,
  signal: signalFault,
  coerceToFunction: functionOfList,
  prepareCell: (image, cell) => preparePerBuffer(image, cell) || (supplierOf(image)?.prepareCell(cell) ?? false),
  supplyFunction(image: Image, name: LispSymbol): LispFunction {
    supplierOf(image)?.supplyFunction(name);
    return image.cell(name).function ?? image.undefinedFunction(name);
  },
};

/** A fresh Emacs Lisp image. */
export function createImage(host: Host, tier: Tier = "javascript", observer?: Observer): Image {
  const library = libraryFor(host.emacs);
  const definitions = new SuppliedDefinitions(library);
  const image = new Image({ dialect, definitions, host, tier, observer });
  image.packages.add(obarray);
  if (host.emacs !== undefined) {
    definitions.supplier = new InstalledLisp(image, host.emacs, library, createImage);
    setSupplier(image, definitions.supplier);
  }

  return image;
}
