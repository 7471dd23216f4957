import { isError, NIL, normalizeSourceText, Source } from "@situ-lisp/reader/internal";
import type { MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { Converter } from "./conversion.ts";
import { absolutePath, EmbeddedHost, putFile, sourceFileContents, sourceNameOf } from "./host.ts";
import { expectContents, expectOptions, expectString, languageOf, millisecondsOf } from "./options.ts";
import { compileError } from "./reports.ts";
import type { Lisp, LispOptions, SourceOptions } from "./types.ts";

function readIfThere(files: MemoryFileSystem, path: string): Uint8Array | undefined {
  return files.status(path)?.kind === "file" ? files.readFile(path) : undefined;
}

/** Lends the image a file, since Lisp code that is being compiled or loaded may ask for its truename. */
function withFile<Result>(
  files: MemoryFileSystem,
  contents: string | Uint8Array,
  source: SourceOptions,
  use: (path: string) => Result,
): Result {
  const path = absolutePath(sourceNameOf(source));
  const earlier = readIfThere(files, path);
  putFile(files, path, sourceFileContents(contents));
  try {
    return use(path);
  } finally {
    if (earlier !== undefined) putFile(files, path, earlier);
    else if (files.status(path)?.kind === "file") files.remove(path);
  }
}

/**
 * Makes a Lisp image that shares no definitions or variables with any other.
 *
 * @example
 * const lisp = createLisp({ limits: { milliseconds: 100 } });
 * lisp.define("rate", () => 0.25);
 * lisp.evaluate("(defun tax (price) (* price (rate)))");
 * lisp.call("tax", 10); // 2.5
 */
export function createLisp(options: LispOptions = {}): Lisp {
  expectOptions(options, ["dialect", "files", "output", "errorOutput", "input", "environment", "limits", "tier"]);
  const { tier = "javascript" } = options;
  if (tier !== "javascript" && tier !== "interpreter")
    throw new TypeError('The tier must be "javascript" or "interpreter".');
  const language = languageOf(options.dialect);
  const host: EmbeddedHost = new EmbeddedHost(options, (action) => boundary.callOut(action));
  const image = language.createImage(host, tier);
  const converter = new Converter(language, image, millisecondsOf(options.limits));
  const { boundary } = converter;
  const { files } = host;
  return {
    evaluate(text, naming = {}): unknown {
      const source = new Source(sourceNameOf(naming), normalizeSourceText(expectString(text, "text")));
      return boundary.callIn(() => converter.fromLisp(language.evaluate(image, source)[0] ?? NIL));
    },
    call(name, ...args): unknown {
      expectString(name, "name");
      return converter.call(() => image.toFunction(language.symbolNamed(image, name)), args);
    },
    define(name, implementation): void {
      expectString(name, "name");
      const symbol = boundary.callIn(() => language.symbolNamed(image, name));
      const definition = converter.hostFunction(symbol, implementation);
      boundary.callIn(() => language.defineFunction(image, symbol, definition));
    },
    compile(text, source = {}): Uint8Array {
      const { result, diagnostics } = withFile(files, expectString(text, "text"), source, (path: string) =>
        boundary.callIn(() => language.compileFile(image, path)),
      );
      if (result === undefined || diagnostics.some(isError)) throw compileError(diagnostics);
      return result;
    },
    load(contents, source = {}): void {
      withFile(files, expectContents(contents), source, (path: string) =>
        boundary.callIn(() => language.loadFile(image, path)),
      );
    },
    copy: (data) => converter.fromLisp(converter.toLisp(data, true)),
    readFile: (path) => readIfThere(files, absolutePath(path)),
    writeFile: (path, contents) => putFile(files, path, expectContents(contents)),
  };
}
