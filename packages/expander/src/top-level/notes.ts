import { Cons, LispSymbol, Namespace } from "@situ-lisp/reader/internal";
import type { Step } from "./steps.ts";

/** The library's functions by which a defining macro tells the compiler of a definition, without making it. */
export const compilerNotes = new Namespace<true>("compiler note");

export function isNote({ form, environment }: Step): boolean {
  if (!(form instanceof Cons && form.car instanceof LispSymbol && form.car.home?.shared)) return false;
  return environment.definitions.get(compilerNotes, form.car) === true;
}
