import { errorOf, type Value } from "@situ-lisp/reader/internal";
import { FileSystemError } from "@situ-lisp/runtime/internal";

/** Runs an operation of the file system, and turns its failure into a file error. `action` completes "Cannot". */
export function attemptOnFile<Result>(action: string, pathname: Value, operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
    throw errorOf("file-error", { pathname })`Cannot ${action} ${pathname}: ${thrown.message}.`;
  }
}
