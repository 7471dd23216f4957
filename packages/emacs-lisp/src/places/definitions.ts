// How programs define places and use them in macros of their own. A definition also serves the rest of its file.
import { car, gensym, NIL, type Value } from "@situ-lisp/reader";
import { formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { asSymbol } from "../support/arguments.ts";
import { error } from "../support/errors.ts";
import { always, lambdaExpressionIn } from "../support/forms.ts";
import { currentEnvironment } from "../support/macroexpand.ts";
import { Section } from "../support/section.ts";
import { elisp } from "../support/symbols.ts";
import { accessorPlace, setterName, useOfFunction, withPlace } from "./protocol.ts";

export const placeDefinitions = new Section();

placeDefinitions.defineFunction("gv-get", "place do", (image, place, use) => {
  return withPlace(place, currentEnvironment(image), useOfFunction(image, use));
});

placeDefinitions.defineMacro("gv-letplace", "variables place &body forms", (_, variables, place, forms) => {
  return elisp`(gv-get ${place} (lambda ${variables} ${forms}))`;
});

placeDefinitions.defineFunction("gv-setter", "name", (_, name) => setterName(asSymbol(name)));

placeDefinitions.defineMacro("gv-define-expander", "name handler", (_, name, handler) => {
  return always(elisp`(function-put '${name} 'gv-expander ${handler})`);
});

placeDefinitions.defineFunction("%expand-accessor", "name setter do arguments", (image, name, setter, use, args) => {
  const expander = accessorPlace(name, (...forms) => image.toFunction(setter)(...forms));
  return expander(formItems(args), useOfFunction(image, use), currentEnvironment(image));
});

placeDefinitions.defineMacro("gv-define-setter", "name lambda-list &body forms", (_, name, lambdaList, forms) => {
  const [use, args] = [gensym("do"), gensym("arguments")];
  return elisp`(gv-define-expander ${name}
                 (lambda (${use} &rest ${args}) (%expand-accessor '${name} (lambda ${lambdaList} ${forms}) ${use} ${args})))`;
});

placeDefinitions.defineMacro(
  "gv-define-simple-setter",
  "name setter &optional fix-return",
  (_, name, setter, fixReturn) => {
    const [value, args] = [gensym("value"), gensym("arguments")];
    const call = elisp`(cons '${setter} (append ${args} (list ${value})))`;
    const store =
      fixReturn === NIL ? call : elisp`(macroexp-let2 nil ${value} ${value} (list 'progn ${call} ${value}))`;
    return elisp`(gv-define-setter ${name} (${value} &rest ${args}) ${store})`;
  },
);

/** In a declaration, a lambda expression has one parameter of its own, and also sees those of the function. */
function declaredLambda(handler: Value, lambdaList: Value): Value[] {
  const lambda = lambdaExpressionIn(handler);
  if (lambda === undefined) throw error`${handler} is neither a function’s name nor a lambda expression`;
  const [, parameters = NIL, ...body] = formItems(lambda);
  return [elisp`(${car(parameters)} . ${lambdaList})`, ...body];
}

placeDefinitions.defineDeclaration("gv-setter", (name, lambdaList, [handler = NIL]) => {
  if (handler instanceof LispSymbol) return elisp`(gv-define-simple-setter ${name} ${handler})`;
  return elisp`(gv-define-setter ${name} ${declaredLambda(handler, lambdaList)})`;
});

placeDefinitions.defineDeclaration("gv-expander", (name, lambdaList, [handler = NIL]) => {
  const expander = handler instanceof LispSymbol ? handler : elisp`(lambda ${declaredLambda(handler, lambdaList)})`;
  return elisp`(gv-define-expander ${name} #'${expander})`;
});

placeDefinitions.defineMacro("gv-ref", "place", (environment, place) => {
  const value = gensym("value");
  return withPlace(
    place,
    environment,
    (getter, setter) => elisp`(cons (lambda () ${getter}) (lambda (${value}) ${setter(value)}))`,
  );
});

placeDefinitions.defineFunction("gv-deref", "reference", (image, reference) => image.toFunction(car(reference))());
