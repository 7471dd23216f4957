// The macros that choose between forms. Each builds its whole chain of `if`s in one step.
import { gensym, isList, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Character, Cons, errorOf, formItems, LispSymbol, programError } from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";

export const conditionals = new Section();

const OTHERWISE = symbol("otherwise");

function sequence(forms: readonly Value[]): Value {
  return forms.length === 1 ? forms[0] : lisp`(progn ${forms})`;
}

/** The form with all its values, but not at top level (CLHS 3.2.3.1.2). */
function belowTopLevel(form: Value): Value {
  return lisp`(the t ${form})`;
}

function valueOrElse(form: Value, otherwise: Value): Value {
  const value = gensym("VALUE");
  return lisp`(let ((${value} ${form})) (if ${value} ${value} ${otherwise}))`;
}

/** A test, and the form that gives the result if it holds. Without one, the result is the test's own value. */
type Branch = readonly [test: Value, result: Value | undefined];

/** The passes recur once for each `if` of a chain, so a longer one is laid flat, where it needs no stack. */
const longestChain = 256;

function firstOf(branches: readonly Branch[], otherwise: Value): Value {
  if (branches.length <= longestChain) {
    return branches.reduceRight(
      (rest: Value, [test, result]: Branch) =>
        result === undefined ? valueOrElse(test, rest) : lisp`(if ${test} ${result} ${rest})`,
      otherwise,
    );
  }
  const [done, value] = [gensym("DONE"), gensym("VALUE")];
  const exits = branches.map(([test, result]: Branch) =>
    result === undefined
      ? lisp`(let ((${value} ${test})) (if ${value} (return-from ${done} ${value})))`
      : lisp`(if ${test} (return-from ${done} ${result}))`,
  );
  return lisp`(block ${done} ${exits} ${otherwise})`;
}

function clauseParts(clause: Value): Value[] {
  if (clause instanceof Cons) return formItems(clause);
  throw programError`${clause} is not a clause; a clause is a list that is not empty.`;
}

conditionals.defineMacro("when", "test &body forms", (_, test, forms) => lisp`(if ${test} ${sequence(forms)} nil)`);
conditionals.defineMacro("unless", "test &body forms", (_, test, forms) => lisp`(if ${test} nil ${sequence(forms)})`);

conditionals.defineMacro("and", "&rest forms", (_, forms) => {
  if (forms.length < 2) return forms.length === 0 ? T : belowTopLevel(forms[0]);
  return forms.reduceRight((rest: Value, form: Value) => lisp`(if ${form} ${rest} nil)`);
});

conditionals.defineMacro("or", "&rest forms", (_, forms) => {
  if (forms.length < 2) return forms.length === 0 ? NIL : belowTopLevel(forms[0]);
  return firstOf(
    forms.slice(0, -1).map((form: Value) => [form, undefined]),
    forms[forms.length - 1],
  );
});

conditionals.defineMacro("cond", "&rest clauses", (_, clauses) => {
  const branches = clauses
    .map(clauseParts)
    .map(([test, ...forms]): Branch => [test, forms.length === 0 ? undefined : sequence(forms)]);
  const [lastTest, lastResult] = branches.at(-1) ?? [];
  const hasDefault = branches.length > 1 && lastTest === T && lastResult !== undefined;
  return hasDefault ? firstOf(branches.slice(0, -1), lastResult) : firstOf(branches, NIL);
});

/** How the heads of clauses select: by keys, as in `case`, or by a type, as in `typecase`. */
interface Selector {
  test(variable: LispSymbol, head: Value): Value;
  isDefault(head: Value): boolean;
  /** The type of the objects that some clause selects. */
  coveredType(heads: readonly Value[]): Value;
}

function keysOf(head: Value): Value[] {
  return isList(head) ? formItems(head) : [head];
}

function keyTest(variable: LispSymbol, key: Value): Value {
  const unique = key instanceof LispSymbol || key instanceof Character || typeof key === "number";
  return unique ? lisp`(eq ${variable} '${key})` : lisp`(eql ${variable} '${key})`;
}

const byKeys: Selector = {
  test(variable, head): Value {
    const tests = keysOf(head).map((key: Value) => keyTest(variable, key));
    return tests.length === 0
      ? NIL
      : firstOf(
          tests.slice(0, -1).map((test: Value) => [test, T]),
          tests[tests.length - 1],
        );
  },
  isDefault: (head) => head === T || head === OTHERWISE,
  coveredType: (heads) => lisp`(member ${[...new Set(heads.flatMap(keysOf))]})`,
};

const byType: Selector = {
  test: (variable, head) => lisp`(typep ${variable} '${head})`,
  isDefault: (head) => head === OTHERWISE,
  coveredType: (heads) => lisp`(or ${heads})`,
};

/** `unmatched` makes the form that runs when no clause is selected, from the key's variable and the covered type. */
function dispatch(
  selector: Selector,
  key: Value,
  clauses: readonly Value[],
  unmatched: (key: Value, type: Value) => Value,
): Value {
  const variable = gensym("KEY");
  const parts = clauses.map(clauseParts);
  const chain = firstOf(
    parts.map(([head, ...forms]: Value[]) => [selector.test(variable, head), sequence(forms)]),
    unmatched(variable, selector.coveredType(parts.map(([head]: Value[]) => head))),
  );
  return lisp`(let ((${variable} ${key})) ${chain})`;
}

for (const [name, selector] of [
  ["case", byKeys],
  ["typecase", byType],
] as const) {
  conditionals.defineMacro(name, "keyform &body clauses", (_, key, clauses) => {
    const index = clauses.findIndex((clause: Value) => clause instanceof Cons && selector.isDefault(clause.car));
    if (index < 0) return dispatch(selector, key, clauses, () => NIL);
    if (index < clauses.length - 1) throw programError`The default clause ${clauses[index]} must come last.`;
    return dispatch(
      selector,
      key,
      clauses.slice(0, index),
      () => lisp`(progn ${clauseParts(clauses[index]).slice(1)})`,
    );
  });

  conditionals.defineMacro(`e${name}`, "keyform &body clauses", (_, key, clauses) => {
    return dispatch(selector, key, clauses, (value, type) => lisp`(%no-clause ${value} '${type})`);
  });

  conditionals.defineMacro(`c${name}`, "keyplace &body clauses", (_, place, clauses) => {
    const [block, retry] = [gensym("DONE"), gensym("RETRY")];
    const attempt = dispatch(selector, place, clauses, (value, type) => {
      return lisp`(progn (setf ${place} (%replace-value '${place} ${value} '${type})) (go ${retry}))`;
    });
    return lisp`(block ${block} (tagbody ${retry} (return-from ${block} ${attempt})))`;
  });
}

conditionals.defineFunction("%no-clause", "key type", (_, key, type) => {
  throw errorOf("type-error", {
    datum: key,
    "expected-type": type,
  })`No clause is for ${key}, which is not of type ${type}.`;
});
