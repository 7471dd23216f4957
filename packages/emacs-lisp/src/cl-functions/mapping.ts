// cl-lib's functions that map over several sequences, and that convert and compare them.
import { listOf, NIL, type Value } from "@situ-lisp/reader";
import {
  Cons,
  checkpoint,
  DoubleFloat,
  GeneralVector,
  LispSymbol,
  SimpleString,
  stringCodes,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { joinLists } from "../lists/conses.ts";
import { compareNumbers } from "../numbers/arithmetic.ts";
import { toDouble } from "../numbers/operands.ts";
import { printValue } from "../printer/printer.ts";
import { boolVectorOf, elementsOf, isArray, mapInParallel, visitInParallel } from "../sequences/elements.ts";
import { lazyFunction } from "../sequences/sequences.ts";
import { sameText, stringOrSymbolCodes } from "../strings/comparison.ts";
import { asNumber, isEmacsNumber } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { error } from "../support/errors.ts";
import { Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";

export const clMapping = new Section();

function tailsOf(list: Value): Value {
  const tails: Value[] = [];
  for (let tail = list, remaining = elementsOf(list).length; tail instanceof Cons && remaining-- > 0; tail = tail.cdr)
    tails.push(tail);
  return listOf(tails);
}

/** Defines a function that maps over elements, and its twin that maps over tails. */
function defineMappers(onElements: string, onTails: string, result: (results: Value[], first: Value) => Value): void {
  for (const name of [onElements, onTails]) {
    clMapping.defineFunction(name, "function sequence &rest sequences", (image, map, first, others) => {
      const sequences = [first, ...others];
      return result(
        mapInParallel(name === onTails ? sequences.map(tailsOf) : sequences, lazyFunction(image, map)),
        first,
      );
    });
  }
}

defineMappers("cl-mapcar", "cl-maplist", listOf);
defineMappers("cl-mapc", "cl-mapl", (_, first) => first);
defineMappers("cl-mapcan", "cl-mapcon", joinLists);

/** The first result of the predicate that is true, or the first that is false, if there is one. */
function firstOutcome(image: Image, predicate: Value, sequences: readonly Value[], truth: boolean): Value | undefined {
  return visitInParallel(sequences, (elements: Value[]) => {
    const result = image.toFunction(predicate)(...elements);
    return (result !== NIL) === truth ? result : undefined;
  });
}

function defineQuantifier(name: string, stopsAt: boolean, result: (found: Value | undefined) => Value | boolean): void {
  clMapping.defineFunction(name, "predicate sequence &rest sequences", (image, predicate, first, others) =>
    result(firstOutcome(image, predicate, [first, ...others], stopsAt)),
  );
}

defineQuantifier("cl-some", true, (found) => found ?? NIL);
defineQuantifier("cl-notany", true, (found) => found === undefined);
defineQuantifier("cl-every", false, (found) => found === undefined);
defineQuantifier("cl-notevery", false, (found) => found !== undefined);

function coerce(image: Image, object: Value, type: Value): Value {
  if (type === el("list") || type === el("vector") || type === el("string"))
    return image.call(el("seq-into"), object, type);
  if (type === el("array")) return isArray(object) ? object : new GeneralVector(elementsOf(object));
  if (type === el("bool-vector")) return boolVectorOf(elementsOf(object));
  if (type === el("float")) return new DoubleFloat(toDouble(asNumber(object)));
  const name = object instanceof SimpleString || object instanceof LispSymbol ? stringOrSymbolCodes(object) : [];
  if (type === el("character") && name.length === 1) return name[0];
  if (image.call(el("cl-typep"), object, type) === NIL)
    throw error`Can’t coerce ${printValue(object, { escape: false })} to type ${type}`;
  return object;
}

clMapping.defineFunction("cl-coerce", "object type", coerce);

clMapping.defineFunction("cl-map", "type function sequence &rest sequences", (image, type, map, first, others) => {
  const results = listOf(mapInParallel([first, ...others], lazyFunction(image, map)));
  return type !== NIL && coerce(image, results, type);
});

function equalp(a: Value, b: Value): boolean {
  for (; a !== b && a instanceof Cons; a = a.cdr, b = b.cdr) {
    checkpoint();
    if (!(b instanceof Cons && equalp(a.car, b.car))) return false;
  }
  if (a === b) return true;
  if (a instanceof SimpleString && b instanceof SimpleString) return sameText(stringCodes(a), stringCodes(b), true);
  if (isEmacsNumber(a) && isEmacsNumber(b)) return compareNumbers(a, b) === 0;
  return a instanceof GeneralVector && b instanceof GeneralVector
    ? equalp(listOf(a.items), listOf(b.items))
    : equal(a, b);
}

clMapping.defineFunction("cl-equalp", "a b", (_, a, b) => equalp(a, b));
