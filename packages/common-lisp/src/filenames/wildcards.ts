// Matching pathnames against wildcards, and translating them from one wildcard to another.
import { lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { checkpoint, simpleError, typeError } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { asPathname, inCaseOf } from "./designators.ts";
import { partNamestring } from "./namestrings.ts";
import { parsePart } from "./parsing.ts";
import { type Directory, isFilled, isWildPart, NEWEST, type Part, Pathname, WILD, WILD_INFERIORS } from "./pathname.ts";
import { escapeWildcards, WildPattern } from "./wild-pattern.ts";

export const wildcards = new Section();

/** What a wild part matched: whole parts, and the text for each of its wildcards, in the syntax of namestrings. */
interface Capture {
  readonly parts: readonly Part[];
  readonly pieces: readonly string[];
}

function wholly(parts: readonly Part[]): Capture {
  return { parts, pieces: parts.map(partNamestring) };
}

/** A wildcard that is missing matches anything. */
export function matchPart(part: Part, wildcard: Part): Capture | undefined {
  if (wildcard === NIL || wildcard === WILD || wildcard === part) return wholly([part]);
  if (!(wildcard instanceof WildPattern)) return isFilled(part) || isFilled(wildcard) ? undefined : wholly([part]);
  if (part instanceof WildPattern && part.source === wildcard.source) return wholly([part]);
  const pieces = typeof part === "string" ? wildcard.match(part) : undefined;
  return pieces && { parts: [part], pieces: pieces.map(escapeWildcards) };
}

/** A capture for each wild level. */
function matchLevels(parts: readonly Part[], levels: readonly Part[]): Capture[] | undefined {
  if (levels.length === 0) return parts.length === 0 ? [] : undefined;
  checkpoint();
  const [level, ...later] = levels;
  if (level === WILD_INFERIORS) {
    for (let count = 0; count <= parts.length; count++) {
      const rest = matchLevels(parts.slice(count), later);
      if (rest !== undefined) return [wholly(parts.slice(0, count)), ...rest];
    }
    return undefined;
  }
  const capture = parts.length === 0 || parts[0] === WILD_INFERIORS ? undefined : matchPart(parts[0], level);
  const rest = capture && matchLevels(parts.slice(1), later);
  return capture && rest && (isWildPart(level) ? [capture, ...rest] : rest);
}

function matchDirectory(directory: Directory | undefined, wildcard: Directory | undefined): Capture[] | undefined {
  const parts = directory?.parts ?? [];
  if (wildcard === undefined) return [wholly(parts)];
  const sameStart = directory === undefined || directory.absolute === wildcard.absolute;
  return sameStart ? matchLevels(parts, wildcard.parts) : undefined;
}

function versionMatches({ version, isLogical }: Pathname, { version: wanted }: Pathname): boolean {
  if (wanted === NIL || wanted === WILD || wanted === version) return true;
  return version !== WILD && (!isLogical || (version === NIL && wanted === NEWEST));
}

export function pathnameMatches(pathname: Pathname, wildcard: Pathname): boolean {
  return (
    pathname.host === wildcard.host &&
    matchDirectory(pathname.directory, wildcard.directory) !== undefined &&
    matchPart(pathname.name, wildcard.name) !== undefined &&
    matchPart(pathname.type, wildcard.type) !== undefined &&
    versionMatches(pathname, wildcard)
  );
}

/** The parts that take the place of a wild part of the to-wildcard. */
function substitute(wildcard: Part, capture: Capture | undefined, to: Pathname): readonly Part[] {
  const tooMany = (): never => {
    throw simpleError`${to} has more wildcards than the pathname that it is translated from.`;
  };
  if (capture === undefined) return tooMany();
  if (!(wildcard instanceof WildPattern)) return capture.parts;
  const pieces = [...capture.pieces];
  return [parsePart(wildcard.fill(() => pieces.shift() ?? tooMany()))];
}

function translateDirectory(source: Pathname, from: Pathname, to: Pathname): Directory | undefined {
  if (to.directory === undefined) return source.directory;
  const captures = matchDirectory(source.directory, from.directory) ?? [];
  const parts = to.directory.parts.flatMap((level) =>
    isWildPart(level) ? substitute(level, captures.shift(), to) : level,
  );
  return { absolute: to.directory.absolute, parts };
}

export function translatePathname(pathname: Pathname, fromWildcard: Pathname, to: Pathname): Pathname {
  if (!pathnameMatches(pathname, fromWildcard)) throw simpleError`${pathname} does not match ${fromWildcard}.`;
  const source = inCaseOf(to.host, pathname);
  const from = inCaseOf(to.host, fromWildcard);
  const translate = (field: "device" | "name" | "type"): Part => {
    if (to[field] === NIL || to[field] === WILD) return source[field];
    return isWildPart(to[field]) ? substitute(to[field], matchPart(source[field], from[field]), to)[0] : to[field];
  };
  return new Pathname({
    host: to.host,
    device: translate("device"),
    directory: translateDirectory(source, from, to),
    name: translate("name"),
    type: translate("type"),
    version: to.version === NIL || to.version === WILD ? source.version : to.version,
  });
}

function isWildIn(pathname: Pathname, field: Value): boolean {
  switch (field) {
    case NIL:
      return pathname.isWild;
    case symbol(":host"):
      return false;
    case symbol(":device"):
      return isWildPart(pathname.device);
    case symbol(":directory"):
      return pathname.hasWildDirectory;
    case symbol(":name"):
      return isWildPart(pathname.name);
    case symbol(":type"):
      return isWildPart(pathname.type);
    case symbol(":version"):
      return isWildPart(pathname.version);
    default:
      throw typeError(field, lisp`(member nil :host :device :directory :name :type :version)`);
  }
}

wildcards.defineFunction("wild-pathname-p", "pathname &optional field-key", (image, pathname, field = NIL) => {
  return isWildIn(asPathname(image, pathname), field);
});

wildcards.defineFunction("pathname-match-p", "pathname wildcard", (image, designator, wildcard) => {
  const pathname = asPathname(image, designator);
  return pathnameMatches(pathname, asPathname(image, wildcard, pathname));
});

wildcards.defineFunction("translate-pathname", "source from-wildcard to-wildcard &key", (image, source, from, to) => {
  const pathname = asPathname(image, source);
  return translatePathname(pathname, asPathname(image, from, pathname), asPathname(image, to));
});
