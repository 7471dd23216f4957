import { loadOfferedModule, offerModule } from "@situ-lisp/common-lisp/internal";
import { NIL, Source } from "@situ-lisp/reader";
import { isError, normalizeSourceText } from "@situ-lisp/reader/internal";
import type { Image, MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { directAccess, type JavaScriptAccess } from "../javascript/operations.ts";
import { installJavaScriptPackage } from "../javascript/package.ts";
import { Converter } from "./conversion.ts";
import { absolutePath, EmbeddedHost, putFile, sourceFileContents, sourceNameOf } from "./host.ts";
import {
  expectBoolean,
  expectContents,
  expectLispOptions,
  expectOptions,
  expectString,
  languageOf,
  millisecondsOf,
} from "./options.ts";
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

export interface Embedding {
  readonly lisp: Lisp;
  readonly image: Image;
  readonly converter: Converter;
}

/** Makes an image in which nothing has run yet. `access` is used only if the options ask for the package JS. */
export function embed(options: LispOptions, access: JavaScriptAccess): Embedding {
  const language = languageOf(options.dialect);
  const host: EmbeddedHost = new EmbeddedHost(options, (action) => boundary.callOut(action));
  const image = language.createImage(host, options.tier ?? "javascript");
  const converter = new Converter(language, image, millisecondsOf(options.limits));
  const { boundary } = converter;
  const { files } = host;
  if (options.javascript) {
    offerModule(image, "js", () => installJavaScriptPackage(image, converter, access));
    loadOfferedModule(image, "js");
  }
  const lisp: Lisp = {
    evaluate(text, naming = {}): unknown {
      const source = new Source(sourceNameOf(naming), normalizeSourceText(expectString(text, "text")));
      return boundary.callIn(() => converter.fromLisp(language.evaluate(image, source)[0] ?? NIL));
    },
    call(name, ...args): unknown {
      expectString(name, "name");
      return converter.call(() => image.toFunction(language.symbolNamed(image, name)), args);
    },
    define(name, implementation, how = {}): void {
      expectString(name, "name");
      const convert = expectBoolean(expectOptions(how, ["convert"]).convert ?? true, "option convert");
      const symbol = boundary.callIn(() => language.symbolNamed(image, name));
      const definition = converter.hostFunction(symbol, implementation, convert);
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
    copy: (data) => converter.fromLisp(converter.toLisp(data, "lists")),
    readFile: (path) => readIfThere(files, absolutePath(path)),
    writeFile: (path, contents) => putFile(files, path, expectContents(contents)),
  };
  return { lisp, image, converter };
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
  return embed(expectLispOptions(options), directAccess).lisp;
}
