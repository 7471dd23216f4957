// The clauses that accumulate a value (CLHS 6.1.3).
import { gensym, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Accumulator, AccumulatorKind, LoopPlan } from "./plan.ts";
import { numericStartOf } from "./types.ts";

interface Accumulation {
  readonly kind: AccumulatorKind;
  add(accumulator: Accumulator, form: Value): Value;
}

const collect: Accumulation = {
  kind: "list",
  add({ state: tail }, form) {
    const cell = gensym("CELL");
    return lisp`(let ((${cell} (cons ${form} nil))) (rplacd ${tail} ${cell}) (setq ${tail} ${cell}))`;
  },
};

const nconc: Accumulation = {
  kind: "list",
  add: ({ state: tail }, form) => lisp`(setq ${tail} (last (rplacd ${tail} ${form})))`,
};

const append: Accumulation = {
  kind: "list",
  add: (accumulator, form) => nconc.add(accumulator, lisp`(copy-list ${form})`),
};

const sum: Accumulation = {
  kind: "sum",
  add: ({ variable }, form) => lisp`(setq ${variable} (+ ${variable} ${form}))`,
};

const count: Accumulation = {
  kind: "sum",
  add: (accumulator, form) => lisp`(if ${form} ${sum.add(accumulator, 1)})`,
};

function extremum(beats: string): Accumulation {
  return {
    kind: "extremum",
    add({ variable, state: hasValue }, form) {
      const value = gensym("VALUE");
      return lisp`(let ((${value} ${form}))
                    (if (if ${hasValue} (${symbol(beats)} ${value} ${variable}) t)
                        (setq ${hasValue} t ${variable} ${value})))`;
    },
  };
}

export const accumulations: ReadonlyMap<string, Accumulation> = new Map(
  Object.entries({
    collect,
    collecting: collect,
    append,
    appending: append,
    nconc,
    nconcing: nconc,
    sum,
    summing: sum,
    count,
    counting: count,
    maximize: extremum(">"),
    maximizing: extremum(">"),
    minimize: extremum("<"),
    minimizing: extremum("<"),
  }),
);

function makeAccumulator(plan: LoopPlan, kind: AccumulatorKind, into: LispSymbol, type: Value): Accumulator {
  const scope = plan.accumulatorScope;
  if (kind === "list") {
    const head = plan.openScope().hold("HEAD", lisp`(cons nil nil)`);
    if (into !== NIL) plan.bind(scope, into, NIL, T);
    return { kind, variable: head, state: scope.hold("TAIL", head) };
  }
  const variable = into === NIL ? gensym("RESULT") : into;
  const start = numericStartOf(plan.definitions, type);
  plan.bind(scope, variable, start.value, start.type);
  return { kind, variable, state: kind === "extremum" ? scope.hold("HAS-VALUE", NIL) : NIL };
}

/** Parses what follows the clause's form, and returns the code that accumulates it. */
export function parseAccumulation(plan: LoopPlan, { kind, add }: Accumulation, form: Value): Value {
  const { parser } = plan;
  const into = parser.accept("into") ? parser.form() : NIL;
  if (!(into instanceof LispSymbol)) throw parser.error`${into} is not a variable.`;
  const type = (kind === "list" ? undefined : parser.optionalType()) ?? T;
  const accumulator = plan.accumulators.get(into) ?? makeAccumulator(plan, kind, into, type);
  if (accumulator.kind !== kind) throw parser.error`An earlier clause accumulates another kind of value in that place.`;
  plan.accumulators.set(into, accumulator);
  const value = kind === "list" ? lisp`(cdr ${accumulator.variable})` : accumulator.variable;
  if (into === NIL) {
    if (plan.result?.source === "test") throw parser.error`ALWAYS, NEVER or THEREIS already gives this loop's value.`;
    plan.result = { source: "accumulation", form: value };
  }
  const step = add(accumulator, form);
  return kind === "list" && into !== NIL ? lisp`(progn ${step} (setq ${into} ${value}))` : step;
}
