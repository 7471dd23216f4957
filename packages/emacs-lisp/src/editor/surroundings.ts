// What a program can ask of the Emacs that runs it. Situ answers as Emacs 28.2 does in batch mode.
import { listOf, makeString, NIL, T, type Value } from "@situ-lisp/reader/internal";
import { ExitRequest, imageState } from "@situ-lisp/runtime/internal";
import { asString, asText } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const surroundings = new Section();

function systemType(system: string = "linux"): string {
  if (system.endsWith("bsd")) return "berkeley-unix";
  return { linux: "gnu/linux", win32: "windows-nt", sunos: "usg-unix-v" }[system] ?? system;
}

surroundings.defineVariable("emacs-version", () => makeString("28.2"));
surroundings.defineVariable("emacs-major-version", () => 28);
surroundings.defineVariable("emacs-minor-version", () => 2);
surroundings.defineVariable("system-type", ({ host }) => el(systemType(host.operatingSystem)));
surroundings.defineVariable("noninteractive", () => T);
surroundings.defineVariable("buffer-file-name", () => NIL);
surroundings.defineVariable("gc-cons-threshold", () => 800_000);

for (const name of ["command-line-args-left", "argv"])
  surroundings.defineVariable(name, (image) => listOf(image.host.arguments.map(makeString)));

for (const name of ["current-prefix-arg", "this-command", "last-command", "purify-flag"])
  surroundings.defineVariable(name, () => NIL);

/** What `setenv` has changed. It holds for this image alone. */
const changedVariables = imageState(() => new Map<string, Value>());

surroundings.defineFunction("setenv", "variable &optional value", (image, name, value) => {
  changedVariables(image).set(asText(name), value === NIL ? NIL : asString(value));
  return value;
});

surroundings.defineFunction("getenv", "variable &optional frame", (image, name) => {
  const changed = changedVariables(image).get(asText(name));
  if (changed !== undefined) return changed;
  const value = image.host.environmentVariable(asText(name));
  return value === undefined ? NIL : makeString(value);
});

surroundings.defineFunction("kill-emacs", "&optional status", (_, status) => {
  throw new ExitRequest(typeof status === "number" ? status & 255 : 0);
});

surroundings.defineFunction("called-interactively-p", "&optional kind", () => false);
surroundings.defineFunction("garbage-collect", "", () => false);
surroundings.defineFunction("purecopy", "object", (_, object) => object);

/** A word in a version counts as a negative number, so that it comes before the release. */
const versionWords: Readonly<Record<string, number>> = { snapshot: -4, git: -4, alpha: -3, beta: -2, pre: -1, rc: -1 };

function parseVersion(version: string): number[] {
  const parts = version.toLowerCase().match(/\d+|[a-z]+/g) ?? [];
  const numbers = parts.map((part: string, index: number): number => {
    if (Object.hasOwn(versionWords, part)) return versionWords[part];
    // A last letter counts from a, so that 1.0b is 1.0.2.
    return index === parts.length - 1 && /^[a-z]$/.test(part) ? part.charCodeAt(0) - 96 : Number(part);
  });
  if (!/^\.?\d/.test(version) || numbers.some(Number.isNaN)) throw error`Invalid version syntax: ‘${version}’`;
  return version.startsWith(".") ? [0, ...numbers] : numbers;
}

function compareVersions(a: readonly number[], b: readonly number[]): number {
  const differences = Array.from(
    { length: Math.max(a.length, b.length) },
    (_, index) => (a[index] ?? 0) - (b[index] ?? 0),
  );
  return Math.sign(differences.find((difference: number) => difference !== 0) ?? 0);
}

surroundings.defineFunction("version-to-list", "version", (_, version) => listOf(parseVersion(asText(version))));

for (const [name, signs] of Object.entries({ "version<": [-1], "version<=": [-1, 0], "version=": [0] })) {
  surroundings.defineFunction(name, "a b", (_, a, b) =>
    signs.includes(compareVersions(parseVersion(asText(a)), parseVersion(asText(b)))),
  );
}
