// Builds a program in each of the three ways, in a fresh image each time, with its files in memory.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { MemoryFileSystem, MemoryHost } from "@situ-lisp/api/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import type { Image, Tier } from "@situ-lisp/runtime/internal";
import { UnhandledError } from "@situ-lisp/runtime/internal";

export interface Way {
  /** The lines of output that start with "> ", without that mark. */
  lines: string[];
  failed: boolean;
  errorOutput: string;
}

export function filesOf(texts: Record<string, string>) {
  const files = new MemoryFileSystem();
  for (const [name, text] of Object.entries(texts)) {
    files.makeDirectory(`/${name}/..`);
    files.writeFile(`/${name}`, new TextEncoder().encode(text));
  }
  return files;
}

/** The files of a folder on disk, to lie under the files that a program writes. */
export function filesInFolder(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => /\.\w+$/.test(name));
  return filesOf(Object.fromEntries(names.map((name) => [name, readFileSync(join(folder, name), "utf8")])));
}

/** `compiled` is absent if the compilation failed. */
export function buildThreeWays(
  base: MemoryFileSystem,
  name: string,
  tier: Tier,
  language: Language = commonLisp,
): { source: Way; compile: Way; compiled?: Way } {
  const files = new MemoryFileSystem(base);
  const attempt = (succeeds: (image: Image) => boolean): Way => {
    const host = new MemoryHost(files);
    const image = language.createImage(host, tier);
    language.addToLoadPath(image, "/");
    let failed = true;
    try {
      failed = !language.run(image, () => succeeds(image));
    } catch (thrown) {
      if (!(thrown instanceof UnhandledError)) throw thrown;
      host.writeError(thrown.message);
    }
    const lines = host.output.split("\n").filter((line) => line.startsWith("> "));
    return { lines: lines.map((line) => line.trimEnd().slice(2)), failed, errorOutput: host.errorOutput };
  };
  const load = (path: string) => attempt((image) => language.loadFile(image, path) === undefined);
  const output = `/${name.replace(/\w+$/, "sfasl")}`;
  const source = load(`/${name}`);
  const compile = attempt((image) => {
    const { result, failure } = language.compileFile(image, `/${name}`);
    if (result !== undefined) files.writeFile(output, result);
    return !failure;
  });
  return compile.failed ? { source, compile } : { source, compile, compiled: load(output) };
}

/** In the format of the cases' `.expected` files. */
export function report(ways: Record<string, Way>) {
  const section = ([name, { lines, failed }]: [string, Way]) => [
    `== ${name}`,
    ...lines.map((line) => `> ${line}`.trimEnd()),
    ...(failed ? ["failed"] : []),
  ];
  return `${Object.entries(ways).flatMap(section).join("\n")}\n`;
}
