// Method combinations other than the standard one. Each gives a form, which is compiled into the effective method.
// In that form the variable %ARGUMENTS has the list of arguments. Where their number is fixed, it is a symbol macro
// for a call to `list`, which `call-method` sees through.

import { type Environment, parseBody } from "@situ-lisp/expander/internal";
import {
  Cons,
  car,
  cdr,
  destructure,
  formItems,
  gensym,
  isList,
  isString,
  isTrue,
  type LispFunction,
  type LispSymbol,
  lisp,
  listItems,
  listOf,
  NIL,
  programError,
  simpleError,
  startsWith,
  symbol,
  type Value,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunction, asSymbol } from "../support/arguments.ts";
import { nameIn } from "../support/forms.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { asMethod } from "./arguments.ts";
import {
  type CombinationType,
  chainMethods,
  combinationTypes,
  groupMethods,
  noPrimaryMethod,
  standardCombination,
} from "./effective-methods.ts";
import { anonymousMethod } from "./generic-definition.ts";
import { forgetCaches } from "./generic-functions.ts";
import { argumentBindings, groupSpecifier, isMostSpecificFirst } from "./method-groups.ts";
import type { Method } from "./methods.ts";

export const methodCombinations = new Section();

const ARGUMENTS = symbol("%arguments");

function effectiveLambda(form: Value, arity: number | undefined): Value {
  if (arity === undefined) return lisp`#'(lambda (&rest %arguments) (declare (ignorable %arguments)) (progn ${form}))`;
  const variables = Array.from({ length: arity }, () => gensym("ARGUMENT"));
  return lisp`#'(lambda (${variables}) (declare (ignorable ${variables}))
                  (symbol-macrolet ((%arguments (list ${variables}))) (progn ${form})))`;
}

function compileEffectiveMethod(image: Image, form: Value, arity: number | undefined): LispFunction {
  return asFunction(image.call("eval", effectiveLambda(form, arity)));
}

function expandCallMethod(environment: Environment, method: Value, nextMethods: Value = NIL): Value {
  if (environment.lookup("variables", ARGUMENTS) === undefined)
    throw programError`CALL-METHOD can be used only in an effective method.`;
  const spread = environment.symbolMacro(ARGUMENTS);
  const variables = spread === undefined ? undefined : listItems(cdr(spread));
  const methods = [method, ...formItems(nextMethods)].map((each: Value): Value => {
    if (!startsWith(each, symbol("make-method"))) return lisp`'${each}`;
    return effectiveLambda(destructure("make-method form", each)[1], variables?.length);
  });
  const callee = lisp`(load-time-value (%chain-methods ${methods}) t)`;
  return variables === undefined ? lisp`(apply ${callee} %arguments)` : lisp`(funcall ${callee} ${variables})`;
}

methodCombinations.defineMacro("call-method", "method &optional next-methods", expandCallMethod);

methodCombinations.defineFunction("%chain-methods", "&rest methods", (image, methods) => {
  const all = methods.map((each) => (typeof each === "function" ? anonymousMethod(image, each) : asMethod(each)));
  return chainMethods(all) ?? NIL;
});

function shortCombination(name: LispSymbol, operator: Value, isIdentity: boolean): CombinationType {
  return {
    combine(image, request): LispFunction {
      const [primary, around] = groupMethods(request, [name, symbol(":around")]);
      if (primary.length === 0) return noPrimaryMethod(image, request.generic);
      if (!isMostSpecificFirst(request.options[0])) primary.reverse();
      const calls = primary.map((method: Method) => lisp`(call-method ${method})`);
      const inner =
        isIdentity && primary.length === 1
          ? primary[0].body(undefined, primary[0])
          : compileEffectiveMethod(image, lisp`(${operator} ${calls})`, request.arity);
      return chainMethods(around, inner) ?? inner;
    },
    checkOptions(options: readonly Value[]): void {
      if (options.length > 1)
        throw simpleError`The method combination ${name} takes one option, not ${listOf(options)}.`;
      isMostSpecificFirst(options[0]);
    },
  };
}

methodCombinations.define(combinationTypes, "standard", standardCombination);
for (const name of ["+", "and", "append", "list", "max", "min", "nconc", "or", "progn"])
  methodCombinations.define(combinationTypes, name, shortCombination(symbol(name), symbol(name), name !== "list"));

function defineCombination(image: Image, name: Value, documentation: Value, type: CombinationType): Value {
  assertUnlocked(image, asSymbol(name), "defined as a method combination");
  image.definitions.set(combinationTypes, asSymbol(name), type);
  setDocumentation(image, asSymbol(name), symbol("method-combination"), documentation);
  forgetCaches(image);
  return name;
}

methodCombinations.defineFunction(
  "%define-short-combination",
  "name documentation operator identity",
  (image, name, documentation, operator, identity) =>
    defineCombination(image, name, documentation, shortCombination(asSymbol(name), operator, isTrue(identity))),
);

methodCombinations.defineFunction(
  "%define-long-combination",
  "name documentation function",
  (image, name, documentation, formMaker) =>
    defineCombination(image, name, documentation, {
      combine: (_, { generic, methods, options, arity }) =>
        compileEffectiveMethod(image, asFunction(formMaker)(generic, listOf(methods), ...options), arity),
    }),
);

function shortDefinition(name: Value, options: readonly Value[]): Value {
  const [keys] = destructure("&key documentation identity-with-one-argument operator", listOf(options));
  const { documentation = NIL, operator = name } = keys;
  if (documentation !== NIL && !isString(documentation))
    throw programError`The documentation ${documentation} is not a string.`;
  return lisp`(%define-short-combination '${name} ${documentation} '${nameIn(operator, "an operator")}
                ${isTrue(keys.identityWithOneArgument)})`;
}

function longDefinition(name: Value, definition: readonly Value[]): Value {
  const [lambdaList, specifiers, body] = destructure("lambda-list method-groups &body body", listOf(definition));
  const [generic, methods, groups] = ["GENERIC-FUNCTION", "METHODS", "GROUPS"].map(gensym);
  const bindings: Value[] = [];
  while (body[0] instanceof Cons) {
    const option = body[0];
    if (option.car === symbol(":arguments")) bindings.push(...argumentBindings(generic, option.cdr));
    else if (option.car === symbol(":generic-function"))
      bindings.push(lisp`(${destructure("option variable", option)[1]} ${generic})`);
    else break;
    body.shift();
  }
  const parsed = formItems(specifiers).map(groupSpecifier);
  bindings.push(
    lisp`(${groups} (%group-methods ${methods} ${parsed.map(({ form }) => form)}))`,
    ...parsed.map(({ variable }, index: number) => lisp`(${variable} (nth ${index} ${groups}))`),
  );
  const parameters = formItems(lambdaList);
  const marker = parameters.includes(symbol("&aux")) ? [] : [symbol("&aux")];
  const { declarations, documentation, forms } = parseBody(body, true);
  return lisp`(%define-long-combination '${name} ${documentation ?? NIL}
                #'(situ:named-lambda (define-method-combination ${name})
                      (${generic} ${methods} ${parameters} ${marker} ${bindings})
                    (declare (ignorable ${generic} ${bindings.map(car)}))
                    ${declarations}
                    (progn ${forms})))`;
}

methodCombinations.defineMacro("define-method-combination", "name &rest definition", (_, name, definition) => {
  nameIn(name, "the name of a method combination");
  return definition.length > 0 && isList(definition[0])
    ? longDefinition(name, definition)
    : shortDefinition(name, definition);
});

methodCombinations.defineFunction(
  "invalid-method-error",
  "method control &rest arguments",
  (image, method, control, args) =>
    image.call("error", lisp`"The method ~S is invalid: ~?"`, method, control, listOf(args)),
);

methodCombinations.defineFunction("method-combination-error", "control &rest arguments", (image, control, args) =>
  image.call("error", lisp`"The methods cannot be combined: ~?"`, control, listOf(args)),
);
