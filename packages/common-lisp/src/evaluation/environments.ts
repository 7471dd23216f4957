// Environments whose macros run in an image.
import { Environment, type ExpanderHost, type Macro } from "@situ-lisp/expander/internal";
import { type LispFunction, type LispSymbol, lisp, NIL, symbol, type Value } from "@situ-lisp/reader";
import { destructure, intern, typeError } from "@situ-lisp/reader/internal";
import { type Image, imageState, makeFunction } from "@situ-lisp/runtime/internal";
import { currentPackage } from "../packages/designators.ts";
import { asFunction } from "../support/arguments.ts";
import { nameIn } from "../support/forms.ts";
import { macroLambda } from "./destructuring.ts";
import { evaluate } from "./evaluate.ts";

const MACROEXPAND_HOOK = symbol("*macroexpand-hook*");
const FUNCALL = symbol("funcall");

export function macroOfFunction(expander: LispFunction): Macro {
  return { expand: (form, environment) => expander(form, environment), function: expander };
}

const wrappedMacros = imageState(() => new WeakMap<Macro, LispFunction>());

/** A macro's expander as Lisp code sees it. */
export function functionOfMacro(image: Image, macro: Macro, name: Value): LispFunction {
  const wrapped =
    macro.function ??
    wrappedMacros(image).get(macro) ??
    makeFunction(image, lisp`(macro-function ${name})`, "form environment", (_, form, environment) => {
      return macro.expand(form, asEnvironment(image, environment));
    });
  wrappedMacros(image).set(macro, wrapped);
  return wrapped;
}

function imageHost(image: Image): ExpanderHost {
  const firstValue = (form: Value, environment: Environment): Value => evaluate(image, form, environment)[0] ?? NIL;
  return {
    definitions: image.definitions,
    applyMacro(macro, form, environment): Value {
      const hook = image.value(MACROEXPAND_HOOK);
      const expand = (): Value =>
        hook === FUNCALL || hook === image.cell(FUNCALL).function
          ? macro.expand(form, environment)
          : image.toFunction(hook)(functionOfMacro(image, macro, NIL), form, environment);
      return image.observer === undefined || macro.function === undefined
        ? expand()
        : image.observer.expanding(form, expand);
    },
    makeLocalMacro(definition, environment): Macro {
      const [name, lambdaList, body] = destructure("name lambda-list &body forms", definition);
      const lambda = macroLambda("macro", nameIn(name, "a macro's name"), lambdaList, body);
      return macroOfFunction(asFunction(firstValue(lambda, environment)));
    },
    intern: (name: string): LispSymbol => intern(name, currentPackage(image)),
    bindSpecials(names, forms): () => void {
      const environment = globalEnvironment(image);
      return image.startBindings(
        names.map((name: LispSymbol, index: number) => [name, firstValue(forms[index], environment)]),
      );
    },
  };
}

/** The null lexical environment of an image. */
export const globalEnvironment: (image: Image) => Environment = imageState(
  (image: Image) => new Environment(imageHost(image)),
);

/** An environment argument, where NIL or none means the null lexical environment. */
export function asEnvironment(image: Image, value: Value = NIL): Environment {
  if (value instanceof Environment) return value;
  if (value === NIL) return globalEnvironment(image);
  throw typeError(value, lisp`(or null %environment)`);
}
