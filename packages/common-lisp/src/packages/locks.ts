// Package locks, which keep a program from changing a package that is not its own, or defining its symbols. A shared package starts
// locked. To lift its lock lets its symbols be defined in this image; the package itself still cannot be changed.
import { specialOperators, transforms } from "@situ-lisp/expander/internal";
import { type LispSymbol, listOf, NIL, type Package, symbol, T } from "@situ-lisp/reader";
import { commonLispPackage, errorOf, type Fault, situPackage } from "@situ-lisp/reader/internal";
import { builtinFunctions, type Image, imageState, primitives } from "@situ-lisp/runtime/internal";
import { signalWithRestarts } from "../conditions/restarts.ts";
import { Section } from "../support/section.ts";
import { asPackage, asPackages } from "./designators.ts";

export const packageLocks = new Section();

const IGNORING_LOCKS = symbol("*%ignoring-package-locks*");
const PACKAGE = symbol("*package*");

packageLocks.defineVariable("*%ignoring-package-locks*", () => NIL);

const settings = imageState(() => ({
  locked: new WeakMap<Package, boolean>(),
  implementors: new WeakMap<Package, readonly Package[]>(),
}));

function isLocked(image: Image, home: Package): boolean {
  return settings(image).locked.get(home) ?? (home.shared && home.name !== "KEYWORD");
}

export function setLocked(image: Image, home: Package, locked: boolean): void {
  settings(image).locked.set(home, locked);
}

/** The packages that may be current while the symbols of a locked package are defined. */
function implementorsOf(image: Image, home: Package): readonly Package[] {
  return settings(image).implementors.get(home) ?? (home.shared ? [] : [home]);
}

export function addImplementor(image: Image, home: Package, implementor: Package): void {
  settings(image).implementors.set(home, [...new Set([...implementorsOf(image, home), implementor])]);
}

function isInForce(image: Image, home: Package): boolean {
  if (!isLocked(image, home) || image.value(IGNORING_LOCKS) !== NIL) return false;
  return !implementorsOf(image, home).some((implementor: Package) => implementor === image.value(PACKAGE));
}

function signalViolation(image: Image, home: Package, violation: Fault): void {
  signalWithRestarts(image, violation, [
    { name: symbol("continue"), report: "Ignore the lock.", run: () => undefined },
    { name: symbol(":unlock-package"), report: `Unlock ${home.name}.`, run: () => setLocked(image, home, false) },
  ]);
}

export function ignoringLocks<Result>(image: Image, body: () => Result): Result {
  return image.bind(IGNORING_LOCKS, T, body);
}

/** Call it only once it is certain that something would change. */
export function assertChangeable(image: Image, changed: Package): void {
  if (!changed.shared && !isInForce(image, changed)) return;
  const violation = errorOf("situ:package-lock-violation", {
    package: changed,
  })`The package ${changed.name} is locked, so it cannot be changed.`;
  if (changed.shared) throw violation;
  signalViolation(image, changed, violation);
}

/** Returns if the name may be defined, or the program says to define it all the same (CLHS 11.1.2.1.2). */
export function assertUnlocked(image: Image, name: LispSymbol, action: string): void {
  const { home } = name.setterOf ?? name;
  if (home === undefined || !isInForce(image, home)) return;
  // SITU gains names with each release, and a program that uses it may have defined any of them for itself.
  if (home === situPackage) return;
  // Situ's other packages have names that only its modules define.
  if (home.shared && home !== commonLispPackage && image.definitions.get(builtinFunctions, name) === undefined) return;
  const violation = errorOf("situ:package-lock-violation", { package: home, symbol: name.setterOf ?? name });
  signalViolation(image, home, violation`The package ${home.name} is locked, so ${name} cannot be ${action}.`);
}

/** For a definition as a function or macro. Whatever the lock says, calls that are open coded would not heed it. */
export function assertOperatorUnlocked(image: Image, name: LispSymbol, action: string): void {
  assertUnlocked(image, name, action);
  const { home } = name.setterOf ?? name;
  const { definitions } = image;
  if (
    home?.shared &&
    (specialOperators.has(name) || definitions.get(primitives, name) || definitions.get(transforms, name))
  )
    throw errorOf("package-error", { package: home })`${name} is built into the compiler, so it cannot be ${action}.`;
}

packageLocks.defineFunction("situ:package-locked-p", "package", (image, designator) => {
  return isLocked(image, asPackage(image, designator));
});

for (const [name, locked] of Object.entries({ "situ:lock-package": true, "situ:unlock-package": false }))
  packageLocks.defineFunction(name, "package", (image, designator) => {
    setLocked(image, asPackage(image, designator), locked);
    return T;
  });

packageLocks.defineFunction("%package-implementors", "package", (image, designator) => {
  return listOf(implementorsOf(image, asPackage(image, designator)));
});

packageLocks.defineFunction("(setf %package-implementors)", "packages package", (image, packages, designator) => {
  settings(image).implementors.set(asPackage(image, designator), asPackages(image, packages));
  return packages;
});
