// How programs define places, and macros that change them. All take effect at compile time too (CLHS 3.2.3.1.1).

import { parseBody } from "@situ-lisp/expander/internal";
import { gensym, isKeyword, isString, lisp, listItems, listOf, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, programError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { macroLambda } from "../evaluation/destructuring.ts";
import { asEnvironment } from "../evaluation/environments.ts";
import { parseLambdaList } from "../objects/lambda-lists.ts";
import { assertUnlocked } from "../packages/locks.ts";
import { asCount, asFunction, asSymbol } from "../support/arguments.ts";
import { always, nameIn } from "../support/forms.ts";
import { setDocumentation } from "../support/global-definitions.ts";
import { Section } from "../support/section.ts";
import { modify } from "./assignment.ts";
import { type Binding, callExpansion, type SetfExpander, setfExpanders, setfExpansion } from "./places.ts";

export const placeDefinitions = new Section();

const KEY = symbol("&key");
const ENVIRONMENT = symbol("&environment");

placeDefinitions.defineFunction("get-setf-expansion", "place &optional environment", (image, place, environment) => {
  const { bindings, stores, writer, reader } = setfExpansion(place, asEnvironment(image, environment));
  const [variables, forms] = [0, 1].map((part: number) => listOf(bindings.map((binding: Binding) => binding[part])));
  return [variables, forms, listOf(stores), writer, reader];
});

function defineExpander(image: Image, written: Value, documentation: Value, expander: SetfExpander): Value {
  const name = asSymbol(written);
  assertUnlocked(image, name, "given a setf expander");
  image.definitions.set(setfExpanders, name, expander);
  setDocumentation(image, name, symbol("setf"), documentation);
  return name;
}

function documentationIn(body: readonly Value[]): Value {
  return parseBody(body, true).documentation ?? NIL;
}

placeDefinitions.defineMacro("define-setf-expander", "name lambda-list &body body", (_, name, lambdaList, body) => {
  const expander = macroLambda("macro", nameIn(name, "a place's name"), lambdaList, body);
  return always(lisp`(%define-setf-expander '${name} ${expander} ${documentationIn(body)})`);
});

placeDefinitions.defineFunction(
  "%define-setf-expander",
  "name expander documentation",
  (image, name, expander, documentation) => {
    const expand = asFunction(expander);
    return defineExpander(image, name, documentation, (place, environment) => {
      const [temporaries = NIL, values = NIL, stores = NIL, writer = NIL, reader = NIL] = image.valuesOf(
        expand(place, environment),
      );
      const [variables, forms] = [formItems(temporaries), formItems(values)];
      if (variables.length !== forms.length)
        throw programError`The setf expander of ${name} gave the temporaries ${temporaries} for the forms ${values}.`;
      const bindings = variables.map((variable: Value, index: number): Binding => [variable, forms[index]]);
      return { bindings, stores: formItems(stores), writer, reader };
    });
  },
);

placeDefinitions.defineMacro("defsetf", "name updater-or-lambda-list &body more", (_, written, second, more) => {
  const name = nameIn(written, "a place's name");
  if (second instanceof LispSymbol && second !== NIL) {
    if (more.length > 1 || !more.every(isString)) throw programError`Only a documentation string may follow ${second}.`;
    return always(lisp`(%define-setf-updater '${name} '${second} ${more[0] ?? NIL})`);
  }
  if (more.length === 0) throw programError`The DEFSETF of ${name} has no list of store variables.`;
  const [stores, ...body] = more;
  const writer = macroLambda("macro", name, new Cons(stores, second), body);
  const keys = formItems(second).includes(KEY) ? [lisp`'${second}`] : [];
  return always(
    lisp`(%define-setf-writer '${name} ${formItems(stores).length} ${writer} ${documentationIn(body)} ${keys})`,
  );
});

placeDefinitions.defineFunction(
  "%define-setf-updater",
  "name updater documentation",
  (image, name, updater, documentation) => {
    return defineExpander(image, name, documentation, (place) => {
      return callExpansion(place, 1, (operands, stores) => lisp`(${updater} ${operands} ${stores})`);
    });
  },
);

/**
 * A writer can match only keywords that are written out. Others are matched when the form runs, which then chooses
 * among the writer's expansions for each set of keywords that they could be.
 */
function writeByKeywords(lambdaList: Value, operands: Value[], write: (given: readonly Value[]) => Value): Value {
  const items = formItems(lambdaList).filter(
    (item: Value, index: number, all: Value[]) => item !== ENVIRONMENT && all[index - 1] !== ENVIRONMENT,
  );
  const { required, optional, keys = [], allowOtherKeys } = parseLambdaList(listOf(items));
  const [positional, pairs] = [operands.slice(0, required + optional), operands.slice(required + optional)];
  if (pairs.every((operand: Value, index: number) => index % 2 === 1 || isKeyword(operand))) return write(operands);
  const parameters = keys.map((key: Value) => ({ key, value: gensym("VALUE"), supplied: gensym("SUPPLIED") }));
  const choose = (index: number, given: readonly Value[]): Value => {
    if (index === parameters.length || given.length >= pairs.length) return write([...positional, ...given]);
    const { key, value, supplied } = parameters[index];
    return lisp`(if ${supplied} ${choose(index + 1, [...given, key, value])} ${choose(index + 1, given)})`;
  };
  return lisp`((lambda (&key ${parameters.map(({ key, value, supplied }) => lisp`((${key} ${value}) nil ${supplied})`)}
                        ${allowOtherKeys ? [symbol("&allow-other-keys")] : []})
                 ${choose(0, [])})
               ${pairs})`;
}

// The writer expands `(name (store ...) operand ...)` as a macro would.
placeDefinitions.defineFunction(
  "%define-setf-writer",
  "name store-count writer documentation &optional lambda-list",
  (image, name, count, writer, documentation, lambdaList) => {
    const [storeCount, write] = [asCount(count), asFunction(writer)];
    return defineExpander(image, name, documentation, (place, environment) => {
      return callExpansion(place, storeCount, (operands, stores) => {
        const writeWith = (given: readonly Value[]): Value => write(lisp`(${name} (${stores}) ${given})`, environment);
        return lambdaList === undefined ? writeWith(operands) : writeByKeywords(lambdaList, operands, writeWith);
      });
    });
  },
);

/** The form that lists the arguments which a `define-modify-macro` lambda list receives. */
function argumentListForm(lambdaList: Value): Value {
  const items = formItems(lambdaList).filter((item: Value) => item !== symbol("&optional"));
  const restIndex = items.indexOf(symbol("&rest"));
  const positional = restIndex < 0 ? items : items.slice(0, restIndex);
  const isMarker = (item: Value): boolean =>
    item instanceof LispSymbol && item.standardIndex >= 0 && item.name.startsWith("&");
  if (positional.some(isMarker) || (restIndex >= 0 && restIndex !== items.length - 2))
    throw programError`The lambda list ${lambdaList} may have only required, &OPTIONAL and &REST parameters.`;
  const variables = positional.map((item: Value) => (item instanceof Cons ? item.car : item));
  return lisp`(list* ${variables} ${restIndex < 0 ? NIL : items[restIndex + 1]})`;
}

placeDefinitions.defineMacro(
  "define-modify-macro",
  "name lambda-list function &optional documentation",
  (_, name, lambdaList, operator, documentation) => {
    const [place, environment] = [gensym("PLACE"), gensym("ENVIRONMENT")];
    return lisp`(defmacro ${name} (&environment ${environment} ${place} . ${lambdaList})
                ${documentation === undefined ? [] : [documentation]}
                (%modifying-form ${place} '${operator} ${argumentListForm(lambdaList)} ${environment}))`;
  },
);

placeDefinitions.defineFunction(
  "%modifying-form",
  "place function arguments environment",
  (image, place, operator, args, environment) => {
    return modify(
      asEnvironment(image, environment),
      [],
      place,
      listItems(args),
      (old, operands) => lisp`(${operator} ${old} ${operands})`,
    );
  },
);
