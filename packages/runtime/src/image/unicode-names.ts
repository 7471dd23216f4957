// The names that Unicode gives to characters. They are far larger than the rest of Situ, so the host keeps them.
import type { Host } from "./host.ts";

interface NameTable {
  readonly names: Map<number, string>;
  readonly codes: Map<string, number>;
}

const tables = new WeakMap<Host, NameTable>();

function tableOf(host: Host): NameTable {
  const known = tables.get(host);
  if (known !== undefined) return known;
  const table: NameTable = { names: new Map(), codes: new Map() };
  for (const line of host.unicodeNames?.()?.split("\n") ?? []) {
    const [hexadecimal, name, ...aliases] = line.split(";");
    const code = Number.parseInt(hexadecimal, 16);
    if (name !== "") table.names.set(code, name);
    for (const each of name === "" ? aliases : [name, ...aliases]) table.codes.set(each, code);
  }
  tables.set(host, table);
  return table;
}

/** Such as "GREEK SMALL LETTER ALPHA". Control characters and ideographs have none. */
export function unicodeName(host: Host, code: number): string | undefined {
  return tableOf(host).names.get(code);
}

/** Takes a name or an alias in either case. Unicode spells LAMBDA without its B, but nobody else does. */
export function codeOfUnicodeName(host: Host, name: string): number | undefined {
  const { codes } = tableOf(host);
  const upper = name.toUpperCase();
  return codes.get(upper) ?? codes.get(upper.replace("LAMBDA", "LAMDA"));
}
