import { type LispSymbol, listOf, NIL, type Package, type Value } from "@situ-lisp/reader";
import type { Image } from "@situ-lisp/runtime/internal";
import { asPackage } from "../packages/designators.ts";
import { inheritedSymbols } from "../packages/iteration.ts";
import { asDesignatedText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { operatorKind } from "./describe.ts";
import { brief, writeLines } from "./text.ts";

export const apropos = new Section();

/** The symbols whose names hold a text, in either case, sorted by name. */
function matchingSymbols(image: Image, text: Value, designator: Value = NIL): LispSymbol[] {
  const wanted = asDesignatedText(text).toUpperCase();
  const packages = designator === NIL ? image.packages.all() : [asPackage(image, designator)];
  const accessible = packages.flatMap((within: Package) => [
    ...within.internals.values(),
    ...within.externals.values(),
    ...(designator === NIL ? [] : inheritedSymbols(within)),
  ]);
  return [...new Set(accessible)]
    .filter(({ name }: LispSymbol) => name.toUpperCase().includes(wanted))
    .sort((a: LispSymbol, b: LispSymbol) => (a.name < b.name ? -1 : a.name > b.name ? 1 : 0));
}

apropos.defineFunction("apropos-list", "string &optional package", (image, text, within) =>
  listOf(matchingSymbols(image, text, within)),
);

apropos.defineFunction("apropos", "string &optional package", (image, text, within) => {
  const lines = matchingSymbols(image, text, within).map((found: LispSymbol): string => {
    const roles = [operatorKind(image, found), image.cell(found).value === undefined ? undefined : "bound"].filter(
      (role) => role !== undefined,
    );
    return brief(image, found) + (roles.length === 0 ? "" : ` (${roles.join(", ")})`);
  });
  writeLines(image, NIL, lines);
  return [];
});
