// The compiled files of the libraries that come with Emacs, which are cached by the contents of their sources.

import { sha1 } from "@noble/hashes/legacy";
import { bytesToHex } from "@noble/hashes/utils";
import { NIL } from "@situ-lisp/reader";
import { decodeSource } from "@situ-lisp/reader/internal";
import {
  type Host,
  type Image,
  type InstalledEmacs,
  UnhandledError,
  verifyCompiledFile,
} from "@situ-lisp/runtime/internal";
import { isRight } from "fp-ts/lib/Either.js";
import { compileBytes } from "../compilation/byte-compile.ts";
import { runInImage } from "../errors/handlers.ts";
import { fileVariable } from "../loading/file-variables.ts";
import { attemptOnFile } from "../loading/paths.ts";

/** The libraries that are being compiled. One that is required meanwhile, by way of another, is loaded from source. */
const underWay = new WeakMap<InstalledEmacs, Set<string>>();

/** It reads files, but prints nothing: what a library says as it is compiled is no concern of the program. */
function silentHost(host: Host): Host {
  return {
    files: host.files,
    emacs: host.emacs,
    interactive: false,
    arguments: [],
    writeOutput: () => undefined,
    writeError: () => undefined,
    flush: () => undefined,
    readInput: () => undefined,
    unicodeNames: () => host.unicodeNames?.(),
    noteCompiling: (isCompiling: boolean) => host.noteCompiling?.(isCompiling),
    environmentVariable: (name: string) => host.environmentVariable(name),
  };
}

/** In an image of its own, so that the result does not depend on the program that first needs the library. */
function compileApart(image: Image, path: string, source: Uint8Array): Uint8Array | undefined {
  try {
    const { result, failure } = runInImage(image, () => compileBytes(image, path, source, {}));
    return failure ? undefined : result;
  } catch (thrown: unknown) {
    if (thrown instanceof UnhandledError) return undefined;
    throw thrown;
  }
}

/** The compiled file, or the source if that cannot be compiled: loading it then shows why, where it matters. */
export function loadableLibrary(
  { host, watchdog }: Image,
  emacs: InstalledEmacs,
  path: string,
  createImage: (host: Host) => Image,
): Uint8Array {
  const source = attemptOnFile("Cannot open load file", path, () => emacs.read(path));
  const name = path.slice(emacs.directories[0].length + 1).replace(/\.el$/, ".sfasl");
  const stamp = bytesToHex(sha1(source));
  const active = underWay.get(emacs) ?? new Set<string>();
  if (active.has(path)) return source;
  const stored = emacs.recall(name, stamp);
  if (stored?.length === 0) return source;
  if (stored !== undefined && isRight(verifyCompiledFile(stored))) return stored;
  // Such a file may use the macros of the one that loads it.
  if ((fileVariable(decodeSource(path, source).source, "no-byte-compile") ?? NIL) !== NIL) return source;
  underWay.set(emacs, active.add(path));
  try {
    host.showProgress?.(`compiling Emacs's ${name.replace(/\.sfasl$/, "")}`);
    const compiler = createImage(silentHost(host));
    compiler.watchdog = watchdog;
    const compiled = compiler.whileCompiling(() => compileApart(compiler, path, source));
    emacs.store(name, stamp, compiled ?? new Uint8Array());
    return compiled ?? source;
  } finally {
    active.delete(path);
    host.showProgress?.("");
  }
}
