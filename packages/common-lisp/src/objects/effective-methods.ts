// Effective methods are closures over the functions of their methods. This file has the standard method
// combination (CLHS 7.6.6.2), and what the other types of combination share with it.

import { gensym, type LispFunction, lisp, listOf, type Signature, symbol, type Value } from "@situ-lisp/reader";
import { checkKeywords, Namespace, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { asFunction } from "../support/arguments.ts";
import { combinedFunction } from "./combined-functions.ts";
import type { Method, MethodCombination } from "./methods.ts";

/** What a type of method combination is given. */
export interface CombinationRequest {
  readonly generic: LispFunction;
  /** The applicable methods, most specific first. There is at least one. */
  readonly methods: readonly Method[];
  readonly options: readonly Value[];
  /** The number of arguments, if every call has the same. */
  readonly arity: number | undefined;
}

export interface CombinationType {
  /** The effective method as a form, in which `call-method` may be used. */
  form(image: Image, request: CombinationRequest): Value;
  /** The effective method as a function, where that can be had without compiling the form. */
  combine?(image: Image, request: CombinationRequest): LispFunction | undefined;
  /** Throws a fault if a generic function may not give these options. */
  checkOptions?(options: readonly Value[]): void;
}

export const combinationTypes = new Namespace<CombinationType>("method combination");

/** The function that runs the first method, with the others and then `last` as its next methods. */
export function chainMethods(methods: readonly Method[], last?: LispFunction): LispFunction | undefined {
  const link = (next: LispFunction | undefined, method: Method, index: number): LispFunction =>
    method.body(next, method, last === undefined ? methods.slice(index + 1) : undefined);
  return methods.reduceRight(link, last);
}

/** In an effective method's form, the variable %ARGUMENTS has the list of arguments. Where their number is fixed, it is
 * a symbol macro for a call to `list`, which `call-method` sees through. */
export function effectiveLambda(form: Value, arity: number | undefined): Value {
  if (arity === undefined) return lisp`#'(lambda (&rest %arguments) (declare (ignorable %arguments)) (progn ${form}))`;
  const variables = Array.from({ length: arity }, () => gensym("ARGUMENT"));
  return lisp`#'(lambda (${variables}) (declare (ignorable ${variables}))
                  (symbol-macrolet ((%arguments (list ${variables}))) (progn ${form})))`;
}

export function compileEffectiveMethod(image: Image, form: Value, arity: number | undefined): LispFunction {
  return asFunction(image.call("eval", effectiveLambda(form, arity)));
}

/** The form that runs around methods, and within them another form. */
export function aroundForm([first, ...others]: readonly Method[], inner: Value): Value {
  return first === undefined ? inner : lisp`(call-method ${first} (${others} (make-method ${inner})))`;
}

export function noPrimaryMethodForm(generic: LispFunction): Value {
  return lisp`(error "No primary method of ~S applies to the arguments." ${generic})`;
}

/** Sorts methods by their one qualifier. The first group is of those with none, if `unqualified` allows any. */
export function groupMethods(
  { generic, methods }: CombinationRequest,
  qualifiers: readonly (Value | undefined)[],
): Method[][] {
  const groups = qualifiers.map((): Method[] => []);
  for (const method of methods) {
    const group = method.qualifiers.length > 1 ? undefined : groups[qualifiers.indexOf(method.qualifiers[0])];
    if (group === undefined) {
      const written = listOf(method.qualifiers);
      throw simpleError`The method combination of ${generic} does not allow the qualifiers ${written} of ${method}.`;
    }
    group.push(method);
  }
  return groups;
}

/** Runs the primary method for its values, between the others. */
function inSequence(
  image: Image,
  signature: Signature,
  before: readonly LispFunction[],
  primary: LispFunction,
  after: readonly LispFunction[],
): LispFunction {
  const general = (...args: Value[]): Value => {
    for (const method of before) method(...args);
    const result = primary(...args);
    const values = image.valueCount === 1 ? undefined : image.valuesOf(result);
    for (const method of after) method(...args);
    image.valueCount = 1;
    return values === undefined ? result : image.produce(values);
  };
  return combinedFunction(image, signature, general, (code, args, mark) => {
    const calls = (methods: readonly LispFunction[]): string =>
      methods.map((method: LispFunction) => `${code.call(method, args)}, `).join("");
    if (after.length === 0) return `(${calls(before)}${code.call(primary, args, mark)})`;
    const [result, values] = [code.temporary(), code.temporary()];
    return `(${calls(before)}${result} = ${code.call(primary, args)},
      ${values} = image.valueCount === 1 ? undefined : image.valuesOf(${result}), ${calls(after)}
      ${values} === undefined ? (image.valueCount = 1, ${result}) : image.produce(${values}))`;
  });
}

export function noPrimaryMethod(image: Image, generic: LispFunction): LispFunction {
  return (...args: Value[]): Value =>
    image.signal(simpleError`No primary method of ${generic} applies to the arguments ${listOf(args)}.`);
}

const standardQualifiers = [undefined, symbol(":around"), symbol(":before"), symbol(":after")];

export const standardCombination: CombinationType = {
  form(_: Image, request: CombinationRequest): Value {
    const [[first, ...next], around, before, after] = groupMethods(request, standardQualifiers);
    if (first === undefined) return noPrimaryMethodForm(request.generic);
    const calls = (methods: readonly Method[]): Value[] =>
      methods.map((method: Method) => lisp`(call-method ${method} ())`);
    const primary = lisp`(call-method ${first} (${next}))`;
    if (before.length + after.length === 0) return aroundForm(around, primary);
    return aroundForm(
      around,
      lisp`(multiple-value-prog1 (progn ${calls(before)} ${primary}) ${calls(after.toReversed())})`,
    );
  },
  combine(image: Image, request: CombinationRequest): LispFunction {
    const [primary, around, before, after] = groupMethods(request, standardQualifiers);
    let inner = chainMethods(primary);
    if (inner === undefined) return noPrimaryMethod(image, request.generic);
    const alone = (methods: readonly Method[]): LispFunction[] =>
      methods.map((method: Method) => method.body(undefined, method));
    if (before.length + after.length > 0)
      inner = inSequence(image, primary[0].lambdaList, alone(before), inner, alone(after.toReversed()));
    return chainMethods(around, inner) ?? inner;
  },
  checkOptions(options: readonly Value[]): void {
    if (options.length > 0) throw simpleError`The standard method combination takes no options: ${listOf(options)}.`;
  },
};

export function combinationTypeOf(image: Image, { name }: MethodCombination): CombinationType {
  return image.definitions.get(combinationTypes, name) ?? standardCombination;
}

/** CLHS 7.6.5. Nothing, if neither the generic function nor any of the methods has `&key`. */
export function acceptedKeywords(generic: Signature, methods: readonly Method[]): Signature | undefined {
  const signatures = [generic, ...methods.map(({ lambdaList }) => lambdaList)];
  if (signatures.every(({ keys }) => keys === undefined)) return undefined;
  const keys = [...new Set(signatures.flatMap((signature: Signature) => signature.keys ?? []))];
  return { ...generic, keys, allowOtherKeys: signatures.some(({ allowOtherKeys }) => allowOtherKeys) };
}

/** Checks the keyword arguments before it runs an effective method. */
export function checkingKeywords(image: Image, name: Value, accepted: Signature, run: LispFunction): LispFunction {
  const start = accepted.required + accepted.optional;
  function general(this: unknown, ...args: Value[]): Value {
    try {
      checkKeywords(name, accepted, args, start);
    } catch (thrown: unknown) {
      image.recover(thrown);
    }
    return run.apply(this, args);
  }
  return combinedFunction(image, accepted, general, (code, args, mark) => {
    const { keys = [], allowOtherKeys } = accepted;
    const pairs = args.slice(start);
    const checked = code.checkedCall(general, args, mark);
    if (pairs.length % 2 !== 0) return checked;
    const isOpen = (key: string, index: number): boolean =>
      index % 2 === 0 && !allowOtherKeys && !keys.some((each: Value) => each === code.symbolOf(key));
    const isAccepted = (key: string): string =>
      `(${keys.map((each: Value) => `${key} === ${code.refer(each)}`).join(" || ") || "false"})`;
    const tests = pairs.filter(isOpen).map(isAccepted);
    const call = code.call(run, args, mark);
    return tests.length === 0 ? call : `(${tests.join(" && ")} ? ${call} : ${checked})`;
  });
}
