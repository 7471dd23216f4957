// Making pathnames from components, and taking them apart.
import { isString, lisp, listItems, NIL, stringText, symbol, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, makeString, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asPathname, defaultPathname, inCaseOf, mergePathnames } from "./designators.ts";
import { asLogicalHost } from "./logical-hosts.ts";
import {
  BACK,
  cancelBacks,
  type Directory,
  directoryValue,
  HOME,
  mapDirectoryText,
  mapText,
  NEWEST,
  type Part,
  Pathname,
  partValue,
  UNSPECIFIC,
  UP,
  WILD,
  WILD_INFERIORS,
} from "./pathname.ts";
import { WildPattern } from "./wild-pattern.ts";

export const components = new Section();

function asPart(value: Value, markers: readonly LispSymbol[] = [NIL, WILD, UNSPECIFIC]): Part {
  if (isString(value)) return stringText(value);
  if (value instanceof WildPattern || (value instanceof LispSymbol && markers.includes(value))) return value;
  throw typeError(value, lisp`(or string (member ${markers}))`);
}

function asDirectory(value: Value): Directory | undefined {
  if (value === NIL || value === UNSPECIFIC) return undefined;
  if (value === WILD) return { absolute: true, parts: [WILD_INFERIORS] };
  if (isString(value)) return { absolute: true, parts: [stringText(value)] };
  if (!(value instanceof Cons && (value.car === symbol(":absolute") || value.car === symbol(":relative")))) {
    throw typeError(value, lisp`(or string (member nil :wild :unspecific) (cons (member :absolute :relative)))`);
  }
  const parts = listItems(value.cdr).map((level: Value) => asPart(level, [WILD, WILD_INFERIORS, UP, BACK, HOME]));
  return { absolute: value.car === symbol(":absolute"), parts: cancelBacks(parts) };
}

function asVersion(value: Value): number | LispSymbol {
  const markers = [NIL, WILD, NEWEST, UNSPECIFIC];
  if ((typeof value === "number" && value >= 0) || (value instanceof LispSymbol && markers.includes(value)))
    return value;
  throw typeError(value, lisp`(or (and fixnum (integer 0)) (member ${markers}))`);
}

/** A logical host is written as its name, and the host of physical pathnames as :UNSPECIFIC. */
export function asHost(image: Image, value: Value): string | undefined {
  return value === UNSPECIFIC || (isString(value) && stringText(value) === "")
    ? undefined
    : asLogicalHost(image, value);
}

function invertUniformCase(text: string): string {
  if (text === text.toLowerCase()) return text.toUpperCase();
  return text === text.toUpperCase() ? text.toLowerCase() : text;
}

/** Converts text between a host's own case and the one that a :CASE argument asks for (CLHS 19.2.2.1.2). */
function caseConversion(host: string | undefined, wanted: Value = symbol(":local")): (text: string) => string {
  if (wanted !== symbol(":local") && wanted !== symbol(":common"))
    throw typeError(wanted, lisp`(member :local :common)`);
  return wanted === symbol(":common") && host === undefined ? invertUniformCase : (text) => text;
}

components.defineFunction(
  "make-pathname",
  "&key host device directory name type version defaults case",
  (image, keys) => {
    const given = keys.defaults === undefined || keys.defaults === NIL ? undefined : asPathname(image, keys.defaults);
    const host =
      keys.host === undefined || keys.host === NIL ? (given ?? defaultPathname(image)).host : asHost(image, keys.host);
    const defaults = inCaseOf(host, given ?? new Pathname({}));
    const convert = caseConversion(host, keys.case);
    const part = (field: "device" | "name" | "type"): Part => {
      const value = keys[field];
      return value === undefined ? defaults[field] : mapText(asPart(value), convert);
    };
    return new Pathname({
      host,
      device: part("device"),
      directory:
        keys.directory === undefined ? defaults.directory : mapDirectoryText(asDirectory(keys.directory), convert),
      name: part("name"),
      type: part("type"),
      version: keys.version === undefined ? defaults.version : asVersion(keys.version),
    });
  },
);

// How compiled files hold pathnames. A logical host need not have been defined yet.
components.defineFunction("%make-pathname", "host device directory name type version", (_, ...values) => {
  const [host, device, directory, name, type, version] = values;
  return new Pathname({
    host: host === NIL ? undefined : stringText(host),
    device: asPart(device),
    directory: asDirectory(directory),
    name: asPart(name),
    type: asPart(type),
    version: asVersion(version),
  });
});

components.defineFunction("%make-wild-pattern", "source", (_, source) => new WildPattern(stringText(source)));

components.defineFunction("pathname", "pathspec", (image, designator) => asPathname(image, designator));
components.defineFunction("pathnamep", "object", (_, object) => object instanceof Pathname);
components.defineFunction("pathname-version", "pathname", (image, designator) => asPathname(image, designator).version);

components.defineFunction("pathname-host", "pathname &key case", (image, designator) => {
  const { host } = asPathname(image, designator);
  return host === undefined ? UNSPECIFIC : makeString(host);
});

components.defineFunction("pathname-directory", "pathname &key case", (image, designator, keys) => {
  const { host, directory } = asPathname(image, designator);
  return directoryValue(mapDirectoryText(directory, caseConversion(host, keys.case)));
});

for (const field of ["device", "name", "type"] as const) {
  components.defineFunction(`pathname-${field}`, "pathname &key case", (image, designator, keys) => {
    const pathname = asPathname(image, designator);
    return partValue(mapText(pathname[field], caseConversion(pathname.host, keys.case)));
  });
}

components.defineFunction(
  "merge-pathnames",
  "pathname &optional default-pathname default-version",
  (image, pathname, defaults, version = NEWEST) => mergePathnames(image, pathname, defaults, asVersion(version)),
);
