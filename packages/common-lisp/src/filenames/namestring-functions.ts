import { isString, NIL, symbol } from "@situ-lisp/reader";
import { Fault, isTrue, makeString, simpleError, stringCodes, textOfCodes } from "@situ-lisp/reader/internal";
import { boundingIndices } from "../sequences/bounds.ts";
import { Section } from "../support/section.ts";
import { asHost } from "./components.ts";
import { asPathname, defaultPathname, parseForHost, parseNamestring } from "./designators.ts";
import { directoryNamestring, fileNamestring, namestringOf, partNamestring } from "./namestrings.ts";
import { parsePhysical } from "./parsing.ts";
import type { Part, Pathname } from "./pathname.ts";

export const namestringFunctions = new Section();

for (const [name, render] of [
  ["namestring", namestringOf],
  ["file-namestring", fileNamestring],
  ["directory-namestring", directoryNamestring],
  ["host-namestring", ({ host = "" }: Pathname) => host],
] as const) {
  namestringFunctions.defineFunction(name, "pathname", (image, pathname) =>
    makeString(render(asPathname(image, pathname))),
  );
}

/** The pathname relative to the directory of the defaults, if it is within that. */
function relativeTo(defaults: Pathname, pathname: Pathname): Pathname {
  const { directory: base } = defaults;
  const { directory } = pathname;
  if (pathname.host !== defaults.host || !directory?.absolute || !base?.absolute) return pathname;
  const shared = (part: Part, index: number): boolean =>
    partNamestring(part) === partNamestring(directory.parts[index] ?? NIL);
  if (!base.parts.every(shared)) return pathname;
  return pathname.with({ directory: { absolute: false, parts: directory.parts.slice(base.parts.length) } });
}

namestringFunctions.defineFunction("enough-namestring", "pathname &optional defaults", (image, pathname, given) => {
  const defaults = given === undefined ? defaultPathname(image) : asPathname(image, given);
  return makeString(namestringOf(relativeTo(defaults, asPathname(image, pathname, defaults))));
});

namestringFunctions.defineFunction(
  "parse-namestring",
  "thing &optional host default-pathname &key start end junk-allowed",
  (image, thing, hostName = NIL, defaults = defaultPathname(image), { start, end, junkAllowed }) => {
    const host = hostName === NIL ? undefined : asHost(image, hostName);
    if (!isString(thing)) {
      const pathname = asPathname(image, thing);
      if (hostName !== NIL && pathname.host !== host) throw simpleError`The host of ${pathname} is not ${hostName}.`;
      return [pathname, start ?? 0];
    }
    const codes = stringCodes(thing);
    const [from, to] = boundingIndices(start, end, codes.length);
    const text = textOfCodes(codes, from, to);
    try {
      if (hostName === NIL) return [parseNamestring(image, text, asPathname(image, defaults)), to];
      return [host === undefined ? parsePhysical(text) : parseForHost(image, text, host), to];
    } catch (thrown: unknown) {
      if (isTrue(junkAllowed) && thrown instanceof Fault && thrown.type === symbol("parse-error")) return [NIL, from];
      throw thrown;
    }
  },
);
