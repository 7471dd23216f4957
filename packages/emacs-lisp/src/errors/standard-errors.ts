import { Section } from "../support/section.ts";

export const standardErrors = new Section();

standardErrors.defineError("error", "error", []);
standardErrors.defineError("quit", "Quit", []);

const plainErrors: Readonly<Record<string, string>> = {
  "user-error": "",
  "args-out-of-range": "Args out of range",
  "arith-error": "Arithmetic error",
  "beginning-of-buffer": "Beginning of buffer",
  "buffer-read-only": "Buffer is read-only",
  "circular-list": "List contains a loop",
  "cl-assertion-failed": "Assertion failed",
  "cyclic-function-indirection": "Symbol’s chain of function indirections contains a loop",
  "cyclic-variable-indirection": "Symbol’s chain of variable indirections contains a loop",
  "end-of-buffer": "End of buffer",
  "end-of-file": "End of file during parsing",
  "file-error": "File error",
  "invalid-function": "Invalid function",
  "invalid-read-syntax": "Invalid read syntax",
  "invalid-regexp": "Invalid regexp",
  "dbus-error": "D-Bus error",
  "inhibited-interaction": "User interaction while inhibited",
  "mark-inactive": "The mark is not active now",
  "no-catch": "No catch for tag",
  "scan-error": "Scan error",
  "search-failed": "Search failed",
  "setting-constant": "Attempt to set a constant symbol",
  "void-function": "Symbol’s function definition is void",
  "void-variable": "Symbol’s value as variable is void",
  "wrong-length-argument": "Wrong length argument",
  "wrong-number-of-arguments": "Wrong number of arguments",
  "wrong-type-argument": "Wrong type argument",
};

for (const [name, message] of Object.entries(plainErrors)) standardErrors.defineError(name, message);

standardErrors.defineError("text-read-only", "Text is read-only", ["buffer-read-only", "error"]);
standardErrors.defineError("minibuffer-quit", "Quit", ["quit"]);
standardErrors.defineError("domain-error", "Arithmetic domain error", ["arith-error", "error"]);
standardErrors.defineError("range-error", "Arithmetic range error", ["arith-error", "error"]);
standardErrors.defineError("overflow-error", "Arithmetic overflow error", ["range-error", "arith-error", "error"]);
standardErrors.defineError("underflow-error", "Arithmetic underflow error", ["range-error", "arith-error", "error"]);
standardErrors.defineError("singularity-error", "Arithmetic singularity error", [
  "domain-error",
  "arith-error",
  "error",
]);
standardErrors.defineError("user-search-failed", "Search failed", ["user-error", "search-failed", "error"]);
standardErrors.defineError("remote-file-error", "Remote file error", ["file-error", "error"]);
standardErrors.defineError("file-notify-error", "File notification error", ["file-error", "error"]);
standardErrors.defineError("file-date-error", "Cannot set file date", ["file-error", "error"]);
standardErrors.defineError("file-missing", "File is missing", ["file-error", "error"]);
standardErrors.defineError("file-already-exists", "File already exists", ["file-error", "error"]);
standardErrors.defineError("situ-unsupported", "Situ cannot do this", ["error"]);
standardErrors.defineError("situ-lacks-function", "Situ lacks this function of Emacs", ["void-function", "error"]);
