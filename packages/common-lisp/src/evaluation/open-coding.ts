import { primitives, primitiveTable } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";

/** The functions that the JavaScript tier has fast paths for. Their names are locked, so they cannot be redefined. */
export const openCoding = new Section();

for (const [name, primitive] of Object.entries(primitiveTable)) openCoding.define(primitives, name, primitive);
