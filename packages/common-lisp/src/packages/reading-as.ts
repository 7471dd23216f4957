// Reading a program as SBCL: with SBCL's features in force, and its extension packages there to be found.
//
// Those packages are bundled modules (../../lisp/sb-*.lisp). Until one is loaded it does not exist, so that a portable
// program which probes for it, or takes its name, sees nothing of it.
import { keyword, type LispSymbol, lisp, listItems, listOf, type Package, symbol, type Value } from "@situ-lisp/reader";
import { makeString, typeError } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { loadDeferredPackage } from "../system-construction/deferred-definitions.ts";
import { findBundledModule } from "../system-construction/module-files.ts";

export const readingAs = new Section();

const FEATURES = symbol("*features*");

const reading = imageState((): { isAsSbcl: boolean } => ({ isAsSbcl: false }));

/** These say which Lisp this is. There is no :SB-THREAD, as in an SBCL that was built without threads. */
const sbclFeatures: readonly Value[] = ["SBCL", "SB-UNICODE", "SB-PACKAGE-LOCKS"].map(keyword);

/** The packages that have no module of their own name. */
const moduleOfPackage: ReadonlyMap<string, string> = new Map([
  ["SB-PCL", "sb-mop"],
  ["SEQUENCE", "sb-sequence"],
  ...["SB-C", "SB-DEBUG", "SB-IMPL", "SB-KERNEL", "SB-PRETTY", "SB-SYS", "SB-UNIX", "SB-VM"].map(
    (name: string) => [name, "sb-int"] as const,
  ),
]);

/** What SBCL says of the platform. None names a processor, since code for one would be assembler. */
function platformFeatures({ host }: Image): Value[] {
  const system = host.operatingSystem ?? "";
  const isBsd = ["darwin", "freebsd", "netbsd", "openbsd"].includes(system);
  const family = system === "win32" ? [] : ["unix", ...(isBsd ? ["bsd"] : [])];
  const names = ["64-bit", "little-endian", ...(system === "" ? [] : [...family, system])];
  return names.map((name: string) => keyword(name.toUpperCase()));
}

/** Returns the former setting. `*features*` is assigned and not bound, so that what a program adds to it stays. */
function setReadingAsSbcl(image: Image, isAsSbcl: boolean): boolean {
  const state = reading(image);
  const wasAsSbcl = state.isAsSbcl;
  if (isAsSbcl === wasAsSbcl) return wasAsSbcl;
  const others = listItems(image.value(FEATURES)).filter((feature: Value) => !sbclFeatures.includes(feature));
  // The platform's features stay: they are true of any program, and trivial-features relies on SBCL to have them.
  const features = isAsSbcl ? new Set([...sbclFeatures, ...platformFeatures(image), ...others]) : others;
  image.setValue(FEATURES, listOf([...features]));
  state.isAsSbcl = isAsSbcl;
  return wasAsSbcl;
}

/** Loads the module that makes one of SBCL's packages. Nothing if there is no such package. */
export function loadSbclPackage(image: Image, name: string): Package | undefined {
  const module = moduleOfPackage.get(name) ?? name.toLowerCase();
  if (!(moduleOfPackage.has(name) || /^SB-[A-Z\d-]+$/.test(name)) || findBundledModule(image, module) === undefined)
    return undefined;
  image.call("require", makeString(module));
  return image.packages.find(name);
}

/** For a whole program, whose scripts expect SB-EXT's names in their own package, as they have them in SBCL. */
export function readProgramAsSbcl(image: Image): void {
  setReadingAsSbcl(image, true);
  const extensions = loadSbclPackage(image, "SB-EXT");
  if (extensions !== undefined) image.call("use-package", extensions, makeString("COMMON-LISP-USER"));
}

/** The package that a program means by a name. `current` is the package whose local nicknames apply. */
export function packageNamed(image: Image, name: string, current: Package | undefined): Package | undefined {
  const found = image.packages.find(name, current) ?? loadDeferredPackage(image, name);
  return found ?? (reading(image).isAsSbcl ? loadSbclPackage(image, name) : undefined);
}

/** On SBCL, COMMON-LISP-USER uses SB-EXT. A system that is read as SBCL sees that, though the program around it does not. */
export function inheritedOnSbcl(image: Image, name: string, home: Package): LispSymbol | undefined {
  if (home.name !== "COMMON-LISP-USER" || !reading(image).isAsSbcl || home.find(name) !== undefined) return undefined;
  return packageNamed(image, "SB-EXT", undefined)?.externals.get(name);
}

readingAs.defineFunction("situ:call-as", "implementation function", (image, implementation, body) => {
  if (implementation !== symbol(":sbcl") && implementation !== symbol(":situ"))
    throw typeError(implementation, lisp`(member :sbcl :situ)`);
  const wasAsSbcl = setReadingAsSbcl(image, implementation === symbol(":sbcl"));
  try {
    return image.valuesOf(image.toFunction(body)());
  } finally {
    setReadingAsSbcl(image, wasAsSbcl);
  }
});
