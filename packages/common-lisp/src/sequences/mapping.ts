// Applying a function along sequences: `map`, `map-into`, `reduce` and the quantifiers.

import { isLiteralFunction } from "@situ-lisp/expander/internal";
import { Cons, gensym, isTrue, LispArray, type LispFunction, lisp, NIL, type Value } from "@situ-lisp/reader/internal";
import { functionToRepeat } from "@situ-lisp/runtime/internal";
import { hasFillPointer } from "../arrays/fill-pointers.ts";
import { asList } from "../support/arguments.ts";
import { keyFunction } from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { sequenceOfType } from "./result-types.ts";
import { asSequence, type Sequence, spanOf } from "./span.ts";

export const mapping = new Section();

/**
 * Calls a function on successive elements, until a sequence runs out or `isLast` accepts a result, which is then
 * returned. Lists are not measured first, so all but one may be circular.
 */
function callAlong(
  apply: LispFunction,
  sequences: readonly Value[],
  isLast: (result: Value) => boolean,
): Value | undefined {
  let result: Value = NIL;
  if (sequences.length === 1) {
    const visit = (element: Value): boolean => {
      result = apply(element);
      return isLast(result);
    };
    return spanOf(sequences[0]).search(visit, false) < 0 ? undefined : result;
  }
  const rests: Sequence[] = sequences.map(asSequence);
  const args: Value[] = [...sequences];
  for (let position = 0; ; position++) {
    for (let index = 0; index < rests.length; index++) {
      const rest = rests[index];
      if (rest instanceof Cons) {
        args[index] = rest.car;
        rests[index] = asList(rest.cdr);
      } else if (rest instanceof LispArray && position < rest.length) args[index] = rest.get(position);
      else return undefined;
    }
    result = apply(...args);
    if (isLast(result)) return result;
  }
}

mapping.defineFunction(
  "map",
  "result-type function sequence &rest sequences",
  (image, type, designator, first, others) => {
    const results: Value[] = [];
    callAlong(image.toFunction(designator), [first, ...others], (result: Value): boolean => {
      if (type !== NIL) results.push(result);
      return false;
    });
    return type === NIL ? NIL : sequenceOfType(image, type, results);
  },
);

mapping.defineFunction("map-into", "result function &rest sequences", (image, argument, designator, sequences) => {
  const target = asSequence(argument);
  const apply = image.toFunction(designator);
  const room = target instanceof LispArray ? target.size : spanOf(target).length;
  let tail: Value = target;
  let count = 0;
  const store = (result: Value): boolean => {
    if (target instanceof LispArray) target.set(count, result);
    else if (tail instanceof Cons) {
      tail.car = result;
      tail = tail.cdr;
    }
    return ++count === room;
  };
  if (room > 0) callAlong(apply, sequences, store);
  else sequences.forEach(asSequence);
  if (hasFillPointer(target)) target.fillPointer = count;
  return target;
});

mapping.defineFunction(
  "reduce",
  "function sequence &key key from-end start end initial-value",
  (image, designator, sequence, keys) => {
    const combine = functionToRepeat(image, designator, 2);
    const key = keyFunction(image, keys.key);
    const fromEnd = isTrue(keys.fromEnd);
    let result = keys.initialValue;
    spanOf(sequence, keys.start, keys.end).search((element: Value): boolean => {
      const next = key(element);
      if (result === undefined) result = next;
      else result = fromEnd ? combine(next, result) : combine(result, next);
      return false;
    }, fromEnd);
    return result ?? image.toFunction(designator)();
  },
);

interface Quantifier {
  readonly name: string;
  /** The truth of the predicate's result that settles the answer. */
  readonly settledBy: boolean;
  /** The answer when no element settles it. Otherwise it is the opposite, or for `some` the predicate's result. */
  readonly otherwise: boolean;
}

const quantifiers: readonly Quantifier[] = [
  { name: "some", settledBy: true, otherwise: false },
  { name: "every", settledBy: false, otherwise: true },
  { name: "notany", settledBy: true, otherwise: true },
  { name: "notevery", settledBy: false, otherwise: false },
];

/** One loop for lists and vectors, so that the predicate is called in one place and the compiler can move it there. */
function quantifierLoop({ name, settledBy, otherwise }: Quantifier, predicate: Value, sequence: Value): Value {
  const [rest, index, end, result, again, done] = ["REST", "INDEX", "END", "RESULT", "AGAIN", "DONE"].map(gensym);
  const settle = lisp`(return-from ${done} ${name === "some" ? result : !otherwise})`;
  return lisp`(let* ((${rest} ${sequence})
                     (${index} 0)
                     (${end} (if (listp ${rest}) -1 (length ${rest}))))
                (block ${done}
                  (tagbody
                    ${again}
                    (if (if (< ${end} 0) (endp ${rest}) (>= ${index} ${end})) (return-from ${done} ${otherwise}))
                    (let ((${result} (funcall ${predicate} (if (< ${end} 0) (car ${rest}) (aref ${rest} ${index})))))
                      (if ${result} ${settledBy ? [settle] : [NIL, settle]}))
                    (if (< ${end} 0) (setq ${rest} (cdr ${rest})) (setq ${index} (1+ ${index})))
                    (go ${again}))))`;
}

for (const quantifier of quantifiers) {
  const { name, settledBy, otherwise } = quantifier;
  mapping.defineFunction(name, "predicate sequence &rest sequences", (image, designator, first, others) => {
    const settling = callAlong(
      image.toFunction(designator),
      [first, ...others],
      (result) => (result !== NIL) === settledBy,
    );
    if (settling === undefined) return otherwise;
    return name === "some" ? settling : !otherwise;
  });
  mapping.defineTransform(name, "predicate sequence", (call, predicate, sequence) => {
    return isLiteralFunction(call, predicate) ? quantifierLoop(quantifier, predicate, sequence) : undefined;
  });
}
