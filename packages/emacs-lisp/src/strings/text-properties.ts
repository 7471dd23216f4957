// Text has no properties. What sets them is accepted and has no effect, so what reads them finds none.
import { NIL, SimpleString } from "@situ-lisp/reader/internal";
import { asCodes } from "../support/arguments.ts";
import { signal } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const textProperties = new Section();

textProperties.defineFunction("propertize", "string &rest properties", (_, string, properties) => {
  if (properties.length % 2 !== 0) throw signal("wrong-number-of-arguments", el("propertize"), properties.length + 1);
  return new SimpleString(asCodes(string).slice());
});

textProperties.defineFunction("put-text-property", "start end property value &optional object", () => NIL);
textProperties.defineFunction("add-face-text-property", "start end face &optional append object", () => NIL);
for (const name of [
  "add-text-properties",
  "set-text-properties",
  "remove-text-properties",
  "remove-list-of-text-properties",
]) {
  textProperties.defineFunction(name, "start end properties &optional object", () => NIL);
}

textProperties.defineFunction("get-text-property", "position property &optional object", () => NIL);
textProperties.defineFunction("text-properties-at", "position &optional object", () => NIL);
