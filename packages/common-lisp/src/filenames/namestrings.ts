// From pathnames to text.
import { LispSymbol } from "@situ-lisp/reader/internal";
import { BACK, HOME, isFilled, type Part, type Pathname, UP, WILD, WILD_INFERIORS } from "./pathname.ts";
import { escapeWildcards } from "./wild-pattern.ts";

const markers = new Map<LispSymbol, string>([
  [WILD, "*"],
  [WILD_INFERIORS, "**"],
  [UP, ".."],
  [BACK, ".."],
  [HOME, "~"],
]);

export function partNamestring(part: Part): string {
  if (part instanceof LispSymbol) return markers.get(part) ?? "";
  return typeof part === "string" ? escapeWildcards(part) : part.source;
}

export function directoryNamestring({ directory, isLogical }: Pathname): string {
  if (directory === undefined) return "";
  const { absolute, parts } = directory;
  const levels = parts.map((part: Part) => partNamestring(part) + (isLogical ? ";" : "/")).join("");
  if (isLogical) return absolute ? levels : `;${levels}`;
  if (absolute) return parts[0] === HOME ? levels : `/${levels}`;
  return parts[0] === "~" ? `\\${levels}` : levels;
}

export function fileNamestring({ name, type, version, isLogical }: Pathname): string {
  // A dot that would be taken for the start of the type is escaped.
  if (!isFilled(type)) return partNamestring(name).replace(/(?<=[^\\])\./g, "\\.");
  const text = `${partNamestring(name)}.${partNamestring(type).replace(/(?<!\\)\./g, "\\.")}`;
  if (!(isLogical && isFilled(version))) return text;
  return `${text}.${version === WILD ? "*" : version instanceof LispSymbol ? version.name : version}`;
}

/** Not every pathname has a namestring that parses back to it: one with a type and no name does not. */
export function namestringOf(pathname: Pathname): string {
  return (pathname.isLogical ? `${pathname.host}:` : "") + directoryNamestring(pathname) + fileNamestring(pathname);
}
