// Making symbols.
import {
  gensym,
  isInteger,
  isString,
  type LispSymbol,
  lisp,
  listItems,
  listOf,
  NIL,
  stringText,
  symbol,
} from "@situ-lisp/reader";
import { isTrue, makeString, typeError } from "@situ-lisp/reader/internal";
import { add, type Image, imageState } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { Section } from "../support/section.ts";

export const newSymbols = new Section();

const GENSYM_COUNTER = symbol("*gensym-counter*");

newSymbols.defineVariable("*gensym-counter*", () => 1);

newSymbols.defineFunction("make-symbol", "name", (_, name) => gensym(stringText(name)));

newSymbols.defineFunction("copy-symbol", "symbol &optional copy-properties", (image, original, copyProperties) => {
  const copy = gensym(asSymbol(original).name);
  if (isTrue(copyProperties)) {
    const cell = image.cell(asSymbol(original));
    image.setValue(copy, cell.value);
    image.setFunction(copy, cell.function);
    image.cell(copy).properties = listOf(listItems(cell.properties));
  }
  return copy;
});

function nextGensymSuffix(image: Image): string {
  const counter = image.value(GENSYM_COUNTER);
  if (!isInteger(counter) || counter < 0) throw typeError(counter, lisp`(integer 0 *)`);
  image.setValue(GENSYM_COUNTER, add(counter, 1));
  return String(counter);
}

/** Tells an observer of a symbol whose name depends on what the image has done before. */
function generated(image: Image, made: LispSymbol): LispSymbol {
  image.observer?.notice({ type: "generated-name", name: made });
  return made;
}

newSymbols.defineFunction("gensym", "&optional prefix-or-suffix", (image, part) => {
  if (part === undefined) return generated(image, gensym(`G${nextGensymSuffix(image)}`));
  if (isString(part)) return generated(image, gensym(stringText(part) + nextGensymSuffix(image)));
  if (isInteger(part) && part >= 0) return gensym(`G${part}`);
  throw typeError(part, lisp`(or string (integer 0 *))`);
});

const gentempCounter = imageState(() => ({ last: 0 }));

newSymbols.defineFunction(
  "gentemp",
  "&optional prefix package",
  (image, prefix, home = image.value(symbol("*package*"))) => {
    const text = prefix === undefined ? "T" : stringText(prefix);
    for (;;) {
      const [made, status] = image.valuesOf(
        image.call("intern", makeString(text + ++gentempCounter(image).last), home),
      );
      if (status === NIL) return generated(image, asSymbol(made));
    }
  },
);
