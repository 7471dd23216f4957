// The instructions whose work is the same on both tiers, so that results and errors cannot differ.
import { type LispFunction, listItems, NIL, stringText, symbol, type Value } from "@situ-lisp/reader";
import {
  arityError,
  Cons,
  checkKeywords,
  errorOf,
  LispSymbol,
  programError,
  typeError,
} from "@situ-lisp/reader/internal";
import type { Code } from "../bytecode/code.ts";
import { ExitPoint } from "../image/exits.ts";
import type { Image } from "../image/image.ts";

export function wrongArgumentCount(image: Image, code: Code, count: number): never {
  return image.signal(arityError(code.name ?? symbol("lambda"), code.signature, count));
}

/** `args` are the arguments after the positional ones. */
export function checkKeywordArguments(image: Image, code: Code, args: readonly Value[]): void {
  image.signalling(() => checkKeywords(code.name ?? symbol("lambda"), code.signature, args, 0));
}

export function spreadLists(image: Image, ...lists: readonly Value[]): Value[] {
  try {
    const items = lists.length === 0 ? [] : listItems(lists[0]);
    for (let index = 1; index < lists.length; index++) for (const item of listItems(lists[index])) items.push(item);
    return items;
  } catch (thrown: unknown) {
    return image.recover(thrown);
  }
}

export function saveValues({ valueCount, valueBuffer }: Image, first: Value): Value {
  let saved: Value = NIL;
  for (let index = valueCount - 1; index > 0; index--) saved = new Cons(valueBuffer[index], saved);
  return valueCount === 0 ? NIL : new Cons(first, saved);
}

export function restoreValues(image: Image, saved: Value): Value {
  if (!(saved instanceof Cons && saved.cdr === NIL)) return image.produce(listItems(saved));
  image.valueCount = 1;
  return saved.car;
}

/** `progv`. Returns what undoes the bindings. */
export function bindAll(image: Image, names: Value, values: Value): LispFunction {
  return image.signalling(() => {
    const supplied = listItems(values);
    const unbind = image.startBindings(
      listItems(names).map((name: Value, index: number): [LispSymbol, Value | undefined] => {
        if (!(name instanceof LispSymbol)) throw typeError(name, "symbol");
        return [name, supplied[index]];
      }),
    );
    return (): Value => {
      unbind();
      return NIL;
    };
  });
}

/** Produces the values that an exit has brought, and lets go of them. */
export function arrive(image: Image, point: ExitPoint): Value {
  const { first, values } = point;
  point.first = NIL;
  point.values = undefined;
  image.tailCalls = point.tailCalls;
  image.valueCount = 1;
  return values === undefined ? first : image.produce(values);
}

function loadValues(image: Image, point: ExitPoint, first: Value): ExitPoint {
  point.first = first;
  point.values = image.valueCount === 1 ? undefined : image.valuesOf(first);
  return point;
}

/** Loads the exit point of a tag with the current values, and returns it. */
export function prepareThrow(image: Image, tag: Value, first: Value): ExitPoint {
  const catcher = image.catches.find(tag);
  if (catcher === undefined) return image.signal(errorOf("control-error")`There is no catch for the tag ${tag}.`);
  return loadValues(image, catcher, first);
}

export function prepareExit(image: Image, point: Value, first: Value): ExitPoint {
  if (!(point instanceof ExitPoint && point.live)) {
    return image.signal(errorOf("control-error")`The block or tagbody that this exit leads to has already been left.`);
  }
  return loadValues(image, point, first);
}

export function failCheck(image: Image, value: Value, type: Value): never {
  return image.signal(typeError(value, type));
}

/** The check of a type that only the dialect can test. That may run Lisp code, while `the` is passing on several values. */
export function checkByDialect(image: Image, type: Value): (value: Value) => void {
  const test = image.dialect.declaredTypeTest?.(image, type) ?? ((): boolean => true);
  return (value: Value): void => {
    const values = image.valueCount === 1 ? undefined : image.valuesOf(value);
    if (!image.signalling(() => test(value))) failCheck(image, value, type);
    if (values === undefined) image.valueCount = 1;
    else image.produce(values);
  };
}

export function fail(image: Image, message: Value): never {
  return image.signal(programError`This form could not be compiled: ${stringText(message)}`);
}
