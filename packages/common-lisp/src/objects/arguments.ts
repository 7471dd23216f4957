// Narrowing the arguments that are metaobjects, and reading initargs.
import { symbol, type Value } from "@situ-lisp/reader";
import { findKeyword, typeError } from "@situ-lisp/reader/internal";
import { EqlSpecializer, Method, type Specializer } from "./methods.ts";
import { DirectSlot, EffectiveSlot, LispClass, SlotDefinition } from "./model.ts";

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

export function asDirectSlot(value: Value): DirectSlot {
  if (value instanceof DirectSlot) return value;
  throw typeError(value, "situ:direct-slot-definition");
}

export function asEffectiveSlot(value: Value): EffectiveSlot {
  if (value instanceof EffectiveSlot) return value;
  throw typeError(value, "situ:effective-slot-definition");
}

export function asSpecializer(value: Value): Specializer {
  if (value instanceof LispClass || value instanceof EqlSpecializer) return value;
  throw typeError(value, "situ:specializer");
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
