// The clauses `for`, `with` and `repeat`.
import { gensym, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { error } from "../../support/errors.ts";
import { literalValue, quotedName } from "../../support/forms.ts";
import { el, elisp } from "../../support/symbols.ts";
import { type LoopPlan, patternParts } from "./plan.ts";

type Assignment = readonly [pattern: Value, form: Value];

/** The `for` clauses that `and` joins, which bind, assign and step in parallel. */
class Group {
  readonly bindings: Value[] = [];
  readonly references: Value[] = [];
  readonly tests: Value[] = [];
  /** Made once the tests have passed. */
  readonly assignments: Assignment[] = [];
  readonly steps: Assignment[] = [];
  /** The clauses with `=`. How they step depends on all the others. */
  readonly equations: { readonly pattern: Value; readonly first: Value; readonly later: Value | undefined }[] = [];

  constructor(readonly plan: LoopPlan) {}

  hold(name: string, form: Value): Value {
    const variable = gensym(name);
    this.bindings.push(elisp`(${variable} ${form})`);
    return variable;
  }

  /** A form that gives the same value on every turn. */
  fixed(form: Value): Value {
    return literalValue(form) === undefined ? this.hold("limit", form) : form;
  }

  /** Gives a pattern the value of `form` on each turn, or makes its variables names for that place. */
  provide(pattern: Value, form: Value, byReference: boolean = false): void {
    const parts = patternParts(pattern, form);
    if (byReference) this.references.push(...parts.map((part) => elisp`(${part})`));
    else {
      this.bindings.push(...parts.map(([variable]) => variable));
      this.assignments.push([pattern, form]);
    }
  }
}

function assignInParallel(assignments: readonly Assignment[]): Value {
  const held = assignments.map(([pattern, form]) => ({ pattern, form, holder: gensym("value") }));
  return elisp`(let (${held.map(({ holder, form }) => elisp`(${holder} ${form})`)})
                 (setq ${held.flatMap(({ pattern, holder }) => patternParts(pattern, holder).flat())}))`;
}

const starts = ["from", "upfrom", "downfrom"];
const limits = ["to", "upto", "downto", "above", "below"];

function arithmetic(group: Group, written: Value): void {
  const { plan } = group;
  const variable = written === NIL ? gensym("index") : written;
  const startWord = plan.accept(...starts);
  group.bindings.push(elisp`(${variable} ${startWord === undefined ? 0 : plan.next()})`);
  const limitWord = plan.accept(...limits);
  const limit = limitWord === undefined ? undefined : group.fixed(plan.next());
  const step = plan.accept("by") ? group.fixed(plan.next()) : 1;
  const isDown = startWord === "downfrom" || limitWord === "downto" || limitWord === "above";
  if (isDown && startWord === undefined) throw error`Must specify ‘from’ value for downward cl-loop`;
  if (typeof step === "number" && step <= 0) throw error`Loop ‘by’ value is not positive: ${step}`;
  const comparison = (isDown ? ">" : "<") + (limitWord === "above" || limitWord === "below" ? "" : "=");
  if (limit !== undefined) group.tests.push(elisp`(${el(comparison)} ${variable} ${limit})`);
  group.steps.push([variable, elisp`(${el(isDown ? "-" : "+")} ${variable} ${step})`]);
}

/** Walks down a list in the variable `tail`. */
function walk(group: Group, tail: Value): Value {
  const stepper = group.plan.accept("by") ? group.plan.next() : elisp`#'cdr`;
  const name = quotedName(stepper);
  group.tests.push(elisp`(consp ${tail})`);
  group.steps.push([
    tail,
    name === undefined ? elisp`(funcall ${group.fixed(stepper)} ${tail})` : elisp`(${name} ${tail})`,
  ]);
  return tail;
}

function onList(group: Group, pattern: Value): void {
  const list = group.plan.next();
  if (pattern instanceof Cons || pattern === NIL) group.provide(pattern, walk(group, group.hold("tail", list)));
  else {
    group.bindings.push(elisp`(${pattern} ${list})`);
    walk(group, pattern);
  }
}

function equalsThen(group: Group, pattern: Value): void {
  const { plan } = group;
  const first = plan.next();
  group.equations.push({ pattern, first, later: plan.accept("then") ? plan.next() : undefined });
}

/** On a later turn, the form sees the values that the group's other variables had on the turn before. */
function solveEquations(group: Group): void {
  const { plan } = group;
  const stepsBefore = group.steps.some(([variable]) => variable instanceof LispSymbol && variable.home !== undefined);
  for (const { pattern, first, later } of group.equations) {
    const upcoming = stepsBefore ? group.hold("next", NIL) : later;
    group.provide(pattern, upcoming === undefined ? first : elisp`(if ${plan.isFirstTurn()} ${first} ${upcoming})`);
    if (stepsBefore) group.steps.push([upcoming ?? NIL, later ?? first]);
  }
}

/** Counts through the indexes of a sequence, in `variable` if there is one. */
function indexInto(group: Group, sequence: Value, variable: Value | undefined): Value {
  const index = variable ?? gensym("index");
  group.bindings.push(elisp`(${index} 0)`);
  group.tests.push(elisp`(< ${index} (length ${sequence}))`);
  group.steps.push([index, elisp`(1+ ${index})`]);
  return index;
}

/** The variable in `using (word variable)`, if that comes next. */
function usingVariable(plan: LoopPlan, word: string): Value | undefined {
  if (!plan.accept("using")) return undefined;
  const [head, variable, ...extra] = formItems(plan.next());
  if (variable === undefined || extra.length > 0 || ![el(word), el(`${word}s`)].some((each: Value) => each === head))
    throw error`Bad ‘using’ clause`;
  return variable;
}

function elements(group: Group, pattern: Value): void {
  const { plan } = group;
  const preposition = plan.accept("in", "of", "in-ref", "of-ref");
  if (preposition === undefined) throw error`Expected ‘of’`;
  const byReference = preposition.endsWith("-ref");
  // A list is copied to a vector, so that no element costs a walk from the start.
  const form = plan.next();
  const sequence = group.hold("sequence", byReference ? form : elisp`(vconcat ${form})`);
  group.provide(
    pattern,
    elisp`(elt ${sequence} ${indexInto(group, sequence, usingVariable(plan, "index"))})`,
    byReference,
  );
}

/** Goes over the pairs that a mapping function, such as `maphash`, gives the function that it calls. */
function pairs(
  group: Group,
  pattern: Value,
  overFirst: boolean,
  otherWord: string,
  mapWith: (visit: Value) => Value,
): void {
  const [entries, key, value] = [gensym("entries"), gensym("key"), gensym("value")];
  const visit = elisp`(lambda (${key} &optional ${value}) (push (cons ${key} ${value}) ${entries}))`;
  const tail = group.hold("entries", elisp`(let (${entries}) ${mapWith(visit)} (nreverse ${entries}))`);
  const other = usingVariable(group.plan, otherWord) ?? NIL;
  group.provide(overFirst ? new Cons(pattern, other) : new Cons(other, pattern), elisp`(car ${walk(group, tail)})`);
}

function source(plan: LoopPlan, otherwise?: Value): Value {
  if (plan.accept("in", "of")) return plan.next();
  if (otherwise === undefined) throw error`Expected ‘of’`;
  return otherwise;
}

/** The options of a clause over a text, in any order. */
function textOptions(plan: LoopPlan): Readonly<Record<string, Value>> {
  const given: Record<string, Value> = { of: NIL, from: NIL, to: NIL, property: NIL };
  for (
    let word = plan.accept("in", ...Object.keys(given));
    word !== undefined;
    word = plan.accept("in", ...Object.keys(given))
  )
    given[word === "in" ? "of" : word] = plan.next();
  return given;
}

function being(group: Group, pattern: Value): void {
  const { plan } = group;
  plan.accept("the", "each");
  const kind = plan
    .peek()
    ?.replace(/s$/, "")
    .replace(/^(present|external)-/, "");
  const word = plan.next();
  const over = (list: Value): void => group.provide(pattern, elisp`(car ${walk(group, group.hold("tail", list))})`);
  if (kind === "element") elements(group, pattern);
  else if (kind === "hash-key" || kind === "hash-value")
    pairs(
      group,
      pattern,
      kind === "hash-key",
      kind === "hash-key" ? "hash-value" : "hash-key",
      (visit) => elisp`(maphash ${visit} ${source(plan)})`,
    );
  else if (kind === "key-code" || kind === "key-binding")
    pairs(
      group,
      pattern,
      kind === "key-code",
      kind === "key-code" ? "key-binding" : "key-code",
      (visit) => elisp`(map-keymap ${visit} ${source(plan)})`,
    );
  else if (kind === "key-seq")
    pairs(group, pattern, true, "key-binding", (visit) => elisp`(%map-key-sequences ${visit} ${source(plan)})`);
  else if (kind === "symbol")
    pairs(group, pattern, true, "", (visit) => elisp`(mapatoms ${visit} ${source(plan, NIL)})`);
  else if (kind === "buffer" || kind === "frame") over(elisp`(${el(`${kind}-list`)})`);
  else if (kind === "window") over(elisp`(window-list ${source(plan, NIL)})`);
  else if (kind === "overlay" || kind === "extent") {
    const { of, from, to } = textOptions(plan);
    over(
      elisp`(with-current-buffer (or ${of} (current-buffer)) (overlays-in (or ${from} (point-min)) (or ${to} (point-max))))`,
    );
  } else if (kind === "interval") {
    const { of, from, to, property } = textOptions(plan);
    over(elisp`(%text-intervals ${of} ${property} ${from} ${to})`);
  } else throw error`Expected something for cl-loop to go over, found ${word}`;
}

function parseDriver(group: Group): void {
  const { plan } = group;
  const pattern = plan.next();
  const word = plan.accept("in", "in-ref", "on", "=", "across", "across-ref", "being", "the", "each");
  if (word === "in" || word === "in-ref")
    group.provide(pattern, elisp`(car ${walk(group, group.hold("tail", plan.next()))})`, word === "in-ref");
  else if (word === "on") onList(group, pattern);
  else if (word === "=") equalsThen(group, pattern);
  else if (word === "being" || word === "the" || word === "each") being(group, pattern);
  else if (word !== undefined) {
    const array = group.hold("array", plan.next());
    group.provide(pattern, elisp`(aref ${array} ${indexInto(group, array, undefined)})`, word === "across-ref");
  } else if ([...starts, ...limits, "by"].includes(plan.peek() ?? "")) arithmetic(group, pattern);
  else if (plan.peek()?.startsWith("hash-")) being(group, pattern);
  else throw error`Expected a ‘for’ preposition, found ${plan.next()}`;
}

export function parseFor(plan: LoopPlan): void {
  const group = new Group(plan);
  do {
    plan.accept("for", "as");
    parseDriver(group);
  } while (plan.accept("and"));
  solveEquations(group);
  plan.bind(group.bindings);
  if (group.references.length > 0) plan.wrappers.push([el("cl-symbol-macrolet"), elisp`(${group.references})`]);
  for (const test of group.tests) plan.finishUnless(test);
  plan.add(assignInParallel(group.assignments));
  plan.steps.push(assignInParallel(group.steps));
}

export function parseWith(plan: LoopPlan): void {
  const entries: { pattern: Value; form: Value; holder: Value }[] = [];
  do entries.push({ pattern: plan.next(), form: plan.accept("=") ? plan.next() : NIL, holder: gensym("value") });
  while (plan.accept("and"));
  plan.bind(entries.map(({ holder, form }) => elisp`(${holder} ${form})`));
  plan.bind(entries.flatMap(({ pattern, holder }) => patternParts(pattern, holder).map((part) => elisp`(${part})`)));
}

export function parseRepeat(plan: LoopPlan): void {
  const remaining = gensym("remaining");
  plan.bind([elisp`(${remaining} ${plan.next()})`]);
  plan.finishUnless(elisp`(>= ${remaining} 1)`);
  plan.add(elisp`(setq ${remaining} (1- ${remaining}))`);
}
