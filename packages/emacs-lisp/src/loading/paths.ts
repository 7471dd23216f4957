// File names, which are strings with `/` between their parts.
import { NIL, type Value } from "@situ-lisp/reader";
import { SimpleString } from "@situ-lisp/reader/internal";
import { FileSystemError, type Image } from "@situ-lisp/runtime/internal";
import { asText } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { el } from "../support/symbols.ts";

export function directoryPart(name: string): string {
  return name.slice(0, name.lastIndexOf("/") + 1);
}

function defaultDirectory(image: Image): string {
  const directory = image.value(el("default-directory"));
  const isAbsolute = directory instanceof SimpleString && /^[/~]/.test(asText(directory));
  return isAbsolute ? expandFileName(image, asText(directory)) : image.host.files.currentDirectory();
}

/** As `expand-file-name`. */
export function expandFileName(image: Image, name: string, directory: Value = NIL): string {
  const given = name.replace(/^~(?=\/|$)/, () => image.host.environmentVariable("HOME") ?? "/");
  const base = (): string => (directory === NIL ? defaultDirectory(image) : expandFileName(image, asText(directory)));
  const parts: string[] = [];
  const whole = given.startsWith("/") ? given : `${base().replace(/\/$/, "")}/${given}`;
  for (const part of whole.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  // POSIX lets exactly two slashes at the start mean something else than one.
  return `${/^\/\/[^/]/.test(whole) ? "//" : "/"}${parts.join("/")}${name.endsWith("/") && parts.length > 0 ? "/" : ""}`;
}

/** Runs a file operation. `what` starts the message of its error, as in "Opening input file". */
export function attemptOnFile<Result>(what: string, path: string, operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
    const cause = thrown.message.replace(/^./, (letter: string) => letter.toUpperCase());
    throw signal(/no such|not exist/i.test(cause) ? "file-missing" : "file-error", what, cause, path);
  }
}
