// The code walker: it expands every macro in a form, and leaves Emacs Lisp.
import type { Environment, Variable } from "@situ-lisp/expander";
import { car, cdr, isProperList, listOf, NIL, type Value } from "@situ-lisp/reader";
import { Cons, formItems, LispSymbol, startsWith, unknownOrigin } from "@situ-lisp/reader/internal";
import { asSymbol } from "../support/arguments.ts";
import { macroexpand } from "../support/macroexpand.ts";
import { el, elisp, symbolName } from "../support/symbols.ts";

/** Gives the arguments of a special form, expanded. */
type Walker = (args: Value[], environment: Environment) => Value[];

function all(forms: readonly Value[], environment: Environment): Value[] {
  return forms.map((form: Value) => macroexpandAll(form, environment));
}

/** Expands all but the first `kept` elements. */
function allAfter(kept: number): Walker {
  return (args, environment) => [...args.slice(0, kept), ...all(args.slice(kept), environment)];
}

function within(form: Value, walk: Walker, environment: Environment): Value {
  return form instanceof Cons ? listOf(walk(formItems(form), environment)) : form;
}

/** Hides the symbol macros or the macros of these names. */
function shadowing(environment: Environment, namespace: Variable["namespace"], names: readonly Value[]): Environment {
  return names.reduce((outer: Environment, name: Value): Environment => {
    if (!(name instanceof LispSymbol)) return outer;
    const variable: Variable = {
      name,
      namespace,
      special: false,
      declaredType: undefined,
      ignorable: true,
      origin: unknownOrigin,
    };
    return namespace === "function"
      ? outer.extend("functions", name, { kind: "function", variable })
      : outer.extend("variables", name, { kind: "lexical", variable });
  }, environment);
}

/** For `(lambda list . body)` and `(name list . body)`. */
const functionParts: Walker = (parts, environment) => {
  return allAfter(2)(parts, shadowing(environment, "variable", formItems(parts[1] ?? NIL)));
};

function variableBinder(sequential: boolean): Walker {
  return ([bindings = NIL, ...body], environment) => {
    let inner = environment;
    const walked = formItems(bindings).map((binding: Value): Value => {
      const result = within(binding, allAfter(1), sequential ? inner : environment);
      inner = shadowing(inner, "variable", [binding instanceof Cons ? binding.car : binding]);
      return result;
    });
    return [listOf(walked), ...all(body, inner)];
  };
}

function functionBinder(recursive: boolean): Walker {
  return ([definitions = NIL, ...body], environment) => {
    const inner = shadowing(environment, "function", formItems(definitions).map(car));
    const walked = formItems(definitions).map((each: Value) =>
      within(each, functionParts, recursive ? inner : environment),
    );
    return [listOf(walked), ...all(body, inner)];
  };
}

const walkers: Readonly<Record<string, Walker>> = {
  quote: (args) => args,
  interactive: (args) => args,
  "declare-function": (args) => args,
  "%go": (args) => args,
  function: (args, environment) =>
    args.map((each) => (startsWith(each, el("lambda")) ? within(each, functionParts, environment) : each)),
  let: variableBinder(false),
  "let*": variableBinder(true),
  "%flet": functionBinder(false),
  "%labels": functionBinder(true),
  cond: (clauses, environment) => clauses.map((clause: Value) => within(clause, all, environment)),
  "condition-case": ([variable = NIL, form = NIL, ...handlers], environment) => [
    variable,
    macroexpandAll(form, environment),
    ...handlers.map((handler: Value) => within(handler, allAfter(1), shadowing(environment, "variable", [variable]))),
  ],
  "%tagbody": (items, environment) =>
    items.map((item: Value) => (item instanceof Cons ? elisp`(progn ${macroexpandAll(item, environment)})` : item)),
  defvar: allAfter(1),
  defconst: allAfter(1),
  "cl-eval-when": allAfter(1),
  "with-suppressed-warnings": allAfter(1),
  "%block": allAfter(1),
  "%return-from": allAfter(1),
  "cl-return-from": allAfter(1),
};

/** The environment in the body of a `cl-macrolet` or `cl-symbol-macrolet`. */
function withLocalMacros(operator: Value, definitions: Value, environment: Environment): Environment {
  return formItems(definitions).reduce((outer: Environment, definition: Value): Environment => {
    const name = asSymbol(car(definition));
    if (operator === el("cl-symbol-macrolet"))
      return outer.extend("variables", name, { kind: "symbol-macro", expansion: car(cdr(definition)) });
    const macro = environment.host.makeLocalMacro(definition, environment);
    return outer.extend("functions", name, { kind: "macro", macro, origin: unknownOrigin });
  }, environment);
}

export function macroexpandAll(written: Value, environment: Environment): Value {
  const form = macroexpand(written, environment);
  if (!(form instanceof Cons) || !isProperList(form)) return form;
  const [operator, ...args] = formItems(form);
  if (operator === el("cl-macrolet") || operator === el("cl-symbol-macrolet")) {
    const body = all(args.slice(1), withLocalMacros(operator, args[0] ?? NIL, environment));
    return body.length === 1 ? body[0] : elisp`(progn ${body})`;
  }
  const isPlace = (name: Value, index: number): boolean =>
    index % 2 === 0 && name instanceof LispSymbol && environment.symbolMacro(name) !== undefined;
  if (operator === el("setq") && args.some(isPlace)) {
    const pairs = args.map((each: Value, index: number) =>
      isPlace(each, index) ? macroexpand(each, environment) : each,
    );
    return macroexpandAll(elisp`(setf ${pairs})`, environment);
  }
  const name = operator instanceof LispSymbol && environment.macro(operator)?.special ? symbolName(operator) : "";
  const head = startsWith(operator, el("lambda")) ? within(operator, functionParts, environment) : operator;
  const walked = (Object.hasOwn(walkers, name) ? walkers[name] : all)(args, environment);
  // A form with nothing to expand keeps its conses, and with them its place in the source.
  return head === operator && walked.every((each: Value, index: number) => each === args[index])
    ? form
    : new Cons(head, listOf(walked));
}
