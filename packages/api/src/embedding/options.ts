// Checks what an application passes, since JavaScript's callers have no types to stop them.
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import { isLanguage, type Language } from "@situ-lisp/compiler/internal";
import type { Dialect, Files, Limits, LispOptions } from "./types.ts";

function expectLanguage(dialect: Dialect): Language {
  if (isLanguage(dialect)) return dialect;
  throw new TypeError("The dialect must be the object that the dialect's package exports, or come from defineDialect.");
}

/** A dialect is passed as an object, and not named, so that a bundle holds only the dialects that it uses. */
export function languageOf(dialect: Dialect = commonLisp): Language {
  return expectLanguage(dialect);
}

/** An option that is misspelt must not pass for one that is left out: it may be the time limit. */
export function expectOptions<Options extends object>(
  options: Options,
  names: readonly (keyof Options & string)[],
): Options {
  if (typeof options !== "object" || options === null) throw new TypeError("The options must be an object.");
  const unknown = Object.keys(options).find((given: string) => !names.some((name: string) => name === given));
  if (unknown === undefined) return options;
  throw new TypeError(`There is no option "${unknown}". The options are: ${names.join(", ")}.`);
}

function expectFunction<Callback>(value: Callback, role: string): Callback {
  if (typeof value === "function") return value;
  throw new TypeError(`The ${role} must be a function.`);
}

/** A limit that is misspelt or malformed must not pass for no limit. */
export function millisecondsOf(limits: Limits = {}): number | undefined {
  if (typeof limits === "object" && limits !== null && "megabytes" in limits)
    throw new TypeError(
      "Only createLispWorker can limit memory. Here the limits must be an object such as { milliseconds: 100 }.",
    );
  if (
    typeof limits !== "object" ||
    limits === null ||
    Object.keys(limits).some((name: string) => name !== "milliseconds")
  )
    throw new TypeError("The limits must be an object such as { milliseconds: 100 }.");
  const { milliseconds = Infinity } = limits;
  if (typeof milliseconds !== "number" || !(milliseconds > 0))
    throw new RangeError("limits.milliseconds must be a number above 0.");
  return milliseconds === Infinity ? undefined : milliseconds;
}

export function expectString(value: unknown, role: string): string {
  if (typeof value === "string") return value;
  throw new TypeError(`The ${role} must be a string.`);
}

/** Bytes may come from another realm, where `instanceof` fails. */
export function expectContents(value: unknown): string | Uint8Array {
  if (typeof value === "string") return value;
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  throw new TypeError("The contents must be a string or a Uint8Array.");
}

export function expectFiles(files: Files): Files {
  if (Object.prototype.toString.call(files) === "[object Object]") return files;
  throw new TypeError('The files must be an object such as { "main.lisp": text }.');
}

export function expectBoolean(value: unknown, role: string): boolean {
  if (typeof value === "boolean") return value;
  throw new TypeError(`The ${role} must be true or false.`);
}

/** Checks all but the limits, and needs no dialect to be loaded. */
export function expectLispOptions<
  Options extends Partial<Record<keyof LispOptions, unknown>> & Omit<LispOptions, "input">,
>(options: Options): Options {
  expectOptions(options, [
    "dialect",
    "files",
    "output",
    "errorOutput",
    "input",
    "environment",
    "limits",
    "tier",
    "javascript",
  ]);
  const { dialect, tier = "javascript", javascript = false, environment, files = {}, input } = options;
  if (dialect !== undefined) expectLanguage(dialect);
  if (tier !== "javascript" && tier !== "interpreter")
    throw new TypeError('The tier must be "javascript" or "interpreter".');
  if (expectBoolean(javascript, "option javascript") && dialect !== undefined && dialect.name !== "common-lisp")
    throw new TypeError("The option javascript is for Common Lisp.");
  for (const contents of Object.values(expectFiles(files))) expectContents(contents);
  for (const [name, value] of Object.entries(environment ?? {}))
    expectString(value ?? "", `environment variable ${name}`);
  for (const role of ["output", "errorOutput"] as const)
    if (options[role] !== undefined) expectFunction(options[role], `option ${role}`);
  if (typeof input !== "function") expectString(input ?? "", "input");
  return options;
}
