// Calls that walk a sequence with a literal function, as loops. The compiler moves the function into the loop, so that
// no closure is made, an exit from it is a jump, and each loop is translated for the kind of sequence that it meets.
import { type CallSite, isLiteralFunction } from "@situ-lisp/expander/internal";
import { gensym, isProperList, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, fromBoolean, SimpleVector } from "@situ-lisp/reader/internal";
import { literalValue } from "../support/forms.ts";
import { type ElementTest, literalOptions, literalTest, type Options } from "../support/literal-options.ts";
import { variants } from "../support/matching.ts";
import { Section } from "../support/section.ts";
import { defineShortCut } from "../support/short-cuts.ts";
import { quantifiers } from "./mapping.ts";
import { spanOf, VectorSpan } from "./span.ts";

export const loops = new Section();

/** Checks bounding indices, and gives the end: -1 for a list that is to be walked to wherever it ends. */
loops.defineFunction("%end-index", "sequence start end", (_, sequence, start, end) => {
  const span = spanOf(sequence, start, end);
  return end === NIL && !(span instanceof VectorSpan) ? -1 : span.start + span.length;
});

defineShortCut(loops, "%end-index", (sequence, start, end) => {
  if (!(sequence instanceof SimpleVector && typeof start === "number")) return undefined;
  const last = end === NIL ? sequence.length : end;
  return typeof last === "number" && start >= 0 && start <= last && last <= sequence.length ? last : undefined;
});

type Bounds = Options<"start" | "end">;

/** Is given the forms of an element and its index, and what makes the form that ends the walk with a value. */
type Step = (element: Value, index: Value, finish: (result: Value) => Value) => Value;

/** One loop for lists and vectors, so that the step is there only once. */
function walk(sequence: Value, bounds: Bounds, step: Step, otherwise: Value): Value {
  const [rest, isList, index, end, element, again, done] = [
    "REST",
    "LIST",
    "INDEX",
    "END",
    "ELEMENT",
    "AGAIN",
    "DONE",
  ].map(gensym);
  const { start = 0 } = bounds;
  const isBounded = bounds.start !== undefined || bounds.end !== undefined;
  const finish = (result: Value): Value => lisp`(return-from ${done} ${result})`;
  const endForm = isBounded
    ? lisp`(%end-index ${sequence} ${start} ${bounds.end ?? NIL})`
    : lisp`(if ${isList} -1 (length ${sequence}))`;
  const isListOver = bounds.end === undefined ? lisp`(endp ${rest})` : lisp`(if (= ${index} ${end}) t (endp ${rest}))`;
  return lisp`(let* ((${isList} (listp ${sequence}))
                     (${end} ${endForm})
                     (${rest} ${start === 0 ? sequence : lisp`(if ${isList} (nthcdr ${start} ${sequence}) ${sequence})`})
                     (${index} ${start}))
                (block ${done}
                  (tagbody
                    ${again}
                    (if (if ${isList} ${isListOver} (>= ${index} ${end})) ${finish(otherwise)})
                    (let ((${element} (if ${isList}
                                          (prog1 (car ${rest}) (setq ${rest} (cdr ${rest})))
                                          (if (arrayp ${rest}) (aref ${rest} ${index}) (elt ${rest} ${index})))))
                      ${step(element, index, finish)})
                    (setq ${index} (1+ ${index}))
                    (go ${again}))))`;
}

for (const { name, settledBy, otherwise } of quantifiers) {
  loops.defineTransform(name, "predicate sequence", (call, predicate, sequence) => {
    if (!isLiteralFunction(call, predicate)) return undefined;
    const result = gensym("RESULT");
    const step: Step = (element, _, finish) => {
      const settle = finish(name === "some" ? result : fromBoolean(!otherwise));
      return lisp`(let ((${result} (funcall ${predicate} ${element}))) (if ${result} ${settledBy ? [settle] : [NIL, settle]}))`;
    };
    return walk(sequence, {}, step, fromBoolean(otherwise));
  });
}

const searches: Readonly<Record<string, (sequence: Value, bounds: Bounds, matches: ElementTest) => Value>> = {
  find: (sequence, bounds, matches) =>
    walk(sequence, bounds, (element, _, finish) => lisp`(if ${matches(element)} ${finish(element)})`, NIL),
  position: (sequence, bounds, matches) =>
    walk(sequence, bounds, (element, index, finish) => lisp`(if ${matches(element)} ${finish(index)})`, NIL),
  count: (sequence, bounds, matches) => {
    const count = gensym("COUNT");
    const step: Step = (element) => lisp`(if ${matches(element)} (setq ${count} (1+ ${count})))`;
    return lisp`(let ((${count} 0)) ${walk(sequence, bounds, step, count)})`;
  },
};

/** In a constant list, `member` needs no test for the kind of sequence. */
function findInList(call: CallSite, item: Value, sequence: Value, operands: readonly Value[]): Value | undefined {
  const list = literalValue(sequence);
  const options = literalOptions(operands, ["key", "test"]);
  if (!(list instanceof Cons && isProperList(list)) || options === undefined) return undefined;
  if (operands.length > 0 && literalTest(call, "", item, options) === undefined) return undefined;
  return lisp`(car (member ${item} ${sequence} ${operands}))`;
}

for (const [name, search] of Object.entries(searches)) {
  for (const { suffix } of variants) {
    loops.defineTransform(`${name}${suffix}`, "subject sequence &rest options", (call, subject, sequence, operands) => {
      const inList = name === "find" && suffix === "" ? findInList(call, subject, sequence, operands) : undefined;
      const options = literalOptions(operands, ["key", "test", "start", "end"]);
      const matches = options && literalTest(call, suffix, subject, options);
      return inList ?? (matches && search(sequence, options, matches));
    });
  }
}

loops.defineTransform("map", "result-type function sequence", (call, type, mapped, sequence) => {
  if (!isLiteralFunction(call, mapped)) return undefined;
  const result = (element: Value): Value => lisp`(funcall ${mapped} ${element})`;
  if (literalValue(type) === NIL) return walk(sequence, {}, result, NIL);
  if (literalValue(type) !== symbol("list")) return undefined;
  const [head, last] = ["HEAD", "LAST"].map(gensym);
  const step: Step = (element) => lisp`(setq ${last} (funcall #'(setf cdr) (cons ${result(element)} nil) ${last}))`;
  return lisp`(let* ((${head} (cons nil nil)) (${last} ${head})) ${walk(sequence, {}, step, lisp`(cdr ${head})`)})`;
});

/** Without an initial value, the function might have to be called with no arguments too. */
loops.defineTransform("reduce", "function sequence &rest options", (call, combine, sequence, operands) => {
  const options = literalOptions(operands, ["initial-value", "key", "start", "end"]);
  const initial = options?.["initial-value"];
  if (options === undefined || initial === undefined || !isLiteralFunction(call, combine)) return undefined;
  const { key } = options;
  if (key !== undefined && !isLiteralFunction(call, key)) return undefined;
  const result = gensym("RESULT");
  const step: Step = (element) =>
    lisp`(setq ${result} (funcall ${combine} ${result} ${key === undefined ? element : lisp`(funcall ${key} ${element})`}))`;
  return lisp`(let ((${result} ${initial})) ${walk(sequence, options, step, result)})`;
});
