// A test against a constant type becomes plain predicates and comparisons, which the compiler open codes.
import type { Environment } from "@situ-lisp/expander";
import { isNumber, isProperList, lisp, listItems, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, programError } from "@situ-lisp/reader/internal";
import {
  givesBoolean,
  type Image,
  isOfType,
  type Operator,
  parseExactType,
  plain,
  primitives,
  structureLayouts,
  test,
} from "@situ-lisp/runtime/internal";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { expandArrayType } from "./derived-types.ts";
import { ANY, realTypeParsers } from "./real-types.ts";
import type { Bound, TypeOf } from "./type-tree.ts";
import { constantTypeTest } from "./typep.ts";

export const openCoding = new Section();

const predicates: ReadonlyMap<Value, string> = new Map(
  Object.entries({
    null: "null",
    symbol: "symbolp",
    keyword: "keywordp",
    atom: "atom",
    cons: "consp",
    list: "listp",
    number: "numberp",
    complex: "complexp",
    fixnum: "%fixnump",
    character: "characterp",
    function: "functionp",
    array: "arrayp",
    vector: "vectorp",
    "simple-vector": "simple-vector-p",
    string: "stringp",
    "simple-string": "simple-string-p",
    "bit-vector": "bit-vector-p",
    "simple-bit-vector": "simple-bit-vector-p",
    "hash-table": "hash-table-p",
    package: "packagep",
  }).map(([type, predicate]) => [symbol(type), predicate]),
);

/** By the kinds of real that they accept. */
const realPredicates: Readonly<Record<string, string>> = {
  integer: "integerp",
  "integer,ratio": "rationalp",
  "single-float": "%single-float-p",
  "double-float": "%double-float-p",
  "single-float,double-float": "floatp",
  "integer,ratio,single-float,double-float": "realp",
};

/** Beyond these, a look-up in the cached type is quicker than the code, or the type may be recursive. */
const mostObjects = 16;
const deepest = 8;

function allOf(tests: readonly Value[]): Value {
  return tests.reduceRight((rest, test) => (rest === T ? test : test === T ? rest : lisp`(if ${test} ${rest} nil)`), T);
}

function anyOf(tests: readonly Value[]): Value {
  return tests.reduceRight((rest, test) => (rest === NIL ? test : lisp`(if ${test} t ${rest})`), NIL);
}

function realsTest(object: Value, { kinds, low, high }: TypeOf<"reals">): Value | undefined {
  const small = kinds.length === 1 && typeof low?.value === "number" && typeof high?.value === "number";
  const predicate: string | undefined = small ? "%fixnump" : realPredicates[kinds.join()];
  const ordered = (bound: Bound | undefined, upper: boolean): Value => {
    if (bound === undefined) return T;
    return lisp`(${symbol(bound.exclusive ? "<" : "<=")} ${upper ? [object, bound.value] : [bound.value, object]})`;
  };
  if (predicate === undefined) return undefined;
  return allOf([lisp`(${symbol(predicate)} ${object})`, ordered(low, false), ordered(high, true)]);
}

class TestBuilder {
  constructor(
    private readonly environment: Environment,
    private readonly declaration: boolean,
  ) {}

  /** `object` is a form with no effects. */
  test(object: Value, written: Value, depth: number): Value {
    const specifier = expandArrayType(this.environment.definitions, written);
    const open = depth < deepest ? this.openTest(object, specifier, depth + 1) : undefined;
    return open ?? lisp`(${symbol(this.declaration ? "%declared-typep" : "%typep")} ${object} '${specifier})`;
  }

  private openTest(object: Value, specifier: Value, depth: number): Value | undefined {
    if (specifier === T || specifier === NIL) return specifier;
    if (specifier === symbol("boolean")) return this.openTest(object, lisp`(member nil t)`, depth);
    if (specifier === symbol("sequence"))
      return this.openTest(object, lisp`(or list vector (satisfies %extended-sequence-p))`, depth);
    const predicate = predicates.get(specifier);
    if (predicate !== undefined) return lisp`(${symbol(predicate)} ${object})`;
    if (specifier instanceof Cons && !isProperList(specifier)) throw programError`${specifier} is not a proper list.`;
    const [head, ...args] = specifier instanceof Cons ? listItems(specifier) : [specifier];
    const reals = realTypeParsers.get(head)?.(args, specifier);
    // Translated code does better with one test of a range of integers than with three.
    if (reals?.low !== undefined && parseExactType(specifier) !== undefined) return undefined;
    if (reals !== undefined) return realsTest(object, reals);
    if (specifier instanceof Cons) return this.compoundTest(object, head, args, depth);
    const isStructure = head instanceof LispSymbol && this.environment.definitions.get(structureLayouts, head);
    return isStructure ? lisp`(%structure-typep ${object} '${head})` : undefined;
  }

  private compoundTest(object: Value, head: Value, args: readonly Value[], depth: number): Value | undefined {
    const tests = (): Value[] => args.map((each: Value) => this.test(object, each, depth));
    const is = (other: Value): Value => {
      const byIdentity = typeof other === "number" || !isNumber(other);
      return lisp`(${symbol(byIdentity ? "eq" : "eql")} ${object} '${other})`;
    };
    switch (head) {
      case symbol("and"):
        return allOf(tests());
      case symbol("or"):
        return anyOf(tests());
      case symbol("not"):
        return args.length === 1 ? lisp`(not ${tests()})` : undefined;
      case symbol("eql"):
        return args.length === 1 ? is(args[0]) : undefined;
      case symbol("member"):
        return args.length <= mostObjects ? anyOf(args.map(is)) : undefined;
      case symbol("satisfies"): {
        const [predicate] = args;
        // The predicate is always the global function.
        const direct = args.length === 1 && predicate instanceof LispSymbol && !this.environment.macro(predicate);
        if (!direct || this.environment.lookup("functions", predicate)) return undefined;
        return lisp`(if (${predicate} ${object}) t nil)`;
      }
      case symbol("cons"): {
        const partTest = (part: Value, index: number): Value =>
          part === ANY ? T : this.test(lisp`(${symbol(index === 0 ? "car" : "cdr")} ${object})`, part, depth);
        return args.length <= 2 ? allOf([lisp`(consp ${object})`, ...args.map(partTest)]) : undefined;
      }
      default:
        return undefined;
    }
  }
}

/** The form that tests a variable against a declared type, in which a function's signature is taken on trust. */
export function declaredTypeForm(variable: LispSymbol, specifier: Value, environment: Environment): Value {
  return new TestBuilder(environment, true).test(variable, specifier, 0);
}

openCoding.defineTransform("typep", "object type-specifier", ({ environment }, object, typeForm) => {
  const specifier = literalValue(typeForm);
  return specifier === undefined ? undefined : new TestBuilder(environment, false).test(object, specifier, 0);
});

/** Translated code tests for integers and simple arrays itself, and for any other type calls a test that is made once. */
function typeTestOperator(image: Image, specifier: Value, declaration: boolean): Operator {
  const exact = parseExactType(specifier);
  if (exact !== undefined) return isOfType(exact, declaration);
  const holds = constantTypeTest(image, specifier, declaration);
  const signalling = (object: Value): boolean => {
    try {
      return holds(object);
    } catch (thrown: unknown) {
      return image.recover(thrown);
    }
  };
  return {
    effect: "write",
    type: givesBoolean,
    lower: ({ refer }, object) => test([true, `${refer(signalling)}(${object.tagged})`]),
  };
}

for (const name of ["%typep", "%declared-typep"]) {
  openCoding.define(primitives, name, {
    ...plain,
    arity: [2],
    specialise: (image, _, specifier) =>
      specifier === undefined ? undefined : typeTestOperator(image, specifier, name !== "%typep"),
  });
}
