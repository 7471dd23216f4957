import { getSystemErrorMap } from "node:util";

/** Such as "ENOENT". Nothing, if what was thrown is not one of Node's errors. */
export function errorCode(thrown: unknown): string | undefined {
  return thrown instanceof Error && "code" in thrown ? String(thrown.code) : undefined;
}

/** The cause in the operating system's words, without Node's. */
export function describeSystemError(thrown: unknown): string {
  // Node's words for this one are "illegal operation on a directory".
  if (errorCode(thrown) === "EISDIR") return "it is a directory";
  if (!(thrown instanceof Error)) return String(thrown);
  const number = "errno" in thrown && typeof thrown.errno === "number" ? thrown.errno : 0;
  return getSystemErrorMap().get(number)?.[1] ?? thrown.message;
}
