import { type LispSymbol, type Package, symbol, type Value } from "@situ-lisp/reader";
import { errorOf, type FaultTemplate } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { type RestartClause, signalWithRestarts } from "../conditions/restarts.ts";

const KEEP_OLD = symbol("situ:keep-old");
const TAKE_NEW = symbol("situ:take-new");

/** `subject` is a package, or the name of one. */
export function packageError(subject: Value): FaultTemplate {
  return errorOf("package-error", { package: subject });
}

/** Asks which of two symbols of one name is to be accessible in a package (CLHS 11.1.1.2.5). */
export function resolveConflict(image: Image, within: Package, old: LispSymbol, incoming: LispSymbol): LispSymbol {
  const spell = ({ home, name }: LispSymbol): string => (home === undefined ? `#:${name}` : `${home.name}::${name}`);
  const choice = (name: LispSymbol, chosen: LispSymbol): RestartClause<LispSymbol> => {
    return { name, report: `Make ${spell(chosen)} the accessible one.`, run: () => chosen };
  };
  const fault = packageError(within)`${spell(incoming)} conflicts with ${spell(old)} in the package ${within.name}.`;
  return signalWithRestarts(image, fault, [choice(KEEP_OLD, old), choice(TAKE_NEW, incoming)]);
}
