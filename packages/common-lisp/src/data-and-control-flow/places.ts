// What a place expands into (CLHS 5.1.1.2), and the standard's places that no setf function could implement.
import type { Environment } from "@situ-lisp/expander";
import { expansionLimit, macroexpandOnce } from "@situ-lisp/expander/internal";
import { type ArgumentsOf, gensym, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import {
  Cons,
  destructure,
  formItems,
  LispSymbol,
  Namespace,
  programError,
  startsWith,
} from "@situ-lisp/reader/internal";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";

export const places = new Section();

export type Binding = readonly [variable: Value, form: Value];

export interface SetfExpansion {
  /** The temporaries, to be bound in order. */
  readonly bindings: readonly Binding[];
  readonly stores: readonly Value[];
  readonly writer: Value;
  readonly reader: Value;
}

export type SetfExpander = (place: Cons, environment: Environment) => SetfExpansion;

export const setfExpanders = new Namespace<SetfExpander>("setf expander");

/** Gives each form that is not a literal a temporary. `operands` then stand for the forms' values. */
export function saveOperands(forms: readonly Value[]): { bindings: Binding[]; operands: Value[] } {
  const bindings: Binding[] = [];
  const operands = forms.map((form: Value): Value => {
    if (literalValue(form) !== undefined) return form;
    const variable = gensym();
    bindings.push([variable, form]);
    return variable;
  });
  return { bindings, operands };
}

export function withBindings(bindings: readonly Binding[], ...body: Value[]): Value {
  return lisp`(let* (${bindings.map(([variable, form]: Binding) => lisp`(${variable} ${form})`)}) ${body})`;
}

/** Binds store variables to the values of a form. */
export function withStores(stores: readonly Value[], form: Value, ...body: Value[]): Value {
  if (stores.length === 1) return lisp`(let ((${stores[0]} ${form})) ${body})`;
  return lisp`(multiple-value-bind (${stores}) ${form} ${body})`;
}

/** The expansion of a place whose subforms are all evaluated, as the arguments of a call are. */
export function callExpansion(
  place: Cons,
  storeCount: number,
  write: (operands: Value[], stores: Value[]) => Value,
): SetfExpansion {
  const { bindings, operands } = saveOperands(formItems(place.cdr));
  const stores = Array.from({ length: storeCount }, () => gensym("NEW"));
  return { bindings, stores, writer: write(operands, stores), reader: lisp`(${place.car} ${operands})` };
}

/** A local function or macro hides the global setf expander of its name. */
export function expanderOf({ car: name }: Cons, environment: Environment): SetfExpander | undefined {
  if (!(name instanceof LispSymbol) || environment.lookup("functions", name) !== undefined) return undefined;
  return environment.definitions.get(setfExpanders, name);
}

/** Expands macros until the place is a variable, has a setf expander, or is a call (CLHS 5.1.2.7). */
export function resolvePlace(written: Value, environment: Environment): LispSymbol | Cons {
  let place = written;
  for (let steps = 0; steps < expansionLimit; steps++) {
    if (!(place instanceof LispSymbol || (place instanceof Cons && place.car instanceof LispSymbol)))
      throw programError`${place} is not a place.`;
    if (place instanceof Cons && expanderOf(place, environment) !== undefined) return place;
    const expansion = macroexpandOnce(place, environment);
    if (expansion === undefined) return place;
    place = expansion;
  }
  throw programError`${written} is still a macro form after ${expansionLimit} expansions.`;
}

export function setfExpansion(written: Value, environment: Environment): SetfExpansion {
  const place = resolvePlace(written, environment);
  if (place instanceof LispSymbol) {
    const store = gensym("NEW");
    return { bindings: [], stores: [store], writer: lisp`(setq ${place} ${store})`, reader: place };
  }
  return (
    expanderOf(place, environment)?.(place, environment) ??
    callExpansion(place, 1, (operands, stores) => lisp`(funcall #'(setf ${place.car}) ${stores} ${operands})`)
  );
}

function definePlace<LambdaList extends string>(
  spelling: string,
  lambdaList: LambdaList,
  expand: (environment: Environment, parts: ArgumentsOf<LambdaList>, place: Cons) => SetfExpansion,
): void {
  places.define(setfExpanders, spelling, (place, environment) =>
    expand(environment, destructure(lambdaList, place.cdr), place),
  );
}

// Each inner place takes one value, and its other store variables are NIL (CLHS 5.1.2.3).
definePlace("values", "&rest places", (environment, [inner]) => {
  const expansions = inner.map((place: Value) => setfExpansion(place, environment));
  return {
    bindings: expansions.flatMap(({ bindings, stores }) => [
      ...bindings,
      ...stores.slice(1).map((store): Binding => [store, NIL]),
    ]),
    stores: expansions.map(({ stores }) => stores[0] ?? gensym("IGNORED")),
    writer: lisp`(values ${expansions.map(({ writer }) => writer)})`,
    reader: lisp`(values ${expansions.map(({ reader }) => reader)})`,
  };
});

definePlace("the", "type place", (environment, [type, place]) => {
  const { bindings, stores, writer, reader } = setfExpansion(place, environment);
  const checked = lisp`(the ${type} ${stores.length === 1 ? stores[0] : lisp`(values ${stores})`})`;
  return { bindings, stores, writer: withStores(stores, checked, writer), reader: lisp`(the ${type} ${reader})` };
});

definePlace("apply", "function &rest arguments", (_, [callee, args], place) => {
  const name = startsWith(callee, symbol("function")) ? formItems(callee)[1] : undefined;
  if (!(name instanceof LispSymbol))
    throw programError`${place} is not a place, because its function is not written #'name.`;
  const { bindings, operands } = saveOperands(args);
  const store = gensym("NEW");
  return {
    bindings,
    stores: [store],
    writer: lisp`(apply #'(setf ${name}) ${store} ${operands})`,
    reader: lisp`(apply ${callee} ${operands})`,
  };
});

/** A place that is a part of the value in another place. `replace` makes the whole from the new part. */
function partExpansion(
  whole: SetfExpansion,
  bindings: readonly Binding[],
  reader: Value,
  replace: (part: Value) => Value,
): SetfExpansion {
  const store = gensym("NEW");
  return { bindings, stores: [store], writer: withStores(whole.stores, replace(store), whole.writer, store), reader };
}

definePlace("getf", "place indicator &optional default", (environment, [place, indicator, fallback]) => {
  const plist = setfExpansion(place, environment);
  const { bindings, operands } = saveOperands(fallback === undefined ? [indicator] : [indicator, fallback]);
  return partExpansion(plist, [...plist.bindings, ...bindings], lisp`(getf ${plist.reader} ${operands})`, (value) => {
    return lisp`(%put-property ${plist.reader} ${operands[0]} ${value})`;
  });
});

for (const [name, depositor] of [
  ["ldb", "dpb"],
  ["mask-field", "deposit-field"],
]) {
  definePlace(name, "bytespec place", (environment, [bytespec, place]) => {
    // A call to `byte` stays in sight, so that the compiler can turn the access into shifts and masks.
    const isCall = startsWith(bytespec, symbol("byte"));
    const { bindings, operands } = saveOperands(isCall ? formItems(bytespec).slice(1) : [bytespec]);
    const field = isCall ? lisp`(byte ${operands})` : operands[0];
    const integer = setfExpansion(place, environment);
    return partExpansion(
      integer,
      [...bindings, ...integer.bindings],
      lisp`(${symbol(name)} ${field} ${integer.reader})`,
      (value) => {
        return lisp`(${symbol(depositor)} ${value} ${field} ${integer.reader})`;
      },
    );
  });
}
