// `defmethod` and `defgeneric`. While compiling they only make the name known: no method is installed.

import type { Environment } from "@situ-lisp/expander";
import { parseBody, parseQuality } from "@situ-lisp/expander/internal";
import { car, cdr, gensym, isList, isString, lisp, listOf, NIL, symbol, T, type Value } from "@situ-lisp/reader";
import {
  Cons,
  destructure,
  formItems,
  LispSymbol,
  parseFunctionName,
  programError,
  startsWith,
} from "@situ-lisp/reader/internal";
import { nameIn, noteWhileCompiling } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { precedenceIndices } from "./generic-definition.ts";
import {
  hasFixedArity,
  type LambdaList,
  lenientParameters,
  parseGenericLambdaList,
  parseLambdaList,
} from "./lambda-lists.ts";
import { MAKE_METHOD_LAMBDA, methodLambdaMakers } from "./method-lambdas.ts";
import { EqlSpecializer } from "./methods.ts";
import { LispClass } from "./model.ts";

export const methodMacros = new Section();

function functionNameIn(name: Value): LispSymbol {
  const parsed = parseFunctionName(name);
  if (parsed === undefined) throw programError`${name} is not a function name.`;
  return parsed;
}

function specializerForm(name: Value): Value {
  if (name instanceof LispSymbol || name instanceof LispClass || name instanceof EqlSpecializer) return lisp`'${name}`;
  if (startsWith(name, symbol("eql"))) return lisp`(list 'eql ${destructure("eql form", name)[1]})`;
  throw programError`${name} is not a specializer: it should be the name of a class, or (EQL form).`;
}

function isSafe(environment: Environment, declarations: readonly Value[]): boolean {
  const safety = symbol("safety");
  const specifiers = declarations.flatMap((declaration: Value) => formItems(cdr(declaration)));
  const qualities = specifiers.filter((each: Value) => startsWith(each, symbol("optimize")));
  const declared = qualities.flatMap((each: Value) => formItems(cdr(each)).map(parseQuality));
  return (declared.findLast(([name]) => name === safety)?.[1] ?? environment.quality(safety)) === 3;
}

/** The parameters after the required ones, with `wrap` around each default form. */
function trailingParameters(lambdaList: LambdaList, wrap: (form: Value) => Value): Value[] {
  return lenientParameters(lambdaList)
    .slice(lambdaList.required)
    .map((item: Value): Value => {
      const initform = item instanceof Cons ? car(item.cdr) : NIL;
      return initform instanceof Cons ? lisp`(${car(item)} ${wrap(initform)} . ${cdr(cdr(item))})` : item;
    });
}

/**
 * The function that, given the next method, makes the method's own. `call-next-method` and `next-method-p` are
 * local functions, which the compiler drops when they are not used and opens up when they are called once.
 */
function methodMaker(
  environment: Environment,
  label: Value,
  block: Value,
  lambdaList: LambdaList,
  body: Value[],
): Value {
  const { declarations, forms } = parseBody(body, true);
  const [next, hasNext, method, again, changed] = ["NEXT", "HAS-NEXT", "METHOD", "AGAIN", "ARGUMENTS"].map(gensym);
  const required = lambdaList.items.slice(0, lambdaList.required);
  // The next method gets the original arguments, even if the parameters have been assigned.
  const originals = required.map((variable: Value) => gensym(nameIn(variable, "a parameter").name));
  const fixed = hasFixedArity(lambdaList);
  const check = isSafe(environment, declarations)
    ? [lisp`(%check-next-arguments ${method} (list ${originals}) ${changed})`]
    : [];
  const withLocalFunctions = (form: Value): Value =>
    lisp`(flet ((call-next-method (&rest ${changed})
                  (if ${changed}
                      (progn ${check} (apply ${next} ${changed}))
                      ${fixed ? lisp`(funcall ${next} ${originals})` : lisp`(funcall ${again})`}))
                (next-method-p () ${hasNext}))
           (declare (ignorable #'call-next-method #'next-method-p))
           ${form})`;
  const preamble = [lisp`(declare (ignorable ${required}))`, ...declarations];
  const inner = lisp`(block ${block} ${forms})`;
  const made = fixed
    ? lisp`(situ:named-lambda ${label} (${originals})
             ${withLocalFunctions(lisp`((lambda (${lambdaList.items}) ${preamble} ${inner}) ${originals})`)})`
    : lisp`(situ:named-lambda ${label} (${again} ${required} ${trailingParameters(lambdaList, (form: Value) => remembering(form))})
             (declare (ignorable ${again})) ${preamble} ${remembering(inner)})`;
  function remembering(form: Value): Value {
    const bindings = check.flatMap(() => originals.map((each, index) => lisp`(${each} ${required[index]})`));
    return lisp`(let (${bindings}) ${withLocalFunctions(form)})`;
  }
  return lisp`#'(lambda (${next} ${hasNext} ${method}) (declare (ignorable ${next} ${hasNext} ${method})) #'${made})`;
}

/** `description` is the qualifiers, the specialized lambda list and the body. */
function methodDefinition(environment: Environment, name: Value, description: readonly Value[]): Value {
  const parsed = functionNameIn(name);
  const position = description.findIndex(isList);
  if (position < 0) throw programError`The method of ${name} has no lambda list.`;
  const [qualifiers, body] = [description.slice(0, position), description.slice(position + 1)];
  const { items, required } = parseLambdaList(description[position]);
  const parameters = items
    .slice(0, required)
    .map((item: Value) =>
      item instanceof Cons ? destructure("variable &optional specializer", item) : ([item] as const),
    );
  const specializers = parameters.map(([, specializer]) => specializer ?? T);
  const lambdaList = parseLambdaList(listOf([...parameters.map(([variable]) => variable), ...items.slice(required)]));
  const label = lisp`(defmethod ${name} ${qualifiers} (${specializers}))`;
  const block = parsed.setterOf ?? parsed;
  const { declarations, documentation = NIL, forms } = parseBody(body, true);
  const expression = lisp`(lambda ${lambdaList.written} ${declarations} (block ${block} ${forms}))`;
  const [custom, initargs = NIL] =
    environment.definitions.get(methodLambdaMakers, MAKE_METHOD_LAMBDA)?.(parsed, expression, environment) ?? [];
  const rest =
    custom === undefined
      ? [methodMaker(environment, label, block, lambdaList, body)]
      : [NIL, symbol(":function"), lisp`#'${custom}`, ...formItems(initargs).map((item: Value) => lisp`'${item}`)];
  return lisp`(%define-method '${name} '(${qualifiers}) (list ${specializers.map(specializerForm)})
                '${lambdaList.written} ${documentation} ${rest})`;
}

methodMacros.defineMacro("defmethod", "name &rest description", (environment, name, description) => {
  return lisp`(progn ${noteWhileCompiling(lisp`(%note-function '${name})`)}
                     ${methodDefinition(environment, name, description)})`;
});

/** The declarations that `defgeneric` does not permit. */
const bindingDeclarations = ["special", "ftype", "function", "inline", "notinline", "declaration"];

function checkDeclaration(specifier: Value): void {
  if (!(specifier instanceof Cons) || bindingDeclarations.some((name: string) => specifier.car === symbol(name)))
    throw programError`${specifier} cannot be declared of a generic function.`;
}

methodMacros.defineMacro("defgeneric", "name lambda-list &body options", (environment, name, written, options) => {
  functionNameIn(name);
  const lambdaList = parseGenericLambdaList(written);
  const methods: Value[][] = [];
  const declarations: Value[] = [];
  const given = new Map<Value, Value>();
  const give = (key: Value, value: Value): void => {
    if (given.has(key)) throw programError`The option ${key} appears twice in the definition of ${name}.`;
    given.set(key, value);
  };
  for (const option of options) {
    const [key = NIL, ...values] = formItems(option);
    if (key === symbol(":method")) methods.push(values);
    else if (key === symbol("declare")) declarations.push(...values);
    else if (key === symbol(":method-combination"))
      give(key, lisp`(${nameIn(values[0] ?? NIL, "a method combination")} ${values.slice(1)})`);
    else if (key === symbol(":argument-precedence-order")) {
      precedenceIndices(lambdaList, values);
      give(key, listOf(values));
    } else if (key === symbol(":generic-function-class") || key === symbol(":method-class"))
      give(key, nameIn(destructure("option class", option)[1], "the name of a class"));
    else if (key === symbol(":documentation") && values.length === 1 && isString(values[0])) give(key, values[0]);
    else throw programError`${option} is not an option of DEFGENERIC.`;
  }
  declarations.forEach(checkDeclaration);
  // A redefinition resets the options that it leaves out.
  const defaults: [Value, Value][] = [
    [symbol(":lambda-list"), written],
    [symbol(":declarations"), listOf(declarations)],
    [symbol(":documentation"), NIL],
  ];
  // A program's own class of generic functions may have other defaults for these.
  if (!given.has(symbol(":generic-function-class")))
    defaults.push(
      [symbol(":method-combination"), lisp`(standard)`],
      [symbol(":method-class"), symbol("standard-method")],
      [symbol(":generic-function-class"), symbol("standard-generic-function")],
    );
  const initargs = [...new Map([...defaults, ...given])].flatMap(([key, value]) => [key, lisp`'${value}`]);
  const definition = lisp`(%define-generic '${name} ${initargs})`;
  const note = noteWhileCompiling(lisp`(%note-function '${name})`);
  if (!given.has(symbol(":generic-function-class")) && !given.has(symbol(":method-class")))
    return lisp`(progn ${note} (%set-initial-methods ${definition} ${methods.map((each) => methodDefinition(environment, name, each))}))`;
  // What its methods expand into may depend on the generic function, so they are a form of their own.
  return lisp`(progn ${note} ${definition} (%set-initial-methods #'${name} ${methods.map((each) => lisp`(defmethod ${name} ${each})`)}))`;
});
