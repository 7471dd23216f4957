// The macros that store into places.
import type { Environment } from "@situ-lisp/expander";
import { gensym, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { signal } from "../support/errors.ts";
import { onceOnly } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { type OpenPlace, withCopyable, withPlace, withPlaces } from "./protocol.ts";

export const assignment = new Section();

assignment.defineError("gv-invalid-place", "Invalid place expression");

export function pairsOf(operator: string, items: readonly Value[]): (readonly [Value, Value])[] {
  if (items.length % 2 !== 0) throw signal("wrong-number-of-arguments", el(operator), items.length);
  return items.flatMap((item: Value, index: number) => (index % 2 === 0 ? [[item, items[index + 1]] as const] : []));
}

function update(place: Value, environment: Environment, change: (getter: Value) => Value): Value {
  return withPlace(place, environment, (getter, setter) => setter(change(getter)));
}

assignment.defineMacro("setf", "&rest pairs", (environment, items) => {
  const stores = pairsOf("setf", items).map(([place, value]) => update(place, environment, () => value));
  return stores.length === 1 ? stores[0] : elisp`(progn ${stores})`;
});

assignment.defineMacro("push", "element place", (environment, form, place) => {
  if (place instanceof LispSymbol && environment.symbolMacro(place) === undefined)
    return elisp`(setq ${place} (cons ${form} ${place}))`;
  return withCopyable(form, (element) => update(place, environment, (list) => elisp`(cons ${element} ${list})`));
});

assignment.defineMacro("pop", "place", (environment, place) => {
  const take = withPlace(place, environment, (getter, setter) =>
    withCopyable(getter, (list) => elisp`(prog1 ${list} ${setter(elisp`(cdr ${list})`)})`),
  );
  return elisp`(car-safe ${take})`;
});

for (const [name, operator] of [
  ["cl-incf", "+"],
  ["cl-decf", "-"],
]) {
  assignment.defineMacro(name, "place &optional amount", (environment, place, amount) => {
    return update(place, environment, (old) =>
      amount === NIL ? elisp`(${el(`1${operator}`)} ${old})` : elisp`(${el(operator)} ${old} ${amount})`,
    );
  });
}

assignment.defineMacro("cl-pushnew", "element place &rest keys", (environment, form, place, keys) => {
  const adjoin = (element: Value, list: Value): Value =>
    keys.length === 0
      ? elisp`(if (memql ${element} ${list}) ${list} (cons ${element} ${list}))`
      : elisp`(cl-adjoin ${element} ${list} ${keys})`;
  return withCopyable(form, (element) =>
    update(place, environment, (getter) => withCopyable(getter, (list) => adjoin(element, list))),
  );
});

/** `callee` is a function's or macro's name, or a lambda expression. */
function callOf(callee: Value, args: readonly Value[]): Value {
  return callee instanceof LispSymbol ? elisp`(${callee} ${args})` : elisp`(funcall #'${callee} ${args})`;
}

assignment.defineMacro("cl-callf", "function place &rest arguments", (environment, callee, place, args) => {
  return update(place, environment, (old) => callOf(callee, [old, ...args]));
});

assignment.defineMacro(
  "cl-callf2",
  "function first place &rest arguments",
  (environment, callee, form, place, args) => {
    return onceOnly([form], (first) => update(place, environment, (old) => callOf(callee, [first, old, ...args])));
  },
);

assignment.defineMacro("cl-psetf", "&rest pairs", (environment, items) => {
  const pairs = pairsOf("cl-psetf", items);
  const from = (stores: readonly Value[]): Value => {
    if (stores.length === pairs.length) return elisp`(progn ${stores} nil)`;
    const [place, form] = pairs[stores.length];
    return withPlace(place, environment, (_, setter) => onceOnly([form], (value) => from([...stores, setter(value)])));
  };
  return from([]);
});
assignment.defineMacroAlias("cl-psetq", "cl-psetf");

/** Stores into each place the old value of the next, and into the last what `last` makes of the first's. */
function shift(opened: readonly OpenPlace[], last: (first: Value) => Value, result: (first: Value) => Value): Value {
  const olds = opened.map(({ getter }: OpenPlace) => getter);
  return onceOnly(olds, (first, ...others) =>
    onceOnly([last(first)], (incoming) => {
      const stores = opened.map(({ setter }: OpenPlace, index: number) => setter(others[index] ?? incoming));
      return elisp`(progn ${stores} ${result(first)})`;
    }),
  );
}

assignment.defineMacro("cl-shiftf", "place &rest places-and-value", (environment, place, rest) => {
  if (rest.length === 0) return place;
  return withPlaces([place, ...rest.slice(0, -1)], environment, (opened) =>
    shift(
      opened,
      () => rest[rest.length - 1],
      (first) => first,
    ),
  );
});

assignment.defineMacro("cl-rotatef", "&rest places", (environment, forms) => {
  return forms.length === 0
    ? NIL
    : withPlaces(forms, environment, (opened) =>
        shift(
          opened,
          (first) => first,
          () => NIL,
        ),
      );
});

assignment.defineMacro("cl-remf", "place property", (environment, place, form) => {
  const [previous, tail] = [gensym("previous"), gensym("tail")];
  return withPlace(place, environment, (plist, setter) =>
    onceOnly(
      [form],
      (key) =>
        elisp`(let ((${previous} nil) (${tail} ${plist}))
              (while (and ${tail} (not (eq (car ${tail}) ${key}))) (setq ${previous} (cdr ${tail}) ${tail} (cdr ${previous})))
              (when ${tail} (if ${previous} (setcdr ${previous} (cddr ${tail})) ${setter(elisp`(cddr ${tail})`)}) t))`,
    ),
  );
});

/** A binding of `cl-letf`, whose forms have been evaluated. One without a value only restores the place. */
interface Rebinding extends OpenPlace {
  readonly value: Value | undefined;
}

function withRebinding(binding: Value, environment: Environment, use: (opened: Rebinding) => Value): Value {
  const [place, ...given] = binding instanceof Cons ? formItems(binding) : [binding];
  return withPlace(place, environment, (getter, setter) =>
    onceOnly(given.slice(0, 1), (value?: Value) => use({ getter, setter, value })),
  );
}

/** A variable is bound, so that it is lexical or special as in a `let`. Any other place is saved, set and restored. */
function rebound(rebindings: readonly Rebinding[], forms: readonly Value[]): Value {
  const variables = rebindings.filter(({ getter }: Rebinding) => getter instanceof LispSymbol);
  const others = rebindings.filter((each: Rebinding) => !variables.includes(each));
  const body = elisp`(let (${variables.map(({ getter, value }) => elisp`(${getter} ${value ?? getter})`)}) ${forms})`;
  if (others.length === 0) return body;
  return onceOnly(
    others.map(({ getter }: Rebinding) => getter),
    (...saved) => {
      const stores = others.flatMap(({ setter, value }: Rebinding) => (value === undefined ? [] : [setter(value)]));
      const restores = others.map(({ setter }: Rebinding, index: number) => setter(saved[index])).reverse();
      return elisp`(unwind-protect (progn ${stores} ${body}) ${restores})`;
    },
  );
}

assignment.defineMacro("cl-letf", "bindings &body forms", (environment, written, forms) => {
  const bindings = formItems(written);
  const from = (opened: readonly Rebinding[]): Value =>
    opened.length === bindings.length
      ? rebound(opened, forms)
      : withRebinding(bindings[opened.length], environment, (next: Rebinding) => from([...opened, next]));
  return from([]);
});

assignment.defineMacro("cl-letf*", "bindings &body forms", (_, bindings, forms) => {
  return formItems(bindings).reduceRight(
    (body: Value, binding: Value) => elisp`(cl-letf (${binding}) ${body})`,
    elisp`(let () ${forms})`,
  );
});
