import type { Value } from "@situ-lisp/reader";
import { errorOf } from "@situ-lisp/reader/internal";
import { FileSystemError } from "@situ-lisp/runtime/internal";

/**
 * Runs an operation of the file system, and turns its failure into a file error, which for a `stream` is a stream
 * error too. `action` completes "Cannot".
 */
export function attemptOnFile<Result>(
  action: string,
  pathname: Value,
  operation: () => Result,
  stream?: Value,
): Result {
  try {
    return operation();
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
    const error =
      stream === undefined ? errorOf("file-error", { pathname }) : errorOf("%file-stream-error", { pathname, stream });
    throw error`Cannot ${action} ${pathname}: ${thrown.message}.`;
  }
}
