// The errors of a call into Lisp, as data that crosses, and as the same classes again.
import { CompileError, ExitError, LispError, TimeLimitError } from "@situ-lisp/api";
import { describeException } from "@situ-lisp/api/internal";

const errorClasses = { LispError, CompileError, TimeLimitError, ExitError, TypeError, RangeError, Error };

/** The name of the class, the message and the other fields. */
export function failureOf(thrown: unknown): [string, string, object] {
  const [name] = Object.entries(errorClasses).find(([, each]) => thrown instanceof each) ?? ["Error"];
  return [name, describeException(thrown), thrown instanceof Error ? { ...thrown } : {}];
}

export function errorOfFailure([name, message, fields]: readonly unknown[]): Error {
  const [, errorClass] = Object.entries(errorClasses).find(([each]) => each === name) ?? ["Error", Error];
  // The constructors differ, and do no more than fill the fields.
  return Object.assign(Reflect.construct(Error, [message], errorClass), fields);
}
