// What an image knows of its packages and names, as plain data.
import { documentationOf, macroLambdaLists } from "@situ-lisp/common-lisp/internal";
import { globalVariables, macros, specialOperators } from "@situ-lisp/expander/internal";
import { isString, type LispSymbol, type Package, stringText, symbol } from "@situ-lisp/reader";
import { keywordPackage, systemPackage } from "@situ-lisp/reader/internal";
import { builtinFunctions, builtinVariables, type Image } from "@situ-lisp/runtime/internal";

/** A symbol, and what it names. */
export interface NameDescription {
  readonly name: string;
  /** Its home. */
  readonly package: string;
  readonly kind: "function" | "macro" | "variable" | undefined;
  /** With its parentheses. */
  readonly lambdaList: string | undefined;
  readonly documentation: string | undefined;
}

/** A package. Emacs Lisp has one, which exports everything. */
export interface PackageDescription {
  readonly name: string;
  readonly nicknames: readonly string[];
  /** For each local nickname, the name of the package that it means here. */
  readonly localNicknames: readonly (readonly [string, string])[];
  readonly uses: readonly string[];
  readonly exported: readonly NameDescription[];
  /** The symbols of other packages that are present here without being exported. */
  readonly imported: readonly NameDescription[];
}

/** `isCheap` is false where looking at a name might load a library for it. */
function describeName(image: Image, name: LispSymbol, isCheap: boolean): NameDescription {
  const { definitions } = image;
  const builtin = definitions.get(builtinFunctions, name);
  const macro = isCheap ? definitions.get(macros, name) : definitions.tableOf(macros).get(name);
  const defined = builtin === undefined && isCheap && !name.home?.shared ? image.cell(name).function : undefined;
  const isVariable = definitions.get(builtinVariables, name) ?? definitions.tableOf(globalVariables).get(name);
  const kind =
    macro || specialOperators.has(name) ? "macro" : (builtin ?? defined) ? "function" : isVariable && "variable";
  const parameters = macro ? definitions.get(macroLambdaLists, name) : (builtin ?? defined?.description)?.lambdaList;
  const text = isCheap ? documentationOf(image, name, symbol(kind === "variable" ? kind : "function")) : undefined;
  return {
    name: name.name,
    package: name.home?.name ?? "",
    kind,
    lambdaList: parameters === undefined ? undefined : `(${parameters})`,
    documentation: text !== undefined && isString(text) ? stringText(text) : defined?.description?.documentation,
  };
}

/** `library` has the names of a dialect whose one package holds every symbol that was ever read. */
export function describePackages(image: Image, library: ReadonlySet<LispSymbol> | undefined): PackageDescription[] {
  const describe = (name: LispSymbol): NameDescription => {
    const described = describeName(image, name, library === undefined);
    return library?.has(name) ? { ...described, kind: described.kind ?? "macro" } : described;
  };
  const isListed = (each: Package): boolean =>
    library ? !each.shared : each !== keywordPackage && each !== systemPackage;
  return image.packages
    .all()
    .filter(isListed)
    .map((each: Package) => ({
      name: each.name,
      nicknames: [...each.nicknames],
      localNicknames: [...each.localNicknames].map(([nickname, { name }]) => [nickname, name] as const),
      uses: each.uses.map(({ name }: Package) => name),
      exported: [...each.externals.values()].map(describe).filter(({ kind }) => library === undefined || kind),
      imported: [...each.internals.values()].filter(({ home }: LispSymbol) => home !== each).map(describe),
    }));
}
