import type { CompilationListener, Outcome } from "@situ-lisp/compiler/internal";
import { type Diagnostic, lisp, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { fromBoolean, isTrue, makeString, showForm } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { currentUnit, withCompilationUnit, withDeferredWarnings } from "../evaluation/compilation-unit.ts";
import { asPathname, mergePathnames } from "../filenames/designators.ts";
import { nativePath } from "../filenames/native-paths.ts";
import { attemptOnFile } from "../files/file-errors.ts";
import { truename } from "../files/truenames.ts";
import { Section } from "../support/section.ts";
import { compileSource } from "./compile-source.ts";
import { compiledFileType, decodeSourceFile, readFileBytes } from "./source-files.ts";

export const fileCompilation = new Section();

function withType(image: Image, pathname: Value, type: string): Value {
  return image.call("make-pathname", symbol(":type"), makeString(type), symbol(":defaults"), pathname);
}

function compiledPathname(image: Image, input: Value, output: Value = NIL): Value {
  const beside = withType(image, mergePathnames(image, asPathname(image, input)), compiledFileType);
  return output === NIL ? beside : image.call("merge-pathnames", output, beside);
}

/** Compiles a file to bytes, with the bindings that `compile-file` makes. It writes nothing. */
export function compileFileToBytes(
  image: Image,
  input: Value,
  listener?: CompilationListener,
  externalFormat?: Value,
): Outcome<Uint8Array | undefined> {
  const path = nativePath(image, input);
  const source = decodeSourceFile(image, path, readFileBytes(image, path), externalFormat);
  return image.bindAll(
    [
      [symbol("*compile-file-pathname*"), mergePathnames(image, asPathname(image, input))],
      [symbol("*compile-file-truename*"), truename(image, input)],
    ],
    () => compileSource(image, source, listener),
  );
}

export function writeCompiledFile(image: Image, output: Value, bytes: Uint8Array): void {
  const path = nativePath(image, output);
  attemptOnFile("write", output, () => image.host.files.writeFile(path, bytes));
}

fileCompilation.defineFunction(
  "compile-file-pathname",
  "input-file &key output-file &allow-other-keys",
  (image, input, { outputFile }) => {
    return compiledPathname(image, input, outputFile);
  },
);

fileCompilation.defineFunction(
  "compile-file",
  "input-file &key output-file verbose print external-format",
  (image, designator, keys) => {
    const { verbose = image.value(symbol("*compile-verbose*")), print = image.value(symbol("*compile-print*")) } = keys;
    const lacksType = image.call("pathname-type", mergePathnames(image, asPathname(image, designator))) === NIL;
    const isMissing = image.host.files.status(nativePath(image, designator))?.kind !== "file";
    const input = lacksType && isMissing ? withType(image, designator, "lisp") : designator;
    const output = compiledPathname(image, input, keys.outputFile);
    if (isTrue(verbose)) image.call("format", T, lisp`"~&; Compiling ~A~%"`, asPathname(image, input));
    const listener: CompilationListener = {
      step({ depth, form }): void {
        if (depth === 0 && isTrue(print)) image.call("format", T, lisp`"~&; ~A~%"`, makeString(showForm(form, 3)));
      },
    };
    const { result, warnings, failure } = compileFileToBytes(image, input, listener, keys.externalFormat);
    if (result !== undefined) writeCompiledFile(image, output, result);
    return [result === undefined ? NIL : truename(image, output), fromBoolean(warnings), fromBoolean(failure)];
  },
);

fileCompilation.defineMacro("with-compilation-unit", "options &body forms", (_, options, forms) => {
  return lisp`(%call-with-compilation-unit #'(lambda () (progn ${forms})) . ${options})`;
});

fileCompilation.defineFunction(
  "%call-with-compilation-unit",
  "function &key override &allow-other-keys",
  (image, body, { override }) => {
    return withCompilationUnit(image, isTrue(override), () => image.valuesOf(image.toFunction(body)()));
  },
);

/** Calls a function in a compilation unit. Returns the names of the sources that got a full warning at its end. */
fileCompilation.defineFunction("%call-deferring-warnings", "function", (image, body) => {
  const run = (): void => void image.toFunction(body)();
  if (currentUnit(image) !== undefined) {
    run();
    return NIL;
  }
  // A variable that a later file has defined was rightly taken for special.
  const isHarmless = ({ severity, code, about = [] }: Diagnostic): boolean =>
    severity === "style-warning" || (code === "undefined-variable" && isTrue(image.call("boundp", about[0])));
  const names = withDeferredWarnings(image, run).flatMap((diagnostic: Diagnostic) =>
    isHarmless(diagnostic) ? [] : (diagnostic.origin.range?.source.name ?? []),
  );
  return listOf([...new Set(names)].map(makeString));
});
