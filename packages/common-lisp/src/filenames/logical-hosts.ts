import { isString, lisp, stringText, type Value } from "@situ-lisp/reader";
import { errorOf, typeError } from "@situ-lisp/reader/internal";
import { type Image, imageState } from "@situ-lisp/runtime/internal";
import type { Pathname } from "./pathname.ts";

export interface LogicalHost {
  /** The translations as the program gave them. */
  readonly given: Value;
  readonly translations: readonly (readonly [from: Pathname, to: Pathname])[];
}

/** By name, in upper case. */
export const logicalHosts: (image: Image) => Map<string, LogicalHost> = imageState(() => new Map());

export function asHostName(value: Value): string {
  if (isString(value)) return stringText(value).toUpperCase();
  throw typeError(value, "string");
}

/** The name of a logical host that has been defined. */
export function asLogicalHost(image: Image, value: Value): string {
  const name = asHostName(value);
  if (logicalHosts(image).has(name)) return name;
  throw errorOf("type-error", {
    datum: value,
    "expected-type": lisp`(and string (satisfies %logical-host-p))`,
  })`${value} is not a logical host. Define it with (SETF LOGICAL-PATHNAME-TRANSLATIONS).`;
}

/** The logical host that a namestring starts with, if that has been defined, and the text after its colon. */
export function splitHost(image: Image, text: string): [host: string | undefined, rest: string] {
  const colon = text.indexOf(":");
  const host = text.slice(0, Math.max(colon, 0)).toUpperCase();
  return logicalHosts(image).has(host) ? [host, text.slice(colon + 1)] : [undefined, text];
}
