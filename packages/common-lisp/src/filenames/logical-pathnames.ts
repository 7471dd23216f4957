import { isString, lisp, listItems, NIL, stringText, type Value } from "@situ-lisp/reader";
import { errorOf, simpleError, typeError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Stream } from "../streams/stream.ts";
import { Section } from "../support/section.ts";
import { asPathname, parseForHost, parseNamestring } from "./designators.ts";
import { asHostName, asLogicalHost, logicalHosts, splitHost } from "./logical-hosts.ts";
import { parseLogical } from "./parsing.ts";
import { Pathname } from "./pathname.ts";
import { pathnameMatches, translatePathname } from "./wildcards.ts";

export const logicalPathnames = new Section();

/** More translations of one pathname than this are taken to be a cycle. */
const translationLimit = 100;

export function translateLogicalPathname(image: Image, pathname: Pathname): Pathname {
  let current = pathname;
  for (let count = 0; current.host !== undefined; count++) {
    const translations = logicalHosts(image).get(current.host)?.translations ?? [];
    const found = translations.find(([from]) => pathnameMatches(current, from));
    if (found === undefined) throw errorOf("file-error", { pathname })`There is no translation for ${current}.`;
    if (count === translationLimit)
      throw errorOf("file-error", { pathname })`The translation of ${pathname} never ends.`;
    current = translatePathname(current, ...found);
  }
  return current;
}

logicalPathnames.defineFunction("translate-logical-pathname", "pathname &key", (image, pathname) => {
  return translateLogicalPathname(image, asPathname(image, pathname));
});

logicalPathnames.defineFunction("logical-pathname", "pathspec", (image, designator) => {
  let found: Value | undefined = designator instanceof Stream ? designator.pathname : designator;
  if (isString(designator)) {
    const [host, rest] = splitHost(image, stringText(designator));
    found = host === undefined ? undefined : parseLogical(host, rest);
  }
  if (found instanceof Pathname && found.isLogical) return found;
  throw errorOf("type-error", {
    datum: designator,
    "expected-type": lisp`logical-pathname`,
  })`${designator} does not designate a logical pathname.`;
});

logicalPathnames.defineFunction("%logical-host-p", "host", (image, host) => {
  return isString(host) && logicalHosts(image).has(asHostName(host));
});

logicalPathnames.defineFunction("logical-pathname-translations", "host", (image, host) => {
  return logicalHosts(image).get(asLogicalHost(image, host))?.given ?? NIL;
});

function parseTranslation(image: Image, host: string, translation: Value): [Pathname, Pathname] {
  const [from, to] = listItems(translation);
  if (to === undefined) throw typeError(translation, lisp`(cons t cons)`);
  return [
    isString(from) ? parseForHost(image, stringText(from), host) : asPathname(image, from),
    isString(to) ? parseNamestring(image, stringText(to), undefined) : asPathname(image, to),
  ];
}

logicalPathnames.defineFunction("(setf logical-pathname-translations)", "translations host", (image, given, name) => {
  const host = asHostName(name);
  if (!/^[A-Z\d-]+$/.test(host))
    throw simpleError`The name of a logical host has only letters, digits and hyphens, unlike ${name}.`;
  const hosts = logicalHosts(image);
  const isNew = !hosts.has(host);
  // The translations may name the host that they define.
  if (isNew) hosts.set(host, { given: NIL, translations: [] });
  try {
    hosts.set(host, { given, translations: listItems(given).map((each) => parseTranslation(image, host, each)) });
  } catch (thrown: unknown) {
    if (isNew) hosts.delete(host);
    throw thrown;
  }
  return given;
});

// The standard leaves it to the implementation where definitions of hosts are looked for. Situ has no such place.
logicalPathnames.defineFunction("load-logical-pathname-translations", "host", (image, host) => {
  if (logicalHosts(image).has(asHostName(host))) return NIL;
  throw simpleError`There is no definition of the logical host ${host}.`;
});
