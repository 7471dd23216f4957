// The shape of `handler-case` and `restart-case`, whose clauses need no closures and no exit points. A function runs
// the body and gives two values: a clause's index and its datum; T and the body's one value; or NIL and a list of
// the body's values.
import { gensym, lisp, listOf, NIL, T, type Value } from "@situ-lisp/reader";
import { type Image, pending, type Result } from "@situ-lisp/runtime/internal";
import { asFunction } from "../support/arguments.ts";

/** The body of a form, to be run by an exiting function: it may return `pending`. */
export function markedBody(thunk: Value): () => Value {
  const body = asFunction(thunk);
  return (): Value => body.call(true);
}

/** For an exiting function that gives just what its body has, of which `first` is the first value. */
export function bodyResult(image: Image, first: Value): Result {
  return first === pending || image.valueCount === 1 ? first : image.valuesOf(first);
}

/** For a body that has just returned `first`. An exit goes on its way. */
export function normalOutcome(image: Image, first: Value): Result {
  if (first === pending) return pending;
  return image.valueCount === 1 ? [T, first] : [NIL, listOf(image.valuesOf(first))];
}

/** Each clause is given the form of its datum, and `normally` a form that gives the body's values. */
export function branchOnOutcome(
  call: Value,
  clauses: readonly ((datum: Value) => Value)[],
  normally: (values: Value) => Value = (values: Value) => values,
): Value {
  const [index, datum] = [gensym("INDEX"), gensym("DATUM")];
  const branches = clauses.reduceRight(
    (rest: Value, clause, position: number) => lisp`(if (eq ${index} ${position}) ${clause(datum)} ${rest})`,
    normally(lisp`(if ${index} ${datum} (values-list ${datum}))`),
  );
  return lisp`(multiple-value-bind (${index} ${datum}) ${call} ${branches})`;
}
