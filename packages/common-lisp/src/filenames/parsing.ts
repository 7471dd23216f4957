// From text to pathnames.
import { type LispSymbol, NIL } from "@situ-lisp/reader";
import { errorOf, makeString } from "@situ-lisp/reader/internal";
import type { Host } from "@situ-lisp/runtime/internal";
import { HOME, NEWEST, type Part, Pathname, UP, WILD, WILD_INFERIORS } from "./pathname.ts";
import { parseWildcards } from "./wild-pattern.ts";

/** Matches the start of a path of Windows that names a drive or a server. */
export const windowsRoot = /^(?:[a-z]:(?=[\\/])|\\\\(?=\w))/i;

/** A path as the host's system writes it, in the form of a `FileSystem`: C:\work is /C:/work. */
export function fromSystemPath({ operatingSystem }: Host, path: string): string {
  if (operatingSystem !== "win32") return path;
  return path
    .replace(/^[\\/]{2}(?=\w)/, "/UNC:/")
    .replace(windowsRoot, "/$&")
    .replaceAll("\\", "/");
}

export function parsePart(text: string): Part {
  return text === "*" ? WILD : parseWildcards(text);
}

function parseLevel(text: string): Part {
  return text === "**" ? WILD_INFERIORS : text === ".." ? UP : parsePart(text);
}

/** The type starts after the last dot that is neither escaped nor the first character. */
function findTypeDot(file: string): number | undefined {
  let dot: number | undefined;
  for (let index = 0; index < file.length; index++) {
    if (file[index] === "\\") index++;
    else if (file[index] === "." && index > 0) dot = index;
  }
  return dot;
}

function checkPhysicalSyntax(text: string): void {
  const stray = text.replace(/\\.|\[[^\]/]*\]/gs, "").match(/[[\\]/)?.[0];
  if (stray === undefined) return;
  const cause = stray === "[" ? "a [ has no ]" : "it ends in a backslash";
  throw errorOf("parse-error")`${makeString(text)} is not a namestring, because ${cause}.`;
}

export function parsePhysical(text: string): Pathname {
  checkPhysicalSyntax(text);
  const levels = text.split("/");
  const file = levels.pop() ?? "";
  const parts = levels.filter((level: string) => level !== "").map(parseLevel);
  if (levels[0] === "~") parts[0] = HOME;
  const directory = levels.length === 0 ? undefined : { absolute: levels[0] === "" || levels[0] === "~", parts };
  if (file === "") return new Pathname({ directory });
  const dot = findTypeDot(file);
  const type = dot === undefined ? NIL : parsePart(file.slice(dot + 1));
  return new Pathname({ directory, name: parsePart(file.slice(0, dot)), type, version: NEWEST });
}

/** CLHS 19.3.1, after the host. */
const logicalSyntax = /^(;?)((?:[A-Z\d*-]+;)*)([A-Z\d*-]*)(?:\.([A-Z\d*-]+)(?:\.(0*[1-9]\d*|NEWEST|\*))?)?$/;

function parseVersion(text: string | undefined): number | LispSymbol {
  if (text === undefined) return NIL;
  return text === "*" ? WILD : text === "NEWEST" ? NEWEST : Number(text);
}

/** Parses what follows the host in a logical namestring. Nothing, if that does not have the syntax. */
export function parseLogical(host: string, text: string): Pathname | undefined {
  const match = logicalSyntax.exec(text.toUpperCase());
  if (match === null) return undefined;
  const [, relativeMarker, levels, name, type, version] = match;
  return new Pathname({
    host,
    directory: { absolute: relativeMarker === "", parts: levels.split(";").slice(0, -1).map(parseLevel) },
    name: name === "" ? NIL : parsePart(name),
    type: type === undefined ? NIL : parsePart(type),
    version: parseVersion(version),
  });
}
