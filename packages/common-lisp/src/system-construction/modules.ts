// `provide` and `require`.
import { isList, listItems, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, errorOf, makeString } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import { pathnameOfNativePath } from "../filenames/native-paths.ts";
import { asDesignatedText } from "../support/arguments.ts";
import { Section } from "../support/section.ts";
import { loadBundledModule } from "./bundled-modules.ts";
import { findLoadable, loadFile } from "./load.ts";
import { findBundledModule } from "./module-files.ts";

export const modules = new Section();

const MODULES = symbol("*modules*");

/** The directories in which `require` looks for a module's file. Each is an absolute path that ends in `/`. */
export const loadPath: (image: Image) => string[] = imageState((): string[] => []);

/** Functions of a module's name that load the module and return true, or return NIL. */
modules.defineVariable("situ:*module-providers*", () => NIL);

function isProvided(image: Image, name: string): boolean {
  return listItems(image.value(MODULES)).some((module: Value) => asDesignatedText(module) === name);
}

modules.defineFunction("provide", "module-name", (image, designator) => {
  const name = asDesignatedText(designator);
  if (!isProvided(image, name)) image.setValue(MODULES, new Cons(makeString(name), image.value(MODULES)));
  return true;
});

function loadFromPath(image: Image, name: string): boolean {
  for (const directory of loadPath(image)) {
    const found =
      findLoadable(image, pathnameOfNativePath(directory + name)) ??
      findLoadable(image, pathnameOfNativePath(directory + name.toLowerCase()));
    if (found === undefined) continue;
    loadFile(image, found);
    return true;
  }
  return false;
}

/** The modules that whoever made the image has written in TypeScript, by their names in lower case. */
const offered = imageState(() => new Map<string, () => void>());

export function offerModule(image: Image, name: string, install: () => void): void {
  offered(image).set(name, install);
}

/** Returns whether there is such a module. It is installed once. */
export function loadOfferedModule(image: Image, name: string): boolean {
  const install = offered(image).get(name);
  if (install === undefined) return false;
  install();
  offered(image).set(name, () => undefined);
  return true;
}

/** A bundled module is loaded once, in whichever case its name is written. */
function loadBundled(image: Image, name: string): boolean {
  const lowerCase = name.toLowerCase();
  const find = isProvided(image, lowerCase) ? findBundledModule : loadBundledModule;
  if (!(loadOfferedModule(image, lowerCase) || find(image, lowerCase))) return false;
  for (const spelling of [lowerCase, name.toUpperCase()]) image.call("provide", makeString(spelling));
  return true;
}

modules.defineFunction("require", "module-name &optional pathnames", (image, designator, pathnames = NIL) => {
  const name = asDesignatedText(designator);
  if (isProvided(image, name)) return false;
  if (pathnames !== NIL) {
    for (const pathname of isList(pathnames) ? listItems(pathnames) : [pathnames]) image.call("load", pathname);
    return true;
  }
  if (loadFromPath(image, name) || loadBundled(image, name)) return true;
  const providers = listItems(image.value(symbol("situ:*module-providers*")));
  if (providers.some((provider: Value) => image.toFunction(provider)(designator) !== NIL)) return true;
  const places = loadPath(image).length === 0 ? "" : ` It is not in ${loadPath(image).join(" or ")}.`;
  throw errorOf("%missing-module", { module: designator })`There is no module named ${name}.${places}`;
});
