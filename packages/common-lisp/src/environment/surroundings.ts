// What an image knows of the implementation and of the process around it.
import { lisp, listOf, NIL, stringText, symbol, type Value } from "@situ-lisp/reader";
import { makeString, typeError } from "@situ-lisp/reader/internal";
import { ExitRequest, type Image } from "@situ-lisp/runtime/internal";
import manifest from "../../package.json" with { type: "json" };
import { homeDirectory, pathnameOfNativePath } from "../filenames/native-paths.ts";
import { Section } from "../support/section.ts";
import { environmentVariable } from "./process-state.ts";

export const surroundings = new Section();

function stringOrNil(text: string | undefined): Value {
  return text === undefined ? NIL : makeString(text);
}

const identity: Readonly<Record<string, string | undefined>> = {
  "lisp-implementation-type": "Situ",
  "lisp-implementation-version": manifest.version,
  "machine-type": "JavaScript",
  "machine-version": undefined,
  "machine-instance": undefined,
  "software-type": "JavaScript",
  "software-version": undefined,
  "short-site-name": undefined,
  "long-site-name": undefined,
};

for (const [name, text] of Object.entries(identity)) surroundings.defineFunction(name, "", () => stringOrNil(text));

surroundings.defineFunction("user-homedir-pathname", "&optional host", (image) =>
  pathnameOfNativePath(homeDirectory(image)),
);

surroundings.defineFunction("situ:arguments", "", (image) => listOf(image.host.arguments.map(makeString)));

surroundings.defineFunction("situ:environment-variable", "name", (image, name) => {
  return stringOrNil(environmentVariable(image, stringText(name)));
});

surroundings.defineFunction("situ:exit", "&optional status", (_, status = 0) => {
  if (typeof status !== "number" || status < 0 || status > 255) throw typeError(status, lisp`(integer 0 255)`);
  throw new ExitRequest(status);
});

surroundings.defineVariable("*%exit-hook*", () => NIL);

/** For when a program has ended, in whatever way. */
export function runExitHook(image: Image): void {
  const hook = image.value(symbol("*%exit-hook*"));
  if (hook !== NIL) image.toFunction(hook)();
}

// The history of the read-eval-print loop.
for (const name of ["-", "+", "++", "+++", "*", "**", "***", "/", "//", "///"])
  surroundings.defineVariable(name, () => NIL);
