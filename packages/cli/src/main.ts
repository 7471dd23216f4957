import { readFileSync } from "node:fs";
import { createImage, evaluateSource, UnhandledError } from "@situ-lisp/common-lisp/internal";
import { renderDiagnostic, Source, showForm } from "@situ-lisp/reader/internal";
import { NodeHost } from "./host/node-host.ts";

const host = new NodeHost();
const image = createImage(host);
const args = process.argv.slice(3);
try {
  while (args.length > 0) {
    const next = args.shift() ?? "";
    evaluateSource(
      image,
      next === "-e" ? new Source("-e", args.shift() ?? "") : new Source(next, readFileSync(next, "utf8")),
    );
  }
} catch (thrown: unknown) {
  if (!(thrown instanceof UnhandledError)) throw thrown;
  host.writeError(renderDiagnostic({ severity: "error", code: "", message: thrown.message, origin: thrown.origin }));
  for (const { name, position } of thrown.backtrace.slice(0, 12))
    host.writeError(`  ${name ? showForm(name) : "lambda"} line ${position?.line}\n`);
  process.exitCode = 1;
}
host.flush();
