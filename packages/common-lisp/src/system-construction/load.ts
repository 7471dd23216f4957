import { lisp, NIL, Source, symbol, T, type Value } from "@situ-lisp/reader";
import { errorOf, isTrue, makeString, normalizeSourceText, textOfCodes } from "@situ-lisp/reader/internal";
import {
  displayPath,
  hasMagicNumber,
  type Image,
  loadCompiledFile,
  verifyCompiledFile,
} from "@situ-lisp/runtime/internal";
import { isLeft } from "fp-ts/lib/Either.js";
import { asPathname, mergePathnames } from "../filenames/designators.ts";
import { nativePath, pathnameOfNativePath } from "../filenames/native-paths.ts";
import { truename } from "../files/truenames.ts";
import { loadSbclPackage } from "../packages/reading-as.ts";
import { findStream } from "../streams/designators.ts";
import { Section } from "../support/section.ts";
import { loadDeferredPackage } from "./deferred-definitions.ts";
import { evaluateSource } from "./load-source.ts";
import { compiledFileType, decodeSourceFile, readFileBytes } from "./source-files.ts";
import { withinFile } from "./source-forms.ts";

export const loading = new Section();

/** Loads a compiled file's bytes. Its source, should a backtrace need it, is looked for in `sourceDirectory`. */
export function loadCompiledBytes(
  image: Image,
  path: string,
  bytes: Uint8Array,
  sourceDirectory: string = path.replace(/[^/]*$/, ""),
): void {
  const verified = verifyCompiledFile(bytes);
  if (isLeft(verified)) {
    throw errorOf("file-error", {
      pathname: pathnameOfNativePath(path),
    })`The file ${displayPath(image.host, path)} ${verified.left}. Compile its source again.`;
  }
  loadCompiledFile(image, verified.right, {
    locateSource: (name: string) => displayPath(image.host, sourceDirectory + name),
    missingPackage: (name: string) => loadDeferredPackage(image, name) ?? loadSbclPackage(image, name),
  });
}

interface LoadOptions {
  readonly verbose?: Value | undefined;
  readonly print?: Value | undefined;
  readonly externalFormat?: Value | undefined;
}

function valuePrinter(
  image: Image,
  { print = image.value(symbol("*load-print*")) }: LoadOptions,
): (values: Value[]) => void {
  return (values: Value[]): void => {
    if (isTrue(print)) image.call("format", T, lisp`"~&; ~{~S~^, ~}~%"`, lisp`(${values})`);
  };
}

/** Runs `body` with the bindings that `load` makes. `pathname` and `real` are NIL for a stream that is not a file's. */
function whileLoading(
  image: Image,
  subject: Value,
  pathname: Value,
  real: Value,
  options: LoadOptions,
  body: () => void,
): void {
  if (isTrue(options.verbose ?? image.value(symbol("*load-verbose*"))))
    image.call("format", T, lisp`"~&; Loading ~A~%"`, subject);
  image.bindAll(
    [
      [symbol("*load-pathname*"), pathname],
      [symbol("*load-truename*"), real],
    ],
    () => withinFile(image, body),
  );
}

/** Loads a source or compiled file, whichever its contents show it to be. */
export function loadFile(image: Image, pathname: Value, options: LoadOptions = {}, sourceDirectory?: string): void {
  const path = nativePath(image, pathname);
  const bytes = readFileBytes(image, path);
  whileLoading(
    image,
    pathname,
    mergePathnames(image, asPathname(image, pathname)),
    truename(image, pathname),
    options,
    () => {
      if (hasMagicNumber(bytes) || path.endsWith(`.${compiledFileType}`))
        loadCompiledBytes(image, path, bytes, sourceDirectory);
      else
        evaluateSource(
          image,
          decodeSourceFile(image, path, bytes, options.externalFormat),
          valuePrinter(image, options),
        );
    },
  );
}

function loadStream(image: Image, stream: Value, options: LoadOptions): void {
  const isFile = image.call("typep", stream, symbol("file-stream")) !== NIL;
  const [pathname, real] = isFile ? [image.call("pathname", stream), truename(image, stream)] : [NIL, NIL];
  const name = isFile ? nativePath(image, stream) : "stream";
  const isText = image.call("subtypep", image.call("stream-element-type", stream), symbol("character")) !== NIL;
  const codes: number[] = [];
  const next = (): Value => image.call(isText ? "read-char" : "read-byte", stream, NIL, NIL);
  for (let item = next(); item !== NIL; item = next())
    codes.push(Number(isText ? image.call("char-code", item) : item));
  whileLoading(image, stream, pathname, real, options, () => {
    const bytes = Uint8Array.from(codes);
    if (!isText && hasMagicNumber(bytes)) return loadCompiledBytes(image, name, bytes);
    const source = isText
      ? new Source(displayPath(image.host, name), normalizeSourceText(textOfCodes(codes)))
      : decodeSourceFile(image, name, bytes);
    evaluateSource(image, source, valuePrinter(image, options));
  });
}

/** The file that a name means. Without a type, that is the newer of its compiled file and its source. */
export function findLoadable(image: Image, filespec: Value): Value | undefined {
  const pathname = mergePathnames(image, asPathname(image, filespec));
  const modified = (candidate: Value): number => {
    const status = image.host.files.status(nativePath(image, candidate));
    return status?.kind === "file" ? status.modified : -Infinity;
  };
  if (modified(pathname) > -Infinity) return pathname;
  if (image.call("pathname-type", pathname) !== NIL) return undefined;
  const [compiled, source] = [compiledFileType, "lisp"].map((type: string) => {
    return image.call("make-pathname", symbol(":type"), makeString(type), symbol(":defaults"), pathname);
  });
  const newer = modified(compiled) >= modified(source) ? compiled : source;
  return modified(newer) > -Infinity ? newer : undefined;
}

loading.defineFunction(
  "load",
  "filespec &key verbose print if-does-not-exist external-format",
  (image, filespec, keys) => {
    if (findStream(image, filespec) !== undefined && image.call("open-stream-p", filespec) !== NIL) {
      loadStream(image, filespec, keys);
      return true;
    }
    const pathname = findLoadable(image, filespec);
    if (pathname === undefined && keys.ifDoesNotExist === NIL) return false;
    loadFile(image, pathname ?? filespec, keys);
    return true;
  },
);
