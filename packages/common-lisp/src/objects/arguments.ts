// Narrowing the arguments that are metaobjects, and reading initargs.
import { findKeyword, symbol, typeError, type Value } from "@situ-lisp/reader/internal";
import { Method } from "./methods.ts";
import { LispClass, SlotDefinition } from "./model.ts";

export function asClass(value: Value): LispClass {
  if (value instanceof LispClass) return value;
  throw typeError(value, "class");
}

export function asMethod(value: Value): Method {
  if (value instanceof Method) return value;
  throw typeError(value, "method");
}

export function asSlotDefinition(value: Value): SlotDefinition {
  if (value instanceof SlotDefinition) return value;
  throw typeError(value, "situ:slot-definition");
}

/** Looks up initargs by their spelling. */
export function initargReader(initargs: readonly Value[]): (spelling: string) => Value | undefined {
  return (spelling: string) => findKeyword(symbol(spelling), initargs);
}

/** The initargs without those that have one of the names. */
export function withoutInitargs(initargs: readonly Value[], ...spellings: string[]): Value[] {
  const names: Value[] = spellings.map(symbol);
  return initargs.filter((_, index: number) => !names.includes(initargs[index - (index % 2)]));
}
