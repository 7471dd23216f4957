// What every definer shares: the lock on the standard's symbols, and documentation strings.
import { commonLispPackage, errorOf, type LispSymbol, Namespace, NIL, type Value } from "@situ-lisp/reader/internal";
import { builtinFunctions, type Image } from "@situ-lisp/runtime/internal";

/** Programs may not redefine the standard's symbols (CLHS 11.1.2.1.2), and open coding relies on that. */
export function assertUnlocked(image: Image, name: LispSymbol, action: string): void {
  const { home } = name.setterOf ?? name;
  if (home === commonLispPackage || (home?.shared && image.definitions.get(builtinFunctions, name) !== undefined)) {
    throw errorOf("package-error", {
      package: home,
    })`The package ${home.name} is locked, so ${name} cannot be ${action}.`;
  }
}

/** By name, and then by the documentation type: FUNCTION, VARIABLE, TYPE and so on. */
const documentationStrings = new Namespace<ReadonlyMap<Value, Value>>("documentation");

export function documentationOf(image: Image, name: LispSymbol, type: Value): Value | undefined {
  return image.definitions.get(documentationStrings, name)?.get(type);
}

export function setDocumentation(image: Image, name: LispSymbol, type: Value, text: Value): void {
  const known = image.definitions.get(documentationStrings, name);
  if (known !== undefined || text !== NIL)
    image.definitions.set(documentationStrings, name, new Map(known).set(type, text));
}
