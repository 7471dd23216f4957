// Turns a `pcase` pattern into a test. The test binds none of the program's variables: it leaves each value where
// a form can fetch it, so a clause is one arm of a `cond`, its body is written once, and tail calls stay tail calls.
import type { Environment } from "@situ-lisp/expander";
import { soleArgument } from "@situ-lisp/expander/internal";
import { gensym, isInteger, isKeyword, NIL, T, type Value } from "@situ-lisp/reader";
import {
  Cons,
  destructure,
  formItems,
  GeneralVector,
  LispSymbol,
  Namespace,
  SimpleString,
  startsWith,
} from "@situ-lisp/reader/internal";
import { isEmacsNumber } from "../support/arguments.ts";
import { imageOf } from "../support/environments.ts";
import { error } from "../support/errors.ts";
import { mentions } from "../support/forms.ts";
import { withinEnvironment } from "../support/macroexpand.ts";
import { getProperty } from "../support/properties.ts";
import { el, elisp } from "../support/symbols.ts";

/** The library's patterns that stand for others. A program's own are in the property `pcase-macroexpander`. */
export const patternMacros = new Namespace<(args: readonly Value[], environment: Environment) => Value>("pattern");

const wildcards: readonly Value[] = [el("_"), T, el("pcase--dontcare")];

function conjunction(tests: readonly Value[]): Value {
  const needed = tests.filter((test: Value) => test !== T);
  return needed.length <= 1 ? (needed[0] ?? T) : elisp`(and ${needed})`;
}

export class Matcher {
  /** The pattern's variables so far, each with the form that fetches its value. */
  private variables = new Map<LispSymbol, Value>();

  constructor(
    private readonly environment: Environment,
    /** Gathers the variables that the tests assign. The caller binds them. */
    private readonly temporaries: LispSymbol[],
    /** Whether the match is taken for granted, as in `pcase-let`, so that only a choice needs tests. */
    private assumed: boolean,
  ) {}

  /** The forms, with the pattern's variables bound. */
  around(forms: readonly Value[]): Value {
    return elisp`(let (${[...this.variables].map(([name, fetch]) => elisp`(${name} ${fetch})`)}) ${forms})`;
  }

  /** Assigns the pattern's variables instead. */
  assignment(): Value {
    return elisp`(setq ${[...this.variables].flat()})`;
  }

  /** `subject` is a form without effects. */
  test(pattern: Value, subject: Value): Value {
    if (wildcards.includes(pattern)) return T;
    if (isKeyword(pattern) || isInteger(pattern) || pattern instanceof SimpleString)
      return this.literal(pattern, subject);
    if (pattern instanceof LispSymbol && pattern !== NIL) return this.variable(pattern, subject);
    if (!(pattern instanceof Cons && pattern.car instanceof LispSymbol)) throw error`Unknown pattern ‘${pattern}’`;
    switch (pattern.car) {
      case el("quote"):
        return this.literal(destructure("value", pattern.cdr)[0], subject);
      case el("`"):
        return this.template(destructure("template", pattern.cdr)[0], subject);
      case el("and"):
        return conjunction(formItems(pattern.cdr).map((each: Value) => this.test(each, subject)));
      case el("or"):
        return this.choice(formItems(pattern.cdr), subject);
      case el("pred"):
        return this.check(this.predicate(destructure("function", pattern.cdr)[0], subject));
      case el("guard"):
        return this.check(this.inScope(destructure("form", pattern.cdr)[0]));
      case el("let"): {
        const [inner, form] = destructure("pattern form", pattern.cdr);
        return this.computed(inner, this.inScope(form));
      }
      case el("app"): {
        const [callee, inner] = destructure("function pattern", pattern.cdr);
        return this.computed(inner, this.call(callee, subject));
      }
      default:
        return this.test(this.expand(pattern.car, pattern), subject);
    }
  }

  private check(test: Value): Value {
    return this.assumed ? T : test;
  }

  private literal(value: Value, subject: Value): Value {
    const comparison = value instanceof LispSymbol ? "eq" : isEmacsNumber(value) ? "eql" : "equal";
    return this.check(elisp`(${el(comparison)} ${subject} '${value})`);
  }

  /** A variable that occurs again must be the same object. */
  private variable(name: LispSymbol, subject: Value): Value {
    const earlier = this.variables.get(name);
    if (earlier !== undefined) return this.check(elisp`(eq ${subject} ${earlier})`);
    this.variables.set(name, subject);
    return T;
  }

  private template(template: Value, subject: Value): Value {
    const unquoted = soleArgument(template, el(","));
    if (unquoted !== undefined) return this.test(unquoted, subject);

    if (template instanceof GeneralVector) {
      return conjunction([
        this.check(elisp`(and (vectorp ${subject}) (= (length ${subject}) ${template.items.length}))`),
        ...template.items.map((item: Value, index: number) => this.template(item, elisp`(aref ${subject} ${index})`)),
      ]);
    }
    if (!(template instanceof Cons)) return this.literal(template, subject);
    return conjunction([
      this.check(elisp`(consp ${subject})`),
      this.template(template.car, elisp`(car-safe ${subject})`),
      this.template(template.cdr, elisp`(cdr-safe ${subject})`),
    ]);
  }

  /** A variable that the chosen alternative lacks is nil. */
  private choice(alternatives: readonly Value[], subject: Value): Value {
    const { variables: outer, assumed } = this;
    const branches = alternatives.map((alternative: Value, index: number) => {
      this.variables = new Map(outer);
      this.assumed = assumed && index === alternatives.length - 1;
      return { test: this.test(alternative, subject), found: this.variables };
    });
    const added = new Set(branches.flatMap(({ found }) => [...found.keys()].filter((name) => !outer.has(name))));
    const holders = [...added].map((name: LispSymbol) => [name, this.temporary()] as const);
    this.variables = new Map([...outer, ...holders]);
    this.assumed = assumed;
    const tests = branches.map(({ test, found }) =>
      conjunction([
        test,
        ...holders.map(([name, holder]) => elisp`(progn (setq ${holder} ${found.get(name) ?? NIL}) t)`),
      ]),
    );
    return elisp`(or ${tests})`;
  }

  private computed(pattern: Value, form: Value): Value {
    const holder = this.temporary();
    return elisp`(progn (setq ${holder} ${form}) ${this.test(pattern, holder)})`;
  }

  private temporary(): LispSymbol {
    const holder = gensym("part");
    this.temporaries.push(holder);
    return holder;
  }

  /** A form of the program's sees the variables to its left. */
  private inScope(form: Value): Value {
    const seen = [...this.variables].filter(([name]) => mentions(form, (atom: Value) => atom === name) > 0);
    return seen.length === 0 ? form : elisp`(let (${seen.map(([name, fetch]) => elisp`(${name} ${fetch})`)}) ${form})`;
  }

  /** `callee` is a name, a lambda expression, or a call that lacks its last argument. */
  private call(callee: Value, subject: Value): Value {
    if (!(callee instanceof Cons)) return elisp`(${callee} ${subject})`;
    const isLambda = startsWith(callee, el("lambda"));
    return this.inScope(isLambda ? elisp`(funcall #'${callee} ${subject})` : elisp`(${formItems(callee)} ${subject})`);
  }

  private predicate(callee: Value, subject: Value): Value {
    const negated = soleArgument(callee, el("not"));
    return negated === undefined ? this.call(callee, subject) : elisp`(not ${this.predicate(negated, subject)})`;
  }

  private expand(name: LispSymbol, pattern: Cons): Value {
    const { environment } = this;
    const [image, args] = [imageOf(environment), formItems(pattern.cdr)];
    const own = getProperty(image, name, el("pcase-macroexpander"));
    if (own !== NIL) return withinEnvironment(environment, () => image.toFunction(own)(...args));
    const builtin = environment.definitions.get(patternMacros, name);
    if (builtin === undefined) throw error`Unknown ${name} pattern: ${pattern}`;
    return builtin(args, environment);
  }
}
