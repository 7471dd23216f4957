import { Definitions } from "@situ-lisp/reader/internal";
import { type Host, Image, type Observer, type Tier } from "@situ-lisp/runtime/internal";
import { localizeStandardVariables } from "./buffers/local-variables.ts";
import { signalFault } from "./errors/handlers.ts";
import { functionOfList } from "./evaluation/functions.ts";
import { emacsLispLibrary } from "./library.ts";
import { dialectName, obarray } from "./support/symbols.ts";

/** A fresh Emacs Lisp image. */
export function createImage(host: Host, tier: Tier = "javascript", observer?: Observer): Image {
  const image = new Image({
    dialect: { name: dialectName, customBindings: true, signal: signalFault, coerceToFunction: functionOfList },
    definitions: new Definitions(emacsLispLibrary),
    host,
    tier,
    observer,
  });
  image.packages.add(obarray);
  localizeStandardVariables(image);
  return image;
}
