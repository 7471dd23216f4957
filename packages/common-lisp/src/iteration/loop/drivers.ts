// The kinds of FOR clause (CLHS 6.1.2.1).
import { gensym, isNumber, lisp, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, startsWith } from "@situ-lisp/reader/internal";
import type { Assignment } from "../do.ts";
import { finishLoop, type LoopPlan, type Scope } from "./plan.ts";
import { numericStartOf, steppedType } from "./types.ts";

/** Clauses joined by AND make all their assignments in parallel, then all their tests, then all their updates. */
export interface Driver {
  /** Assignments for the first pass and for later ones. The variables may be patterns. */
  readonly first?: Assignment;
  readonly later?: Assignment;
  /** True when the iteration is over. */
  readonly test?: Value;
  /** Sets the user's variables from the driver's own. */
  readonly update?: Value;
}

/** A FOR clause, as far as its variable and type. */
interface Subject {
  readonly plan: LoopPlan;
  readonly scope: Scope;
  readonly pattern: Value;
  readonly type: Value;
}

const prepositions = {
  from: { role: "start", direction: undefined },
  upfrom: { role: "start", direction: "up" },
  downfrom: { role: "start", direction: "down" },
  to: { role: "limit", direction: undefined },
  upto: { role: "limit", direction: "up" },
  downto: { role: "limit", direction: "down" },
  below: { role: "limit", direction: "up" },
  above: { role: "limit", direction: "down" },
  by: { role: "step", direction: undefined },
} as const;

type Preposition = keyof typeof prepositions;

const prepositionNames = ["from", "upfrom", "downfrom", "to", "upto", "downto", "below", "above", "by"] as const;

function arithmetic({ plan, scope, pattern, type }: Subject, firstWord: Preposition): Driver {
  const { parser, definitions } = plan;
  if (!(pattern instanceof LispSymbol)) throw parser.error`A number cannot be destructured by ${pattern}.`;
  const variable = pattern === NIL ? gensym("INDEX") : pattern;
  const operands: { start?: Value; limit?: Value; step?: Value } = {};
  let direction: "up" | "down" | undefined;
  let exclusive = false;
  for (let word: Preposition | undefined = firstWord; word; word = parser.accept(...prepositionNames)) {
    const { role, direction: implied }: (typeof prepositions)[Preposition] = prepositions[word];
    if (operands[role] !== undefined) throw parser.error`The ${role} of the iteration is given twice.`;
    if (implied && direction && implied !== direction) throw parser.error`The iteration cannot go both up and down.`;
    direction ??= implied;
    exclusive ||= word === "below" || word === "above";
    const form = parser.form();
    if (role === "start") plan.bind(scope, variable, form, steppedType(definitions, type));
    operands[role] = role === "start" || isNumber(form) ? form : scope.hold(role.toUpperCase(), form);
  }
  const { start, limit, step = 1 } = operands;
  if (start === undefined) {
    if (direction === "down") throw parser.error`An iteration that goes down needs a start.`;
    plan.bind(scope, variable, numericStartOf(definitions, type).value, steppedType(definitions, type));
  }
  if (typeof step === "number" && step <= 0) throw parser.error`The step ${step} is not positive.`;
  const later: Assignment = [variable, lisp`(${symbol(direction === "down" ? "-" : "+")} ${variable} ${step})`];
  if (limit === undefined) return { later };
  if (step instanceof LispSymbol) {
    plan.prologue.push(lisp`(if (<= ${step} 0) (error 'type-error :datum ${step} :expected-type '(real (0))))`);
  }
  const comparison = (direction === "down" ? "<" : ">") + (exclusive ? "=" : "");
  return { later, test: lisp`(${symbol(comparison)} ${variable} ${limit})` };
}

function nextTail({ plan, scope }: Subject, tail: Value): Value {
  if (!plan.parser.accept("by")) return lisp`(cdr ${tail})`;
  const form = plan.parser.form();
  const [, name] = startsWith(form, symbol("function")) ? formItems(form) : [];
  if (name instanceof LispSymbol && name.standardIndex >= 0) return lisp`(${name} ${tail})`;
  return lisp`(funcall ${scope.hold("BY", form)} ${tail})`;
}

function elementsOf(subject: Subject, tail: Value, next: Value): Driver {
  const { plan, scope, pattern, type } = subject;
  plan.bindUnset(scope, pattern, type);
  // Taking the car is what refuses a dotted list.
  return { later: [tail, next], test: lisp`(null ${tail})`, update: plan.assign(pattern, lisp`(car ${tail})`) };
}

function inList(subject: Subject): Driver {
  const tail = subject.scope.hold("TAIL", subject.plan.parser.form());
  return elementsOf(subject, tail, nextTail(subject, tail));
}

function onList(subject: Subject): Driver {
  const { plan, scope, pattern, type } = subject;
  const list = plan.parser.form();
  if (pattern instanceof LispSymbol && pattern !== NIL) {
    // The variable ends as the atom after the last cons, whatever type it was given.
    plan.bind(scope, pattern, list, T);
    return { later: [pattern, nextTail(subject, pattern)], test: lisp`(atom ${pattern})` };
  }
  const tail = scope.hold("TAIL", list);
  plan.bindUnset(scope, pattern, type);
  return { later: [tail, nextTail(subject, tail)], test: lisp`(atom ${tail})`, update: plan.assign(pattern, tail) };
}

function equalsThen({ plan, scope, pattern, type }: Subject): Driver {
  const first: Assignment = [pattern, plan.parser.form()];
  plan.bindUnset(scope, pattern, type);
  return { first, later: plan.parser.accept("then") ? [pattern, plan.parser.form()] : first };
}

function across({ plan, scope, pattern, type }: Subject): Driver {
  const vector = scope.hold("VECTOR", plan.parser.form());
  const [index, length] = [scope.hold("INDEX", 0), scope.hold("LENGTH", 0)];
  plan.bindUnset(scope, pattern, type);
  return {
    first: [length, lisp`(length ${vector})`],
    later: [index, lisp`(+ ${index} 1)`],
    test: lisp`(>= ${index} ${length})`,
    update: plan.assign(pattern, lisp`(aref ${vector} ${index})`),
  };
}

function hashTable({ plan, scope, pattern, type }: Subject, overKeys: boolean): Driver {
  const { parser } = plan;
  parser.expect("in", "of");
  const table = scope.hold("TABLE", lisp`(%as-hash-table ${parser.form()})`);
  const entry = scope.hold("ENTRY", -1);
  const [key, value] = [lisp`(%entry-key ${table} ${entry})`, lisp`(%entry-value ${table} ${entry})`];
  plan.bindUnset(scope, pattern, type);
  const stores = [plan.assign(pattern, overKeys ? key : value)];
  if (parser.accept("using")) {
    const using = parser.form();
    const wanted = overKeys ? "HASH-VALUE" : "HASH-KEY";
    const [word, other, ...extra] = using instanceof Cons ? formItems(using) : [];
    if (!(word instanceof LispSymbol && word.name === wanted && other !== undefined && extra.length === 0)) {
      throw parser.error`USING must be followed by (${wanted} variable).`;
    }
    plan.bindUnset(scope, other, T);
    stores.push(plan.assign(other, overKeys ? value : key));
  }
  return {
    update: lisp`(if (setq ${entry} (%next-entry ${table} ${entry})) (progn ${stores}) ${finishLoop()})`,
  };
}

function packageSymbols(subject: Subject, kinds: Value): Driver {
  const { parser } = subject.plan;
  const designator = parser.accept("in", "of") ? parser.form() : symbol("*package*");
  const tail = subject.scope.hold("SYMBOLS", lisp`(%package-symbols (list ${designator}) '${kinds})`);
  return elementsOf(subject, tail, lisp`(cdr ${tail})`);
}

function being(subject: Subject): Driver {
  const { parser } = subject.plan;
  parser.expect("each", "the");
  if (parser.accept("hash-key", "hash-keys")) return hashTable(subject, true);
  if (parser.accept("hash-value", "hash-values")) return hashTable(subject, false);
  if (parser.accept("symbol", "symbols")) return packageSymbols(subject, lisp`(:internal :external :inherited)`);
  if (parser.accept("present-symbol", "present-symbols")) return packageSymbols(subject, lisp`(:internal :external)`);
  if (parser.accept("external-symbol", "external-symbols")) return packageSymbols(subject, lisp`(:external)`);
  throw parser.error`BEING iterates over HASH-KEYS, HASH-VALUES, SYMBOLS, PRESENT-SYMBOLS or EXTERNAL-SYMBOLS.`;
}

const drivers = { in: inList, on: onList, "=": equalsThen, across, being } as const;

/** Parses what follows FOR or AND. */
export function parseDriver(plan: LoopPlan, scope: Scope): Driver {
  const { parser } = plan;
  const subject: Subject = { plan, scope, pattern: parser.form(), type: parser.optionalType() ?? T };
  const word = parser.expect("in", "on", "=", "across", "being", ...prepositionNames);
  const isDriver = (name: string): name is keyof typeof drivers => Object.hasOwn(drivers, name);
  return isDriver(word) ? drivers[word](subject) : arithmetic(subject, word);
}
