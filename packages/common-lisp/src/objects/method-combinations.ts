// Method combinations other than the standard one. Each gives a form, which is compiled into the effective method.
import type { Environment } from "@situ-lisp/expander";
import { parseBody } from "@situ-lisp/expander/internal";
import {
  car,
  cdr,
  gensym,
  isList,
  isString,
  type LispFunction,
  type LispSymbol,
  lisp,
  listItems,
  listOf,
  NIL,
  symbol,
  type Value,
} from "@situ-lisp/reader";
import {
  Cons,
  destructure,
  formItems,
  isTrue,
  programError,
  simpleError,
  startsWith,
} from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { assertUnlocked } from "../packages/locks.ts";
import { asFunction, asSymbol } from "../support/arguments.ts";
import { nameIn } from "../support/forms.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { asMethod } from "./arguments.ts";
import {
  aroundForm,
  type CombinationRequest,
  type CombinationType,
  chainMethods,
  combinationTypes,
  effectiveLambda,
  groupMethods,
  noPrimaryMethod,
  noPrimaryMethodForm,
  standardCombination,
} from "./effective-methods.ts";
import { forgetCaches } from "./generic-functions.ts";
import { anonymousMethod } from "./method-definition.ts";
import { argumentBindings, groupSpecifier, isMostSpecificFirst } from "./method-groups.ts";
import type { Method } from "./methods.ts";

export const methodCombinations = new Section();

const ARGUMENTS = symbol("%arguments");

function expandCallMethod(
  environment: Environment,
  method: Value,
  nextMethods: Value = NIL,
  more: readonly Value[] = [],
): Value {
  if (environment.lookup("variables", ARGUMENTS) === undefined)
    throw programError`CALL-METHOD can be used only in an effective method.`;
  const spread = environment.symbolMacro(ARGUMENTS);
  const variables = spread === undefined ? undefined : listItems(cdr(spread));
  const methods = [method, ...formItems(nextMethods)].map((each: Value): Value => {
    if (!startsWith(each, symbol("make-method"))) return lisp`'${each}`;
    return effectiveLambda(destructure("make-method form", each)[1], variables?.length);
  });
  // Further arguments are for a method function that `make-method-lambda` has made to take them.
  if (more.length > 0)
    return lisp`(%call-method-function (load-time-value (list ${methods}) t) %arguments ${more.map((each) => lisp`'${each}`)})`;
  const callee = lisp`(load-time-value (%chain-methods ${methods}) t)`;
  return variables === undefined ? lisp`(apply ${callee} %arguments)` : lisp`(funcall ${callee} ${variables})`;
}

methodCombinations.defineMacro("call-method", "method &optional next-methods &rest more", expandCallMethod);

function asMethods(image: Image, methods: readonly Value[]): Method[] {
  return methods.map((each: Value) => (typeof each === "function" ? anonymousMethod(image, each) : asMethod(each)));
}

methodCombinations.defineFunction("%chain-methods", "&rest methods", (image, methods) => {
  return chainMethods(asMethods(image, methods)) ?? NIL;
});

methodCombinations.defineFunction(
  "%call-method-function",
  "methods arguments &rest more",
  (image, methods, args, more) => {
    const [first, ...next] = asMethods(image, listItems(methods));
    return image.valuesOf(asFunction(image.call("situ:method-function", first))(args, listOf(next), ...more));
  },
);

function shortCombination(name: LispSymbol, operator: Value, isIdentity: boolean): CombinationType {
  const groups = (request: CombinationRequest): Method[][] => groupMethods(request, [name, symbol(":around")]);
  return {
    form(_, request): Value {
      const [primary, around] = groups(request);
      if (primary.length === 0) return noPrimaryMethodForm(request.generic);
      if (!isMostSpecificFirst(request.options[0])) primary.reverse();
      const calls = primary.map((method: Method) => lisp`(call-method ${method})`);
      return aroundForm(around, isIdentity && calls.length === 1 ? calls[0] : lisp`(${operator} ${calls})`);
    },
    combine(image, request): LispFunction | undefined {
      const [primary, around] = groups(request);
      if (primary.length === 0) return noPrimaryMethod(image, request.generic);
      return isIdentity && primary.length === 1 ? chainMethods(around, chainMethods(primary)) : undefined;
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
      form: (_, { generic, methods, options }) => asFunction(formMaker)(generic, listOf(methods), ...options),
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
