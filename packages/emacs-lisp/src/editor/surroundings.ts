// What a program can ask of the Emacs that runs it. Situ answers as Emacs 28.2 does in batch mode.
import { listItems, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { makeString, SimpleString } from "@situ-lisp/reader/internal";
import { ExitRequest, type Image } from "@situ-lisp/runtime/internal";
import { directoryPart } from "../loading/paths.ts";
import { asText } from "../support/arguments.ts";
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

surroundings.defineVariable("gc-cons-threshold", () => 800_000);

for (const name of ["command-line-args-left", "argv"])
  surroundings.defineVariable(name, (image) => listOf(image.host.arguments.map(makeString)));

for (const name of ["current-prefix-arg", "this-command", "last-command", "purify-flag"])
  surroundings.defineVariable(name, () => NIL);

/** The installed Emacs keeps its data beside its Lisp. Without one, these name a directory that is empty. */
for (const [name, part] of Object.entries({
  "source-directory": "",
  "data-directory": "etc/",
  "doc-directory": "etc/",
  "exec-directory": "libexec/",
  "configure-info-directory": "info/",
}))
  surroundings.defineVariable(name, ({ host }) =>
    makeString(directoryPart(host.emacs?.directories[0] ?? "/nonexistent/") + part),
  );

/** It starts empty, and holds the settings that hide those of the process: "NAME=value", or "NAME" for none. */
const ENVIRONMENT = el("process-environment");

function settingOf(name: Value): (entry: Value) => boolean {
  return (entry: Value) => entry instanceof SimpleString && `${asText(entry)}=`.startsWith(`${asText(name)}=`);
}

function environmentValue(image: Image, name: Value): string | undefined {
  const setting = listItems(image.value(ENVIRONMENT)).find(settingOf(name));
  return setting === undefined ? image.host.environmentVariable(asText(name)) : /=(.*)/s.exec(asText(setting))?.[1];
}

surroundings.defineFunction("setenv", "variable &optional value substitute", (image, name, given, substitutes) => {
  const value = substitutes === NIL || given === NIL ? given : image.call(el("substitute-env-vars"), given);
  const others = listItems(image.value(ENVIRONMENT)).filter((entry: Value) => !settingOf(name)(entry));
  image.setValue(
    ENVIRONMENT,
    listOf([makeString(asText(name) + (value === NIL ? "" : `=${asText(value)}`)), ...others]),
  );
  return value;
});
surroundings.defineFunction("getenv", "variable &optional frame", (image, name) => {
  const value = environmentValue(image, name);
  return value === undefined ? NIL : makeString(value);
});
surroundings.defineAlias("getenv-internal", "getenv");
surroundings.defineFunction("substitute-in-file-name", "filename", (image, filename) => {
  const substituted = asText(filename).replace(
    /\$(?:\$|(\w+)|\{([^}]+)\})/g,
    (whole: string, bare?: string, braced?: string) =>
      whole === "$$" ? "$" : (environmentValue(image, makeString(bare ?? braced ?? "")) ?? whole),
  );
  // What comes before a new root is dropped.
  return makeString(substituted.replace(/^.*\/(?=\/|~(\/|$))/s, ""));
});
surroundings.defineVariable("exec-path", ({ host }) =>
  listOf((host.environmentVariable("PATH") ?? "").split(":").filter(Boolean).map(makeString)),
);
surroundings.defineVariable("shell-file-name", ({ host }) =>
  makeString(host.environmentVariable("SHELL") ?? "/bin/sh"),
);
surroundings.defineVariable("command-line-args", ({ host }) => listOf(["situ", ...host.arguments].map(makeString)));
for (const [name, variable] of Object.entries({
  "user-login-name": "USER",
  "user-real-login-name": "USER",
  "user-full-name": "NAME",
  "system-name": "HOSTNAME",
})) {
  surroundings.defineVariable(name, ({ host }) => makeString(host.environmentVariable(variable) ?? "unknown"));
  surroundings.defineFunction(name, "&optional user", (image, user) => (user === NIL ? image.value(el(name)) : NIL));
}
for (const name of ["invocation-name", "invocation-directory"])
  surroundings.defineFunction(name, "", (image) => image.value(el(name)));
for (const name of ["before-init-time", "after-init-time"])
  surroundings.defineVariable(name, (image) => image.call(el("current-time")));
surroundings.defineFunction("byteorder", "", () => 108);

surroundings.defineFunction("kill-emacs", "&optional status", (_, status) => {
  throw new ExitRequest(typeof status === "number" ? status & 255 : 0);
});

surroundings.defineFunction("garbage-collect", "", () => false);
surroundings.defineFunction("garbage-collect-maybe", "factor", () => false);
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

surroundings.markStandIns("version-to-list");

for (const library of ["gnutls", "libxml", "zlib", "native-comp"])
  surroundings.defineFunction(`${library}-available-p`, "", () => false);
