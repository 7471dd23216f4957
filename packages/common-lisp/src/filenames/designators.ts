// Pathname designators, and merging them with defaults.
import { isString, type LispSymbol, lisp, NIL, stringText, symbol, type Value } from "@situ-lisp/reader";
import { errorOf, makeString, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Stream } from "../streams/stream.ts";
import { splitHost } from "./logical-hosts.ts";
import { fromSystemPath, parseLogical, parsePhysical, windowsRoot } from "./parsing.ts";
import { cancelBacks, type Directory, mapDirectoryText, mapText, NEWEST, Pathname } from "./pathname.ts";

const DEFAULTS = symbol("*default-pathname-defaults*");

export function defaultPathname(image: Image): Pathname {
  const defaults = image.value(DEFAULTS);
  if (defaults instanceof Pathname) return defaults;
  if (isString(defaults)) return parseNamestring(image, stringText(defaults), undefined);
  throw typeError(defaults, "pathname");
}

/** Text is logical if it names a logical host, or if the defaults are logical and it has the syntax. */
export function parseNamestring(image: Image, text: string, defaults: Pathname | undefined): Pathname {
  // Anywhere else a backslash is an escape.
  if (image.host.operatingSystem === "win32" && windowsRoot.test(text))
    return parsePhysical(fromSystemPath(image.host, text));
  const [host, rest] = splitHost(image, text);
  if (host !== undefined) return parseLogical(host, rest) ?? parsePhysical(text);
  const logical = defaults?.host === undefined ? undefined : parseLogical(defaults.host, text);
  if (logical === undefined) return parsePhysical(text);
  return text.includes(";") ? logical : logical.with({ directory: undefined });
}

/** Parses text that has to be a logical namestring of this host. */
export function parseForHost(image: Image, text: string, host: string): Pathname {
  const [named = host, rest] = splitHost(image, text);
  if (named !== host) throw errorOf("parse-error")`The host of ${makeString(text)} is not ${host}.`;
  const pathname = parseLogical(host, rest);
  if (pathname !== undefined) return pathname;
  throw errorOf("parse-error")`${makeString(text)} is not a logical namestring.`;
}

/** `defaults` only decides how a string is parsed. */
export function asPathname(image: Image, designator: Value, defaults?: Pathname): Pathname {
  if (designator instanceof Pathname) return designator;
  if (isString(designator)) return parseNamestring(image, stringText(designator), defaults ?? defaultPathname(image));
  if (!(designator instanceof Stream)) throw typeError(designator, lisp`(or pathname string file-stream)`);
  const { pathname } = designator;
  if (pathname instanceof Pathname) return pathname;
  throw errorOf("type-error", {
    datum: designator,
    "expected-type": lisp`(or pathname string file-stream)`,
  })`${designator} is not associated with a file.`;
}

/** The pathname with its text in the case that is usual on a host. Logical pathnames see to their own case. */
export function inCaseOf(host: string | undefined, pathname: Pathname): Pathname {
  if (host !== undefined || !pathname.isLogical) return pathname;
  const downcase = (text: string): string => text.toLowerCase();
  return new Pathname({
    directory: mapDirectoryText(pathname.directory, downcase),
    name: mapText(pathname.name, downcase),
    type: mapText(pathname.type, downcase),
    version: pathname.version,
  });
}

function mergeDirectories(given: Directory | undefined, defaults: Directory | undefined): Directory | undefined {
  if (given === undefined || defaults === undefined || given.absolute) return given ?? defaults;
  return { absolute: defaults.absolute, parts: cancelBacks([...defaults.parts, ...given.parts]) };
}

/** CLHS 19.2.3. Both arguments are pathname designators. */
export function mergePathnames(
  image: Image,
  designator: Value,
  defaultsDesignator: Value = defaultPathname(image),
  defaultVersion: number | LispSymbol = NEWEST,
): Pathname {
  const givenDefaults = asPathname(image, defaultsDesignator);
  const { host, device, directory, name, type, version } = asPathname(image, designator, givenDefaults);
  const defaults = inCaseOf(host, givenDefaults);
  const inherited = version === NIL && name === NIL ? defaults.version : version;
  return new Pathname({
    host,
    device: device === NIL ? defaults.device : device,
    directory: mergeDirectories(directory, defaults.directory),
    name: name === NIL ? defaults.name : name,
    type: type === NIL ? defaults.type : type,
    version: inherited === NIL ? defaultVersion : inherited,
  });
}
