import {
  errorOf,
  type Fault,
  type FaultTemplate,
  type LispSymbol,
  makeString,
  type Package,
  showFault,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";

/** `subject` is a package, or the name of one. */
export function packageError(subject: Value): FaultTemplate {
  return errorOf("package-error", { package: subject });
}

/** Call it only once it is certain that something would change. */
export function assertChangeable(changed: Package): void {
  if (changed.shared) throw packageError(changed)`The package ${changed.name} is locked, so it cannot be changed.`;
}

/** Signals an error, and returns if a handler chooses to continue. */
export function signalContinuable(image: Image, fault: Fault, continuation: string): void {
  image.call("cerror", makeString(continuation), makeString("~A"), makeString(showFault(fault)));
}

/** Asks which of two symbols of one name is to be accessible in a package (CLHS 11.1.1.2.5). */
export function resolveConflict(image: Image, within: Package, old: LispSymbol, incoming: LispSymbol): LispSymbol {
  signalContinuable(
    image,
    packageError(within)`${incoming} conflicts with ${old} in the package ${within.name}.`,
    "Take the new symbol.",
  );
  return incoming;
}
