// Loads the command's bundles with V8's code cache, which saves parsing and compiling them on every start.
import { isAscii } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

type Exports = Record<string, unknown>;

/** A dialect in a bundle of its own. It takes the core packages from the main bundle, so that there is one copy. */
const separateBundles: Readonly<Record<string, string>> = { "@situ-lisp/emacs-lisp/internal": "emacs-lisp" };

/** These bring in all of Node's networking, which takes milliseconds, and few runs use them. */
const lazyModules: readonly string[] = ["node:child_process", "node:tty"];

const requireNow = createRequire(__filename);

function nodeRequire(specifier: string): unknown {
  if (!lazyModules.includes(specifier)) return requireNow(specifier);
  return new Proxy({}, { get: (_, name: string): unknown => requireNow(specifier)[name] });
}

function readCache(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** V8 refuses a cache that another version made, and then compiles as usual. */
function loadBundle(name: string, resolve: (specifier: string) => unknown): Exports {
  const [filename, cachePath] = [join(__dirname, `${name}.cjs`), join(__dirname, `${name}.cache`)];
  const bytes = readFileSync(filename);
  // The build has made the bundle one function expression, so that the text need not be copied to wrap it.
  const script = new Script(bytes.toString(isAscii(bytes) ? "latin1" : "utf8"), {
    filename,
    cachedData: readCache(cachePath),
  });
  // The build makes the cache after a typical run, so that it has the functions which that compiled.
  if (process.env.SITU_WRITE_CODE_CACHE === name)
    process.on("exit", () => writeFileSync(cachePath, script.createCachedData()));
  const module: { exports: Exports } = { exports: {} };
  script.runInThisContext()(resolve, module, __dirname);
  return module.exports;
}

export function runMainBundle(): void {
  const loaded = new Map<string, Exports>();
  // A plain copy has no getters, which every use of an import would otherwise go through.
  const shared = (specifier: string): unknown =>
    specifier in main ? Object.assign({}, main[specifier]) : nodeRequire(specifier);
  const main = loadBundle("main", (specifier: string): unknown => {
    if (!Object.hasOwn(separateBundles, specifier)) return nodeRequire(specifier);
    if (!loaded.has(specifier)) loaded.set(specifier, loadBundle(separateBundles[specifier], shared));
    return loaded.get(specifier);
  });
}
