// Writes the table that `Host.unicodeNames` gives, and the licence of its data.
import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";

const data = "node_modules/unicode-name";
const output = "dist/unicode-names.txt";
const record = "dist/unicode-names.version.txt";

export async function buildUnicodeNames() {
  const { version } = JSON.parse(readFileSync(`${data}/package.json`, "utf8"));
  if (existsSync(output) && existsSync(record) && readFileSync(record, "utf8") === version) return;
  const { unicodeAliases, unicodeBaseName, unicodeType } = await import("unicode-name");
  const lines = [];
  for (let code = 0; code < 0xf0000; code++) {
    if (!["Graphic", "Format", "Control"].includes(unicodeType(code))) continue;
    const hexadecimal = code.toString(16).toUpperCase();
    const name = unicodeBaseName(code) ?? "";
    // The name of an ideograph only repeats its code.
    if (name.endsWith(`-${hexadecimal}`)) continue;
    const { correction = [], control = [], alternate = [] } = unicodeAliases(code) ?? {};
    lines.push([hexadecimal, name, ...correction, ...control, ...alternate].join(";"));
  }
  writeFileSync(output, lines.join("\n"));
  copyFileSync(`${data}/MIT-LICENSE.txt`, "dist/unicode-names.licence.txt");
  writeFileSync(record, version);
}
