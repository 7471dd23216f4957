import { Cons, LispSymbol, systemPackage } from "@situ-lisp/reader/internal";
import type { Step } from "./steps.ts";

/** The defining macros tell the compiler of a definition by calling a function named %NOTE-something. */
export function isNote({ form }: Step): boolean {
  const head = form instanceof Cons ? form.car : form;
  return head instanceof LispSymbol && head.home === systemPackage && head.name.startsWith("%NOTE-");
}
