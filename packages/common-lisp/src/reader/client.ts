// The reader's policy in an image: its special variables.
import {
  errorOf,
  intern,
  keywordPackage,
  type LispSymbol,
  listItems,
  NIL,
  Package,
  type ReaderClient,
  Readtable,
  symbol,
  T,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";

const PACKAGE = symbol("*package*");
const READTABLE = symbol("*readtable*");
const READ_SUPPRESS = symbol("*read-suppress*");
const READ_BASE = symbol("*read-base*");
const FLOAT_FORMAT = symbol("*read-default-float-format*");

export const readerClient: (image: Image) => ReaderClient = imageState((image: Image): ReaderClient => {
  const currentPackage = (): Package => {
    const current = image.value(PACKAGE);
    if (current instanceof Package) return current;
    throw typeError(current, "package");
  };
  return {
    currentPackage,
    readtable(): Readtable {
      const readtable = image.value(READTABLE);
      if (readtable instanceof Readtable) return readtable;
      throw typeError(readtable, "readtable");
    },
    radix: () => Number(image.value(READ_BASE)),
    floatFormat() {
      const format = image.value(FLOAT_FORMAT);
      return format === symbol("double-float") || format === symbol("long-float") ? "double" : "single";
    },
    suppressed: () => image.value(READ_SUPPRESS) !== NIL,
    findPackage: (name: string) => image.packages.find(name, currentPackage()),
    intern,
    hasFeature: (feature: LispSymbol) => listItems(image.value(symbol("*features*"))).includes(feature),
    suppressing: (read) => image.bind(READ_SUPPRESS, T, read),
    readingFeatures: (read) => image.bind(PACKAGE, keywordPackage, () => image.bind(READ_SUPPRESS, NIL, read)),
    evaluate(form: Value): Value {
      if (image.value(symbol("*read-eval*")) === NIL)
        throw errorOf("reader-error")`#. is not allowed while *READ-EVAL* is false.`;
      return image.call("eval", form);
    },
    makeStructure: (description: Value) => image.call("%read-structure", description),
    makePathname: (namestring: Value) => image.call("parse-namestring", namestring),
    replaceParts(): void {},
  };
});
