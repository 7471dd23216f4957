import type { Value } from "@situ-lisp/reader";

/** A built-in object that a compiled file can hold, such as a pathname. It gives what `make-load-form` would. */
export interface Externalizable {
  loadForms(): readonly [creation: Value, initialization?: Value];
}

export function isExternalizable(value: Value): value is Value & Externalizable {
  return typeof value === "object" && "loadForms" in value;
}
