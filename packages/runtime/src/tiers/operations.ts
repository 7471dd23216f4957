// The instructions whose work is the same on both tiers, so that results and errors cannot differ.
import {
  arityError,
  checkKeywords,
  errorOf,
  findKeyword,
  LispSymbol,
  listItems,
  listOf,
  programError,
  stringText,
  symbol,
  typeError,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { ExitPoint } from "../image/exits.ts";
import type { Image } from "../image/image.ts";

/** Runs code that throws faults, on behalf of an instruction. */
function signalling<Result>(image: Image, action: () => Result): Result {
  try {
    return action();
  } catch (thrown: unknown) {
    return image.recover(thrown);
  }
}

export function wrongArgumentCount(image: Image, code: Code, count: number): never {
  return image.signal(arityError(code.name ?? symbol("lambda"), code.signature, count));
}

/** The values of a function's keyword parameters, in their order, from the arguments after the positional ones. */
export function keywordArguments(image: Image, code: Code, args: readonly Value[]): (Value | undefined)[] {
  const { signature } = code;
  signalling(image, () => checkKeywords(code.name ?? symbol("lambda"), signature, args, 0));
  return (signature.keys ?? []).map((key: LispSymbol) => findKeyword(key, args));
}

export function callWithLists(image: Image, callee: Value, lists: readonly Value[]): Value {
  const args = signalling(image, () => (lists.length === 1 ? listItems(lists[0]) : lists.flatMap(listItems)));
  return image.toFunction(callee)(...args);
}

export function saveValues(image: Image, first: Value): Value {
  return listOf(image.valuesOf(first));
}

export function restoreValues(image: Image, saved: Value): Value {
  return image.produce(listItems(saved));
}

/** `progv`. Returns what undoes the bindings. */
export function bindAll(image: Image, names: Value, values: Value): () => void {
  return signalling(image, () => {
    const supplied = listItems(values);
    return image.startBindings(
      listItems(names).map((name: Value, index: number): [LispSymbol, Value | undefined] => {
        if (!(name instanceof LispSymbol)) throw typeError(name, "symbol");
        return [name, supplied[index]];
      }),
    );
  });
}

export function throwTo(image: Image, tag: Value, first: Value): never {
  let catcher = image.catchers;
  while (catcher !== undefined && catcher.tag !== tag) catcher = catcher.outer;
  if (catcher === undefined) return image.signal(errorOf("control-error")`There is no catch for the tag ${tag}.`);
  catcher.values = image.valuesOf(first);
  throw catcher;
}

export function exitTo(image: Image, point: Value, first: Value): never {
  if (!(point instanceof ExitPoint && point.live)) {
    return image.signal(errorOf("control-error")`The block or tagbody that this exit leads to has already been left.`);
  }
  point.values = image.valuesOf(first);
  throw point;
}

/** Delivers the values that were sent to an exit point. Anything else that was thrown goes on its way. */
export function arrive(image: Image, point: ExitPoint, thrown: unknown): Value {
  if (thrown !== point) throw thrown;
  return image.produce(point.values);
}

export function failCheck(image: Image, value: Value, type: Value): never {
  return image.signal(typeError(value, type));
}

export function fail(image: Image, message: Value): never {
  return image.signal(programError`This form could not be compiled: ${stringText(message)}`);
}
