// Expands every macro in a form, and gives back a form. The environments are built as the expander builds them.
import type { Environment } from "@situ-lisp/expander";
import {
  Declarations,
  type ExpansionContext,
  isLambdaExpression,
  macroexpand,
  measurePreamble,
  scopeOperators,
  specialOperators,
} from "@situ-lisp/expander/internal";
import { isString, lisp, listOf, symbol, type Value } from "@situ-lisp/reader";
import {
  Cons,
  destructure,
  formItems,
  LispSymbol,
  parseFunctionName,
  programError,
  startsWith,
  unknownOrigin,
} from "@situ-lisp/reader/internal";
import { Section } from "../support/section.ts";
import { expansionContext } from "./contexts.ts";
import { withLocalFunction } from "./environment-access.ts";
import { asEnvironment } from "./environments.ts";

export const fullExpansion = new Section();

/** The special operators whose arguments are forms, but for so many at the start. */
const leadingData: ReadonlyMap<Value, number> = new Map([
  [symbol("quote"), Infinity],
  [symbol("go"), Infinity],
  [symbol("block"), 1],
  [symbol("return-from"), 1],
  [symbol("the"), 1],
  [symbol("eval-when"), 1],
]);

const lambdaListKeywords: readonly Value[] = ["&optional", "&rest", "&key", "&allow-other-keys", "&aux"].map(symbol);

interface Body {
  /** Declarations and documentation, as they were written. */
  readonly preamble: readonly Value[];
  readonly declarations: Declarations;
  readonly forms: readonly Value[];
}

function splitPreamble(body: readonly Value[], environment: Environment, documented: boolean): Body {
  const { length } = measurePreamble(body, documented);
  const preamble = body.slice(0, length);
  const specifiers = preamble.flatMap((form: Value) => (form instanceof Cons ? formItems(form.cdr) : []));
  return { preamble, declarations: Declarations.parse(specifiers, environment), forms: body.slice(length) };
}

function bind({ declarations }: Body, name: Value, environment: Environment): Environment {
  return declarations.bind({ form: name, origin: unknownOrigin }, environment).environment;
}

class Walker {
  constructor(private readonly context: ExpansionContext) {}

  walk(written: Value, environment: Environment): Value {
    const form = macroexpand(written, environment);
    if (!(form instanceof Cons)) return form;
    const [operator, ...args] = formItems(form);
    if (isLambdaExpression(operator))
      return lisp`(${this.walkLambdaExpression(operator, environment)} ${this.walkEach(args, environment)})`;
    if (!specialOperators.has(operator)) return lisp`(${operator} ${this.walkEach(args, environment)})`;
    if (operator === symbol("setq")) return this.walkAssignments(args, environment);
    return lisp`(${operator} ${this.walkArguments(form, args, environment)})`;
  }

  private walkEach(forms: readonly Value[], environment: Environment): Value[] {
    return forms.map((form: Value) => this.walk(form, environment));
  }

  private walkArguments(form: Cons, args: readonly Value[], environment: Environment): readonly Value[] {
    const operator = form.car;
    const enter = scopeOperators.get(operator);
    if (enter !== undefined) {
      const scope = enter({ form, origin: unknownOrigin }, environment, this.context);
      try {
        const forms = scope.forms.map((each) => this.walk(each.form, scope.environment));
        return [...args.slice(0, args.length - forms.length), ...forms];
      } finally {
        scope.leave?.();
      }
    }
    switch (operator) {
      case symbol("let"):
      case symbol("let*"):
        return this.walkLet(form, operator === symbol("let*"), environment);
      case symbol("flet"):
      case symbol("labels"):
        return this.walkFunctions(form, operator === symbol("labels"), environment);
      case symbol("function"):
        return args.map((each: Value) =>
          isLambdaExpression(each) ? this.walkLambdaExpression(each, environment) : each,
        );
      case symbol("load-time-value"):
        return [...this.walkEach(args.slice(0, 1), environment.global()), ...args.slice(1)];
      case symbol("tagbody"):
        return args.map((item: Value): Value => {
          if (!(item instanceof Cons)) return item;
          // A statement that expands into an atom must not become a tag.
          const statement = this.walk(item, environment);
          return statement instanceof Cons ? statement : lisp`(progn ${statement})`;
        });
      default: {
        const count = leadingData.get(operator) ?? 0;
        return [...args.slice(0, count), ...this.walkEach(args.slice(count), environment)];
      }
    }
  }

  private walkAssignments(args: readonly Value[], environment: Environment): Value {
    const isPlace = (item: Value, index: number): boolean =>
      index % 2 === 0 && item instanceof LispSymbol && environment.symbolMacro(item) !== undefined;
    if (args.some(isPlace)) return this.walk(lisp`(setf ${args})`, environment);
    return lisp`(setq ${args.map((item: Value, index: number) => (index % 2 === 0 ? item : this.walk(item, environment)))})`;
  }

  private walkBody({ preamble, declarations, forms }: Body, environment: Environment): Value[] {
    const walked = this.walkEach(forms, declarations.applyTo(environment));
    // A form that expands into a string must not become documentation.
    if (walked.length > 1 && walked[0] !== forms[0] && isString(walked[0])) walked[0] = lisp`(progn ${walked[0]})`;
    return [...preamble, ...walked];
  }

  private walkLet(form: Cons, sequential: boolean, environment: Environment): Value[] {
    const [, bindings, forms] = destructure("let bindings &body forms", form);
    const body = splitPreamble(forms, environment, false);
    let inner = environment;
    const walked = formItems(bindings).map((binding: Value): Value => {
      const [name, ...initial] = binding instanceof Cons ? formItems(binding) : [binding];
      const values = this.walkEach(initial, sequential ? inner : environment);
      inner = bind(body, name, inner);
      return binding instanceof Cons ? lisp`(${name} ${values})` : name;
    });
    return [listOf(walked), ...this.walkBody(body, inner)];
  }

  private walkFunctions(form: Cons, recursive: boolean, environment: Environment): Value[] {
    const [, written, forms] = destructure("flet definitions &body forms", form);
    const definitions = formItems(written).map((each: Value) => destructure("name lambda-list &body forms", each));
    let inner = environment;
    for (const [name] of definitions) {
      const parsed = parseFunctionName(name);
      if (parsed === undefined) throw programError`${name} is not a function name.`;
      inner = withLocalFunction(inner, parsed);
    }
    const walked = definitions.map(
      ([name, lambdaList, body]) =>
        lisp`(${name} ${this.walkLambda(lambdaList, body, recursive ? inner : environment)})`,
    );
    return [listOf(walked), ...this.walkBody(splitPreamble(forms, environment, false), inner)];
  }

  private walkLambdaExpression(lambda: Value, environment: Environment): Value {
    const items = formItems(lambda);
    const head = items.slice(0, startsWith(lambda, symbol("lambda")) ? 1 : 2);
    const [lambdaList, body] = destructure("lambda-list &body forms", listOf(items.slice(head.length)));
    return lisp`(${head} ${this.walkLambda(lambdaList, body, environment)})`;
  }

  /** Each default form sees the parameters to its left. */
  private walkLambda(lambdaList: Value, forms: readonly Value[], environment: Environment): Value[] {
    const body = splitPreamble(forms, environment, true);
    let inner = environment;
    const parameters = formItems(lambdaList).map((parameter: Value): Value => {
      if (lambdaListKeywords.includes(parameter)) return parameter;
      const [head, ...others] = parameter instanceof Cons ? formItems(parameter) : [parameter];
      const [initial, supplied] = [this.walkEach(others.slice(0, 1), inner), others.slice(1)];
      const variable = head instanceof Cons ? destructure("keyword variable", head)[1] : head;
      for (const name of [variable, ...supplied]) inner = bind(body, name, inner);
      return parameter instanceof Cons ? lisp`(${head} ${initial} ${supplied})` : parameter;
    });
    return [listOf(parameters), ...this.walkBody(body, inner)];
  }
}

fullExpansion.defineFunction("situ:macroexpand-all", "form &optional environment", (image, form, environment) => {
  return new Walker(expansionContext(image, undefined, false)).walk(form, asEnvironment(image, environment));
});
