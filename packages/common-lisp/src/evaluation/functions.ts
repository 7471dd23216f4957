import type { Environment } from "@situ-lisp/expander";
import { expandForm, globalVariables, isLambdaExpression, macros } from "@situ-lisp/expander/internal";
import { lisp, NIL, T, type Value } from "@situ-lisp/reader";
import { fromBoolean, LispSymbol, typeError, unknownOrigin } from "@situ-lisp/reader/internal";
import { type Image, loadCode } from "@situ-lisp/runtime/internal";
import { asFunctionName } from "../support/arguments.ts";
import { literalValue } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { reviewTree, withCompilationUnit } from "./compilation-unit.ts";
import { compileToRun, expansionContext } from "./contexts.ts";
import { collectingDiagnostics } from "./diagnostics.ts";
import { asEnvironment, globalEnvironment } from "./environments.ts";
import { evaluate } from "./evaluate.ts";

export const evaluationFunctions = new Section();

evaluationFunctions.defineConstant("nil", NIL);
evaluationFunctions.defineConstant("t", T);

evaluationFunctions.defineFunction("eval", "form", (image, form) => evaluate(image, form, globalEnvironment(image)));

function compileLambda(image: Image, lambda: Value): Value {
  if (!isLambdaExpression(lambda)) throw typeError(lambda, lisp`(or function (cons (eql lambda)))`);
  const syntax = { form: lisp`#'${lambda}`, origin: unknownOrigin };
  const environment = globalEnvironment(image);
  const context = expansionContext(image, undefined, true);
  const tree = expandForm(syntax, environment, context);
  reviewTree(image, tree);
  return loadCode(image, compileToRun(image, tree, environment, context.report));
}

evaluationFunctions.defineFunction("compile", "name &optional definition", (image, name, definition) => {
  const isMacro = image.definitions.get(macros, asFunctionName(name)) !== undefined;
  // Every function is compiled already, so without a new definition there is nothing to do.
  if (definition === undefined) {
    if (!isMacro) image.toFunction(asFunctionName(name));
    return [name, NIL, NIL];
  }
  const { result, warnings, failure } = collectingDiagnostics(image, () =>
    withCompilationUnit(image, false, (): Value => {
      const compiled = typeof definition === "function" ? definition : compileLambda(image, definition);
      if (name !== NIL) image.call(isMacro ? "(setf macro-function)" : "(setf fdefinition)", compiled, name);
      return compiled;
    }),
  );
  return [name === NIL ? result : name, fromBoolean(warnings), fromBoolean(failure)];
});

/** The value of a form that is a literal or names a constant. */
function constantValue(form: Value, environment: Environment): Value | undefined {
  const variable = form instanceof LispSymbol ? environment.definitions.get(globalVariables, form) : undefined;
  return variable?.kind === "constant" ? variable.value : literalValue(form);
}

evaluationFunctions.defineFunction("constantp", "form &optional environment", (image, form, environment) => {
  return constantValue(form, asEnvironment(image, environment)) !== undefined;
});
