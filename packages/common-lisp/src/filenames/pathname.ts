import { lisp, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { LispObject, LispSymbol, makeString } from "@situ-lisp/reader/internal";
import { WildPattern } from "./wild-pattern.ts";

export const WILD = symbol(":wild");
export const WILD_INFERIORS = symbol(":wild-inferiors");
export const UNSPECIFIC = symbol(":unspecific");
export const NEWEST = symbol(":newest");
export const UP = symbol(":up");
export const BACK = symbol(":back");
/** Stands first in an absolute directory for the user's home directory, which namestrings write as `~`. */
export const HOME = symbol(":home");

/** A device, name, type or level of a directory. A string is literal: none of its characters is wild. */
export type Part = string | WildPattern | LispSymbol;

export interface Directory {
  readonly absolute: boolean;
  readonly parts: readonly Part[];
}

export interface Components {
  /** The name of a logical host. A physical pathname has none. */
  readonly host: string | undefined;
  readonly device: Part;
  readonly directory: Directory | undefined;
  readonly name: Part;
  readonly type: Part;
  readonly version: number | LispSymbol;
}

export function partValue(part: Part): Value {
  return typeof part === "string" ? makeString(part) : part;
}

export function directoryValue(directory: Directory | undefined): Value {
  if (directory === undefined) return NIL;
  return listOf([symbol(directory.absolute ? ":absolute" : ":relative"), ...directory.parts.map(partValue)]);
}

export function isWildPart(part: Part | number): boolean {
  return part === WILD || part === WILD_INFERIORS || part instanceof WildPattern;
}

/** Whether a component is neither missing nor :UNSPECIFIC. */
export function isFilled(part: Part | number): boolean {
  return part !== NIL && part !== UNSPECIFIC;
}

/** Changes the text of a part, as for its case. */
export function mapText(part: Part, change: (text: string) => string): Part {
  if (part instanceof LispSymbol) return part;
  return typeof part === "string" ? change(part) : new WildPattern(change(part.source));
}

export function mapDirectoryText(
  directory: Directory | undefined,
  change: (text: string) => string,
): Directory | undefined {
  return directory && { absolute: directory.absolute, parts: directory.parts.map((part) => mapText(part, change)) };
}

/** The parts of a directory without each :BACK and the level that it cancels. */
export function cancelBacks(parts: readonly Part[]): Part[] {
  const kept: Part[] = [];
  for (const part of parts) {
    const last = kept.at(-1);
    if (part === BACK && (typeof last === "string" || last === WILD)) kept.pop();
    else kept.push(part);
  }
  return kept;
}

const upcase = (text: string): string => text.toUpperCase();

function partKey(part: Part | number): string {
  if (part instanceof LispSymbol) return `:${part.name}`;
  return part instanceof WildPattern ? `*${part.source}` : `=${part}`;
}

/** A pathname never changes. The text of a logical one is in upper case. */
export class Pathname extends LispObject implements Components {
  readonly host: string | undefined;
  readonly device: Part;
  readonly directory: Directory | undefined;
  readonly name: Part;
  readonly type: Part;
  readonly version: number | LispSymbol;
  private key: string | undefined = undefined;

  constructor({ host, device = NIL, directory, name = NIL, type = NIL, version = NIL }: Partial<Components>) {
    super();
    const logical = host !== undefined;
    this.host = host;
    this.device = logical ? UNSPECIFIC : device;
    this.directory = logical ? mapDirectoryText(directory, upcase) : directory;
    this.name = logical ? mapText(name, upcase) : name;
    this.type = logical ? mapText(type, upcase) : type;
    this.version = version;
  }

  get typeName(): string {
    return this.isLogical ? "logical-pathname" : "pathname";
  }

  get isLogical(): boolean {
    return this.host !== undefined;
  }

  get hasWildDirectory(): boolean {
    return this.directory?.parts.some(isWildPart) ?? false;
  }

  get isWild(): boolean {
    return this.hasWildDirectory || [this.device, this.name, this.type, this.version].some(isWildPart);
  }

  with(changes: Partial<Components>): Pathname {
    const { host, device, directory, name, type, version } = this;
    return new Pathname({ host, device, directory, name, type, version, ...changes });
  }

  /** The same for two pathnames just when they are `equal`. Physical files have no versions, so those do not count. */
  equalityKey(): string {
    this.key ??= JSON.stringify([
      this.host,
      partKey(isFilled(this.device) ? this.device : NIL),
      this.directory?.absolute,
      this.directory?.parts.map(partKey),
      partKey(this.name),
      partKey(this.type),
      partKey(this.isLogical ? this.version : NIL),
    ]);
    return this.key;
  }

  loadForms(): readonly [Value] {
    const [device, name, type] = [this.device, this.name, this.type].map(partValue);
    const directory = directoryValue(this.directory);
    return [lisp`(%make-pathname ${this.host ?? NIL} ${device} '${directory} ${name} ${type} ${this.version})`];
  }
}
