// What the bundler plugin runs for a file that JavaScript imports. It is not for people, so it reports in JSON: see
// `Report` in packages/unplugin, which is released together with this.
import { basename } from "node:path";
import { positionOf, positionOfError, renderUnhandledError } from "@situ-lisp/api/internal";
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { type Diagnostic, renderDiagnostic } from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import { type FileSystem, type Image, UnhandledError } from "@situ-lisp/runtime/internal";
import type { Command } from "commander";
import { resolve } from "../host/paths.ts";
import { createImage, finishing, type Session } from "../session.ts";
import { callOnSystem } from "../systems.ts";

function noteReading(files: FileSystem, paths: Set<string>): FileSystem {
  return {
    ...files,
    readFile(path) {
      paths.add(path);
      return files.readFile(path);
    },
    open(path, mode, model) {
      if (mode === "read") paths.add(path);
      return files.open(path, mode, model);
    },
  };
}

/** Writes the output only if the build succeeds. As in `situ compile`, a full warning is a failure. */
function build(image: Image, file: string, output: string): void {
  if (/\.asd$/i.test(file)) callOnSystem(image, "%build", basename(file).slice(0, -".asd".length), output);
  else {
    const { result, failure } = commonLisp.compileFile(image, file);
    if (result !== undefined && !failure) image.host.files.writeFile(output, result);
  }
}

export function addCompileImportCommand(program: Command, session: Session): void {
  program
    .command("compile-import", { hidden: true })
    .arguments("<file> <output> <report>")
    .option("--javascript")
    .action((file: string, output: string, report: string, options: { readonly javascript?: boolean }): void => {
      const { host } = session;
      const read = new Set<string>();
      host.files = noteReading(host.files, read);
      const image = createImage(commonLisp, host, { tier: "javascript" });
      const problems: object[] = [];
      commonLisp.redirectDiagnostics(image, (diagnostic: Diagnostic) =>
        problems.push({
          severity: diagnostic.severity,
          text: renderDiagnostic(diagnostic),
          position: positionOf(diagnostic.origin.range),
        }),
      );
      finishing(session, commonLisp, image, (): void => {
        try {
          commonLisp.run(image, (): void => {
            if (options.javascript) image.call("require", makeString("js"));
            build(image, resolve(file), resolve(output));
          });
        } catch (thrown: unknown) {
          if (!(thrown instanceof UnhandledError)) throw thrown;
          problems.push({
            severity: "error",
            text: renderUnhandledError(thrown, host.files),
            position: positionOfError(thrown),
          });
        }
      });
      // What Situ keeps in its cache is made from the other files.
      const cache = resolve(host.environmentVariable("XDG_CACHE_HOME") || `${host.environmentVariable("HOME")}/.cache`);
      const sources = [...read].map(resolve).filter((path: string) => !path.startsWith(`${cache}/situ/`));
      const text = JSON.stringify({ problems, sources: sources.map((path) => host.files.toNative?.(path) ?? path) });
      host.files.writeFile(resolve(report), new TextEncoder().encode(text));
    });
}
