// The instructions whose work is the same on both tiers, so that results and errors cannot differ.
import {
  arityError,
  checkKeywords,
  errorOf,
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

/** `args` are the arguments after the positional ones. */
export function checkKeywordArguments(image: Image, code: Code, args: readonly Value[]): void {
  signalling(image, () => checkKeywords(code.name ?? symbol("lambda"), code.signature, args, 0));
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

/** Loads the exit point of a tag with the current values, and returns it to be thrown. */
export function prepareThrow(image: Image, tag: Value, first: Value): ExitPoint {
  let catcher = image.catchers;
  while (catcher !== undefined && catcher.tag !== tag) catcher = catcher.outer;
  if (catcher === undefined) return image.signal(errorOf("control-error")`There is no catch for the tag ${tag}.`);
  catcher.values = image.valuesOf(first);
  return catcher;
}

export function prepareExit(image: Image, point: Value, first: Value): ExitPoint {
  if (!(point instanceof ExitPoint && point.live)) {
    return image.signal(errorOf("control-error")`The block or tagbody that this exit leads to has already been left.`);
  }
  point.values = image.valuesOf(first);
  return point;
}

export function failCheck(image: Image, value: Value, type: Value): never {
  return image.signal(typeError(value, type));
}

/** The test may run Lisp code, while `the` is passing on several values. */
export function checkByDialect(image: Image, value: Value, type: Value): void {
  const values = image.valuesOf(value);
  if (signalling(image, () => image.dialect.hasDeclaredType?.(image, value, type)) === false)
    failCheck(image, value, type);
  image.produce(values);
}

export function fail(image: Image, message: Value): never {
  return image.signal(programError`This form could not be compiled: ${stringText(message)}`);
}
