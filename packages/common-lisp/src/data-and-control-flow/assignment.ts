// The macros that change places. Subforms are evaluated from left to right, and only then is a place read (CLHS 5.1.3).
import type { Environment } from "@situ-lisp/expander";
import { gensym, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { formItems, LispSymbol, programError } from "@situ-lisp/reader/internal";
import { literalValue, nameIn } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import {
  type Binding,
  expanderOf,
  resolvePlace,
  type SetfExpansion,
  saveOperands,
  setfExpansion,
  withBindings,
  withStores,
} from "./places.ts";

export const assignment = new Section();

function pairsOf(operator: string, items: readonly Value[]): [place: Value, form: Value][] {
  if (items.length % 2 !== 0) throw programError`${symbol(operator)} has no value for ${items[items.length - 1]}.`;
  return Array.from({ length: items.length / 2 }, (_, index: number) => [items[2 * index], items[2 * index + 1]]);
}

/** Evaluates the bindings, and stores the values of `form` in the place. */
function storing({ stores, writer }: SetfExpansion, bindings: readonly Binding[], form: Value): Value {
  if (stores.length === 1) return withBindings([...bindings, [stores[0], form]], writer);
  return withBindings(bindings, withStores(stores, form, writer));
}

/** Whether it cannot matter that a setf function's new value is evaluated before its other arguments. */
function commutes(form: Value, args: readonly Value[], environment: Environment): boolean {
  const isInert = (each: Value): boolean =>
    literalValue(each) !== undefined || (each instanceof LispSymbol && environment.symbolMacro(each) === undefined);
  return literalValue(form) !== undefined || (isInert(form) && args.every(isInert));
}

function assign(written: Value, form: Value, environment: Environment): Value {
  const place = resolvePlace(written, environment);
  if (place instanceof LispSymbol) return lisp`(setq ${place} ${form})`;
  if (expanderOf(place, environment) === undefined && commutes(form, formItems(place.cdr), environment))
    return lisp`(funcall #'(setf ${place.car}) ${form} . ${place.cdr})`;
  const expansion = setfExpansion(place, environment);
  return storing(expansion, expansion.bindings, form);
}

assignment.defineMacro("setf", "&rest pairs", (environment, items) => {
  const pairs = pairsOf("setf", items);
  if (pairs.length === 1) return assign(items[0], items[1], environment);
  return lisp`(progn ${pairs.map(([place, form]) => lisp`(setf ${place} ${form})`)})`;
});

assignment.defineMacro("psetf", "&rest pairs", (environment, items) => {
  const pairs = pairsOf("psetf", items);
  const expansions = pairs.map(([place]) => setfExpansion(place, environment));
  return expansions.reduceRight(
    (body: Value, { bindings, stores }: SetfExpansion, index: number): Value => {
      const stored = withStores(stores, pairs[index][1], body);
      return bindings.length === 0 ? stored : withBindings(bindings, stored);
    },
    lisp`(progn ${expansions.map(({ writer }) => writer)} nil)`,
  );
});

assignment.defineMacro("psetq", "&rest pairs", (_, items) => {
  for (const [variable] of pairsOf("psetq", items)) nameIn(variable, "a variable");
  return lisp`(psetf ${items})`;
});

/** Gives each place the values of the next one, and the last place those of `last`. */
function shift(expansions: readonly SetfExpansion[], last: Value): Value {
  return expansions.reduceRight(
    (body: Value, { stores }: SetfExpansion, index: number) =>
      withStores(stores, expansions[index + 1]?.reader ?? last, body),
    lisp`(progn ${expansions.map(({ writer }) => writer)} nil)`,
  );
}

// The standard gives it one result, even if the first place has several values.
assignment.defineMacro("shiftf", "place value &rest more", (environment, first, second, more) => {
  const forms = [first, second, ...more];
  const expansions = forms.slice(0, -1).map((place: Value) => setfExpansion(place, environment));
  return withBindings(
    expansions.flatMap(({ bindings }) => bindings),
    lisp`(prog1 ${expansions[0].reader} ${shift(expansions, forms[forms.length - 1])})`,
  );
});

assignment.defineMacro("rotatef", "&rest places", (environment, written) => {
  if (written.length === 0) return NIL;
  const expansions = written.map((place: Value) => setfExpansion(place, environment));
  return withBindings(
    expansions.flatMap(({ bindings }) => bindings),
    shift(expansions, expansions[0].reader),
  );
});

/** Evaluates the forms that come `before` and `after` a place, and stores what `update` makes of its old value. */
export function modify(
  environment: Environment,
  before: readonly Value[],
  written: Value,
  after: readonly Value[],
  update: (old: Value, operands: Value[]) => Value,
): Value {
  const place = resolvePlace(written, environment);
  const [first, last] = [saveOperands(before), saveOperands(after)];
  const operands = [...first.operands, ...last.operands];
  if (place instanceof LispSymbol) {
    const bindings = [...first.bindings, ...last.bindings];
    const assigned = lisp`(setq ${place} ${update(place, operands)})`;
    return bindings.length === 0 ? assigned : withBindings(bindings, assigned);
  }
  const expansion = setfExpansion(place, environment);
  return storing(
    expansion,
    [...first.bindings, ...expansion.bindings, ...last.bindings],
    update(expansion.reader, operands),
  );
}

for (const [name, operator] of [
  ["incf", "+"],
  ["decf", "-"],
]) {
  assignment.defineMacro(name, "place &optional delta", (environment, place, delta = 1) => {
    return modify(environment, [], place, [delta], (old, operands) => lisp`(${symbol(operator)} ${old} ${operands})`);
  });
}

assignment.defineMacro("push", "item place", (environment, item, place) => {
  return modify(environment, [item], place, [], (old, operands) => lisp`(cons ${operands} ${old})`);
});

assignment.defineMacro("pushnew", "item place &rest keys", (environment, item, place, keys) => {
  return modify(
    environment,
    [item],
    place,
    keys,
    (old, [value, ...options]) => lisp`(adjoin ${value} ${old} ${options})`,
  );
});

assignment.defineMacro("pop", "place", (environment, place) => {
  const { bindings, stores, writer, reader } = setfExpansion(place, environment);
  const [list, item] = [gensym("LIST"), gensym("ITEM")];
  return withBindings(
    [...bindings, [list, reader], [item, lisp`(car ${list})`]],
    withStores(stores, lisp`(cdr ${list})`, writer),
    item,
  );
});

assignment.defineMacro("remf", "place indicator", (environment, place, indicator) => {
  const { bindings, stores, writer, reader } = setfExpansion(place, environment);
  const [key, plist, found] = [gensym("INDICATOR"), gensym("PLIST"), gensym("FOUND")];
  return withBindings(
    [...bindings, [key, indicator]],
    withStores(
      [plist, found],
      lisp`(%remove-property ${reader} ${key})`,
      lisp`(if ${found} ${withStores(stores, plist, writer)})`,
      found,
    ),
  );
});
