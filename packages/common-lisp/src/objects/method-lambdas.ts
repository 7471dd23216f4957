// `make-method-lambda`. Unless a program has added a method to it, `defmethod` makes a quicker kind of function.
import type { Environment } from "@situ-lisp/expander";
import { parseBody } from "@situ-lisp/expander/internal";
import { gensym, type LispSymbol, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, destructure, Namespace, simpleError } from "@situ-lisp/reader/internal";
import type { Image } from "@situ-lisp/runtime/internal";
import { Section } from "../support/section.ts";
import { asClass } from "./arguments.ts";
import { classOf, libraryClass } from "./classes.ts";
import { defineGenericWithMethod, whenInstantiated } from "./declarations.ts";
import { methodClassOf } from "./generic-definition.ts";
import { genericFunctionOf } from "./generic-functions.ts";
import { isHooked } from "./hooks.ts";
import { classPrototype } from "./initialization.ts";
import { lenientParameters, parseLambdaList } from "./lambda-lists.ts";

export const methodLambdas = new Section();

export const MAKE_METHOD_LAMBDA = symbol("situ:make-method-lambda");

type MethodLambdaMaker = (name: LispSymbol, expression: Value, environment: Environment) => Value[] | undefined;

/** A macro has no image, so an image that has made the generic function leaves `defmethod` a way to call it. */
export const methodLambdaMakers = new Namespace<MethodLambdaMaker>("method lambda maker");

defineGenericWithMethod(
  methodLambdas,
  "situ:make-method-lambda",
  ["standard-generic-function", "standard-method"],
  "generic method lambda-expression environment",
  (_, _generic, _method, expression) => {
    const [, written, body] = destructure("lambda lambda-list &body body", expression);
    const lambdaList = parseLambdaList(written);
    const [args, next, changed] = ["ARGUMENTS", "NEXT-METHODS", "CHANGED"].map(gensym);
    const { declarations, forms } = parseBody(body, true);
    const lambda = lisp`(lambda (${args} ${next})
      (flet ((call-next-method (&rest ${changed}) (%call-next-method (or ${changed} ${args}) ${next}))
             (next-method-p () (and ${next} t)))
        (declare (ignorable #'call-next-method #'next-method-p))
        (apply #'(lambda (${lenientParameters(lambdaList)})
                   (declare (ignorable ${lambdaList.items.slice(0, lambdaList.required)}))
                   ${declarations}
                   (progn ${forms}))
               ${args})))`;
    return [lambda, NIL];
  },
);

/** A method function is not told which method it belongs to, so `no-next-method` cannot be either. */
methodLambdas.defineFunction("%call-next-method", "arguments next-methods", (image, args, next) => {
  if (!(next instanceof Cons)) throw simpleError`There is no next method for the arguments ${args}.`;
  return image.valuesOf(image.toFunction(image.call("situ:method-function", next.car))(args, next.cdr));
});

/** The lambda expression and the further initargs for a method. Nothing, if the standard method would make them. */
function customMethodLambda(
  image: Image,
  name: LispSymbol,
  expression: Value,
  environment: Environment,
): Value[] | undefined {
  const defined = genericFunctionOf(image.cell(name).function)?.callable;
  const generic = defined ?? classPrototype(image, libraryClass(image, "standard-generic-function"));
  const methodClass = asClass(methodClassOf(image, generic));
  if (
    !isHooked(image, [MAKE_METHOD_LAMBDA], { class: classOf(image, generic), object: generic }, { class: methodClass })
  )
    return undefined;
  return image.valuesOf(
    image.call(MAKE_METHOD_LAMBDA, generic, classPrototype(image, methodClass), expression, environment),
  );
}

whenInstantiated(methodLambdas, "situ:make-method-lambda", (image) =>
  image.definitions.set(methodLambdaMakers, MAKE_METHOD_LAMBDA, (...args) => customMethodLambda(image, ...args)),
);
