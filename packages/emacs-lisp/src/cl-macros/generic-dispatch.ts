// Generic functions at run time: their methods, which of them apply, and in what order they run.
import {
  Cons,
  car,
  cdr,
  eql,
  fromBoolean,
  type LispFunction,
  LispSymbol,
  listItems,
  Namespace,
  NIL,
  T,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { signal } from "../support/errors.ts";
import { emacsFunction, Section } from "../support/section.ts";
import { el } from "../support/symbols.ts";
import { structures } from "./structure-types.ts";

export const genericDispatch = new Section();

interface Method {
  /** All the qualifiers as written, which with the specializers say which method a new one replaces. */
  readonly qualifiers: Value;
  /** nil, `:before`, `:after` or `:around`. */
  readonly role: Value;
  /** One for each required parameter: t, a type's name, `(eql object)` or `(head object)`. */
  readonly specializers: readonly Value[];
  /** Takes the next method, whether there is one, and then the arguments. */
  readonly body: LispFunction;
}

interface GenericFunction {
  readonly dispatcher: LispFunction;
  /** Newest first. */
  methods: readonly Method[];
}

const genericFunctions = new Namespace<GenericFunction>("generic function");

/** By what `type-of` gives, nearest first. */
const supertypes: Readonly<Record<string, string>> = {
  integer: "number number-or-marker atom",
  float: "number number-or-marker atom",
  marker: "number-or-marker atom",
  cons: "list sequence",
  string: "array sequence atom",
  vector: "array sequence atom",
};

function typesOf(image: Image, object: Value): readonly Value[] {
  if (object === NIL) return ["null", "symbol", "list", "sequence", "atom"].map(el);
  const type = image.call(el("type-of"), object);
  if (!(type instanceof LispSymbol)) return [];
  const lineage = image.definitions.get(structures, type)?.lineage;
  if (lineage !== undefined) return [...lineage, el("cl-structure-object"), el("atom")];
  return [type, ...(Object.hasOwn(supertypes, type.name) ? supertypes[type.name] : "atom").split(" ").map(el)];
}

/** The lower, the more specific. Nothing if the specializer does not apply. */
function distance(specializer: Value, object: Value, types: () => readonly Value[]): number | undefined {
  if (specializer === T) return Number.MAX_SAFE_INTEGER;
  if (!(specializer instanceof Cons)) return types().includes(specializer) ? types().indexOf(specializer) : undefined;
  if (specializer.car === el("eql")) return eql(object, car(specializer.cdr)) ? -2 : undefined;
  return object instanceof Cons && eql(object.car, car(specializer.cdr)) ? -1 : undefined;
}

function applicableMethods(image: Image, methods: readonly Method[], args: readonly Value[]): Method[] {
  const known: (readonly Value[])[] = [];
  const typesAt = (index: number) => (): readonly Value[] => {
    known[index] ??= typesOf(image, args[index] ?? NIL);
    return known[index];
  };
  return methods
    .flatMap((method: Method) => {
      const distances = method.specializers.map((each: Value, index: number) =>
        distance(each, args[index] ?? NIL, typesAt(index)),
      );
      return distances.every((each) => each !== undefined) ? [{ method, distances }] : [];
    })
    .sort(
      (a, b) =>
        a.distances
          .map((each: number, index: number) => each - (b.distances[index] ?? each))
          .find((gap: number) => gap !== 0) ?? 0,
    )
    .map(({ method }) => method);
}

type Call = (args: readonly Value[]) => Value;

/** Runs the first method, whose next is the second, and so on down to `last`. */
function chain(image: Image, name: Value, methods: readonly Method[], last: Call | undefined): Call | undefined {
  return methods.reduceRight((next: Call | undefined, { body }: Method): Call => {
    return (args) => {
      const callNext = emacsFunction(image, el("cl-call-next-method"), "&rest arguments", (_, given) => {
        if (next === undefined) throw signal("cl-no-next-method", name, body, ...args);
        return next(given.length === 0 ? args : given);
      });
      return body(callNext, fromBoolean(next !== undefined), ...args);
    };
  }, last);
}

function dispatch(image: Image, name: Value, methods: readonly Method[], args: readonly Value[]): Value {
  const applicable = applicableMethods(image, methods, args);
  if (applicable.length === 0) throw signal("cl-no-applicable-method", name, ...args);
  const withRole = (role: Value): Method[] => applicable.filter((method: Method) => method.role === role);
  const primary = chain(image, name, withRole(NIL), undefined);
  if (primary === undefined) throw signal("cl-no-primary-method", name, ...args);
  const inner: Call = (given) => {
    for (const method of withRole(el(":before"))) chain(image, name, [method], undefined)?.(given);
    const value = primary(given);
    for (const method of withRole(el(":after")).reverse()) chain(image, name, [method], undefined)?.(given);
    return value;
  };
  return (chain(image, name, withRole(el(":around")), inner) ?? inner)(args);
}

/** The library's functions that Emacs has as generic ones, such as `seq-length`, serve as their own default methods. */
function ensureGeneric(image: Image, name: LispSymbol): GenericFunction {
  const known = image.definitions.get(genericFunctions, name);
  const current = image.cell(name).function;
  if (known !== undefined && current !== undefined) return known;
  const keepsCurrent = current !== undefined && /^(seq-|seqp$|map-|mapp$)/.test(name.name);
  const fallback =
    keepsCurrent &&
    emacsFunction(image, name, "next has-next &rest arguments", (_, _next, _hasNext, args) => current(...args));
  const generic: GenericFunction = {
    dispatcher: emacsFunction(image, name, "&rest arguments", (_, args) =>
      dispatch(image, name, generic.methods, args),
    ),
    methods: fallback ? [{ qualifiers: T, role: NIL, specializers: [T, T, T], body: fallback }] : [],
  };
  image.definitions.set(genericFunctions, name, generic);
  return generic;
}

genericDispatch.defineError("cl-no-method", "No method");
genericDispatch.defineError("cl-no-next-method", "No next method", ["cl-no-method", "error"]);
genericDispatch.defineError("cl-no-primary-method", "No primary method", ["cl-no-method", "error"]);
genericDispatch.defineError("cl-no-applicable-method", "No applicable method", ["cl-no-method", "error"]);

genericDispatch.defineFunction(
  "%generic-function",
  "name",
  (image, name) => ensureGeneric(image, asSymbol(name)).dispatcher,
);

genericDispatch.defineFunction(
  "%define-method",
  "name qualifiers specializers function",
  (image, name, qualifiers, written, body) => {
    const generic = ensureGeneric(image, asSymbol(name));
    const specializers = listItems(written);
    // `:extra "text"` only tells one method from another with the same specializers.
    const role = car(car(qualifiers) === el(":extra") ? cdr(cdr(qualifiers)) : qualifiers);
    const isReplaced = (method: Method): boolean =>
      equal(method.qualifiers, qualifiers) &&
      method.specializers.every((each: Value, index: number) => equal(each, specializers[index] ?? T));
    generic.methods = [
      { qualifiers, role, specializers, body: image.toFunction(body) },
      ...generic.methods.filter((method: Method) => !isReplaced(method)),
    ];
    return name;
  },
);
