// Generic functions at run time: their methods, which of them apply, and in what order they run.

import { car, cdr, type LispFunction, list, listItems, NIL, T, type Value } from "@situ-lisp/reader";
import { fromBoolean, LispSymbol, Namespace } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFixnum, asSymbol } from "../support/arguments.ts";
import { equal } from "../support/equality.ts";
import { signal } from "../support/errors.ts";
import { indirectFunction, symbolFunction } from "../support/function-cells.ts";
import { emacsFunction, Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { distancesFrom, type Generalizer, generalizersOf, typeKey } from "./specializers.ts";

export const genericDispatch = new Section();

interface Method {
  /** All the qualifiers as written, which with the specializers say which method a new one replaces. */
  readonly qualifiers: Value;
  /** nil, `:before`, `:after` or `:around`. */
  readonly role: Value;
  /** One for each required parameter: t, a type's name, `(eql object)`, `(head object)`, or what a generalizer knows. */
  readonly specializers: readonly Value[];
  readonly contexts: readonly Context[];
  /** Takes the next method, whether there is one, and then the arguments. */
  readonly body: LispFunction;
}

/** A form after `&context`, whose value must fit a specializer as if it were one more argument. */
interface Context {
  readonly form: Value;
  readonly specializer: Value;
  readonly evaluate: LispFunction;
}

interface GenericFunction {
  readonly dispatcher: LispFunction;
  /** Newest first. */
  methods: readonly Method[];
  /** The indices of the arguments that decide first, in order. The others follow from left to right. */
  precedence: readonly number[];
  readonly generalizers: Set<Generalizer>;
  /** Present while the types of the arguments alone decide which methods apply. */
  cache: DispatchCache | undefined;
}

/** A tree with one level for each argument. */
interface DispatchCache {
  readonly byType: Map<unknown, DispatchCache>;
  call: Call | undefined;
}

function emptyCache(): DispatchCache {
  return { byType: new Map(), call: undefined };
}

function resetCache(generic: GenericFunction): void {
  const hasOnlyTypes = ({ specializers, contexts }: Method): boolean =>
    contexts.length === 0 && specializers.every((each: Value) => each instanceof LispSymbol);
  generic.cache = generic.generalizers.size === 0 && generic.methods.every(hasOnlyTypes) ? emptyCache() : undefined;
}

const genericFunctions = new Namespace<GenericFunction>("generic function");

function applicableMethods(
  image: Image,
  { methods, precedence, generalizers }: GenericFunction,
  args: readonly Value[],
): Method[] {
  const order = [...new Set([...precedence, ...args.keys()])];
  const measures = args.map((argument: Value) => distancesFrom(image, argument, generalizers));
  return methods
    .flatMap((method: Method) => {
      const distances = [
        ...order.map((index: number) => (index < args.length ? measures[index](method.specializers[index] ?? T) : 0)),
        ...method.contexts.map(({ specializer, evaluate }: Context) =>
          distancesFrom(image, evaluate(), generalizers)(specializer),
        ),
      ];
      return distances.every((each) => each !== undefined) ? [{ method, distances }] : [];
    })
    .sort((a, b) => {
      const longer = a.distances.length > b.distances.length ? a : b;
      return (
        longer.distances
          .map((_, index: number) => (a.distances[index] ?? 0) - (b.distances[index] ?? 0))
          .find((gap: number) => gap !== 0) ?? 0
      );
    })
    .map(({ method }) => method);
}

type Call = (args: readonly Value[]) => Value;

/** Runs the first method, whose next is the second, and so on down to `last`. */
function chain(image: Image, name: Value, methods: readonly Method[], last: Call | undefined): Call | undefined {
  return methods.reduceRight((next: Call | undefined, { body }: Method): Call => {
    return (args) => {
      const callNext = emacsFunction(image, el("cl-call-next-method"), "&rest arguments", (_, given) => {
        if (next === undefined) return image.call(el("cl-no-next-method"), name, body, ...args);
        return next(given.length === 0 ? args : given);
      });
      return body(callNext, fromBoolean(next !== undefined), ...args);
    };
  }, last);
}

/** What runs the methods that apply, in their order. */
function effectiveMethod(image: Image, name: Value, applicable: readonly Method[]): Call {
  if (applicable.length === 0) return (args) => image.call(el("cl-no-applicable-method"), name, ...args);
  const withRole = (role: Value): Method[] => applicable.filter((method: Method) => method.role === role);
  const primary = chain(image, name, withRole(NIL), undefined);
  if (primary === undefined) return (args) => image.call(el("cl-no-primary-method"), name, ...args);
  const [before, after] = [withRole(el(":before")), withRole(el(":after")).reverse()];
  const inner: Call = (given) => {
    for (const method of before) chain(image, name, [method], undefined)?.(given);
    const value = primary(given);
    for (const method of after) chain(image, name, [method], undefined)?.(given);
    return value;
  };
  return chain(image, name, withRole(el(":around")), inner) ?? inner;
}

/** A call with more arguments is not cached, so that the tree stays small. */
const mostCachedArguments = 8;

function dispatch(image: Image, name: Value, generic: GenericFunction, args: readonly Value[]): Value {
  let node = (args.length <= mostCachedArguments && generic.cache) || emptyCache();
  if (node === generic.cache)
    for (const argument of args) {
      const key = typeKey(image, argument);
      const next: DispatchCache = node.byType.get(key) ?? emptyCache();
      node.byType.set(key, next);
      node = next;
    }
  node.call ??= effectiveMethod(image, name, applicableMethods(image, generic, args));
  return node.call(args);
}

function aliasTarget(image: Image, name: LispSymbol): LispSymbol | undefined {
  const definition = symbolFunction(image, name);
  return definition instanceof LispSymbol && indirectFunction(image, definition) !== NIL ? definition : undefined;
}

/** The library's functions that Emacs has as generic ones, such as `seq-length`, serve as their own default methods. */
function ensureGeneric(image: Image, name: LispSymbol): GenericFunction {
  const alias = aliasTarget(image, name);
  if (alias !== undefined) return ensureGeneric(image, alias);
  const known = image.definitions.get(genericFunctions, name);
  const current = image.cell(name).function;
  if (known !== undefined && current !== undefined) return known;
  const keepsCurrent = current !== undefined && /^(seq-|seqp$|map-|mapp$|cl-no-|cl-generic-)/.test(name.name);
  const fallback =
    keepsCurrent &&
    emacsFunction(image, name, "next has-next &rest arguments", (_, _next, _hasNext, args) => current(...args));
  const generic: GenericFunction = {
    dispatcher: emacsFunction(image, name, "&rest arguments", (_, args) => dispatch(image, name, generic, args)),
    methods: fallback ? [{ qualifiers: T, role: NIL, specializers: [], contexts: [], body: fallback }] : [],
    precedence: [],
    generalizers: new Set(),
    cache: undefined,
  };
  image.definitions.set(genericFunctions, name, generic);
  return generic;
}

genericDispatch.defineError("cl-no-method", "No method");
for (const kind of ["next", "primary", "applicable"]) {
  genericDispatch.defineError(`cl-no-${kind}-method`, `No ${kind} method`, ["cl-no-method", "error"]);
  genericDispatch.defineFunction(`cl-no-${kind}-method`, "generic &rest arguments", (_, name, args) => {
    throw signal(`cl-no-${kind}-method`, name, ...args);
  });
}

genericDispatch.defineFunction("%set-argument-precedence", "name indices", (image, name, indices) => {
  const generic = ensureGeneric(image, asSymbol(name));
  generic.precedence = listItems(indices).map((index: Value) => asFixnum(index));
  resetCache(generic);
  return NIL;
});
genericDispatch.defineFunction(
  "%generic-function",
  "name",
  (image, name) => aliasTarget(image, asSymbol(name)) ?? ensureGeneric(image, asSymbol(name)).dispatcher,
);

genericDispatch.defineFunction(
  "%define-method",
  "name qualifiers specializers function &optional contexts",
  (image, name, qualifiers, written, body, writtenContexts) => {
    const generic = ensureGeneric(image, asSymbol(name));
    const specializers = listItems(written);
    const contexts = listItems(writtenContexts)
      .map(listItems)
      .map(([form, specializer, evaluate]) => ({ form, specializer, evaluate: image.toFunction(evaluate) }));
    for (const specializer of [...specializers, ...contexts.map((context: Context) => context.specializer)])
      for (const generalizer of generalizersOf(image, specializer)) generic.generalizers.add(generalizer);
    // `:extra "text"` only tells one method from another with the same specializers.
    const role = car(car(qualifiers) === el(":extra") ? cdr(cdr(qualifiers)) : qualifiers);
    const added: Method = { qualifiers, role, specializers, contexts, body: image.toFunction(body) };
    generic.methods = [
      added,
      ...generic.methods.filter((method: Method) => !equal(identityOf(method), identityOf(added))),
    ];
    resetCache(generic);
    return name;
  },
);

/** A new method replaces the one that has the same. */
function identityOf({ qualifiers, specializers, contexts }: Method): Value {
  const telling = specializers.slice(0, specializers.findLastIndex((each: Value) => each !== T) + 1);
  return elisp`(${qualifiers} (${telling}) ${contexts.map(({ form, specializer }: Context) => list(form, specializer))})`;
}
