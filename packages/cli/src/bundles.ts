// Loads the command's bundles with V8's code cache, which saves parsing and compiling them on every start.
import { isAscii } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parentPort, receiveMessageOnPort, type Worker } from "node:worker_threads";

type Exports = Record<string, unknown>;

/** What has a bundle of its own. Each takes the core packages from the main bundle, so that there is one copy. */
const separateBundles: Readonly<Record<string, string>> = {
  "@situ-lisp/emacs-lisp/internal": "emacs-lisp",
  "@situ-lisp/language-server/worker": "lsp-worker",
};

/** These bring in all of Node's networking, which takes milliseconds, and few runs use them. */
const lazyModules: readonly string[] = ["node:child_process", "node:tty"];

function nodeRequire(specifier: string): unknown {
  if (!lazyModules.includes(specifier)) return require(specifier);
  return new Proxy({}, { get: (_, name: string): unknown => require(specifier)[name] });
}

interface BundleFiles {
  readonly source: Uint8Array<ArrayBuffer>;
  readonly encoding: "latin1" | "utf8";
  readonly cache: Uint8Array<ArrayBuffer> | undefined;
}

function pathOf(name: string, extension: string): string {
  return join(__dirname, `${name}.${extension}`);
}

/** The command works without its cache, so one that cannot be read is no error. */
function readCache(name: string): BundleFiles["cache"] {
  try {
    return readFileSync(pathOf(name, "cache"));
  } catch {
    return undefined;
  }
}

function readBundle(name: string): BundleFiles {
  const source = readFileSync(pathOf(name, "cjs"));
  return { source, encoding: isAscii(source) ? "latin1" : "utf8", cache: readCache(name) };
}

/** The main thread is idle while the worker starts, so it does the reading. */
export function sendMainBundle(worker: Worker): void {
  const files = readBundle("main");
  worker.postMessage(files, files.cache?.length ? [files.source.buffer, files.cache.buffer] : []);
}

/** V8 refuses a cache that another version made, and then compiles as usual. */
function loadBundle(
  name: string,
  { source, encoding, cache }: BundleFiles,
  resolve: (specifier: string) => unknown,
): Exports {
  // Only the worker needs this module.
  const { Script } = process.getBuiltinModule("node:vm");
  // The build has made the bundle one function expression, so that the text need not be copied to wrap it.
  const text = Buffer.from(source.buffer, source.byteOffset, source.length).toString(encoding);
  const script = new Script(text, { filename: pathOf(name, "cjs"), cachedData: cache });
  // The build makes the cache after a typical run, so that it has the functions which that compiled.
  if (process.env.SITU_WRITE_CODE_CACHE === name)
    process.on("exit", () => writeFileSync(pathOf(name, "cache"), script.createCachedData()));
  const module: { exports: Exports } = { exports: {} };
  script.runInThisContext()(resolve, module, __dirname);
  return module.exports;
}

export function runMainBundle(): void {
  const loaded = new Map<string, Exports>();
  // A plain copy has no getters, which every use of an import would otherwise go through.
  const shared = (specifier: string): unknown =>
    specifier in main ? Object.assign({}, main[specifier]) : nodeRequire(specifier);
  const sent: BundleFiles | undefined = parentPort === null ? undefined : receiveMessageOnPort(parentPort)?.message;
  const main = loadBundle("main", sent ?? readBundle("main"), (specifier: string): unknown => {
    if (!Object.hasOwn(separateBundles, specifier)) return nodeRequire(specifier);
    const name = separateBundles[specifier];
    if (!loaded.has(specifier)) loaded.set(specifier, loadBundle(name, readBundle(name), shared));
    return loaded.get(specifier);
  });
}
