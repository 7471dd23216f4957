// Emacs's interpreter looks for a macro, and asks whether a variable is special, when it reaches a form. Situ compiles
// what it evaluates, so a form whose meaning may yet change is kept beside its code. If the meaning has changed when
// the form is reached, it is compiled again. Closures capture the variables, functions and blocks around it.

import type { Environment } from "@situ-lisp/expander";
import { inlineExpansions, macroOfForm, macros, type Scope } from "@situ-lisp/expander/internal";
import { type Cons, gensym, type LispFunction, type Value } from "@situ-lisp/reader";
import { LispSymbol } from "@situ-lisp/reader/internal";
import { places } from "../places/protocol.ts";
import { asSymbol } from "../support/arguments.ts";
import { hostOf, imageOf, inlinesCalls } from "../support/environments.ts";
import { wrongType } from "../support/errors.ts";
import { hasFunction } from "../support/function-cells.ts";
import { OpaqueObject } from "../support/objects.ts";
import { Section } from "../support/section.ts";
import { elisp, obarray } from "../support/symbols.ts";

export const lateForms = new Section();

/** The names in a scope whose innermost meaning passes a test. */
function visible<Meaning>(scope: Scope<Meaning> | undefined, test: (meaning: Meaning) => boolean): Value[] {
  const innermost = new Map<Value, Meaning>();
  for (let each = scope; each !== undefined; each = each.outer)
    if (!innermost.has(each.name)) innermost.set(each.name, each.meaning);
  return [...innermost].flatMap(([name, meaning]) => (test(meaning) ? [name] : []));
}

class LateForm extends OpaqueObject {
  private readonly variables: Value[];
  private readonly functions: Value[];
  private readonly blocks: Value[];
  private compiled: LispFunction | undefined = undefined;

  constructor(
    private readonly form: Value,
    private readonly environment: Environment,
  ) {
    super();
    const { variables, functions, blocks } = environment.scopes;
    this.variables = visible(variables, ({ kind }) => kind === "lexical");
    this.functions = visible(functions, ({ kind }) => kind === "function");
    this.blocks = visible(blocks, () => true);
  }

  get typeName(): string {
    return "late-form";
  }

  describe(): string {
    return this.typeName;
  }

  /** The forms, to stand where the late form does, that make the closures. */
  captures(): Value[] {
    const [value, isGiven] = [gensym("value"), gensym("given")];
    const closure = (parameters: Value, body: Value): Value =>
      elisp`(core:function (core:lambda ${parameters} ${body}))`;
    return [
      ...this.variables.map((name: Value) =>
        closure(
          elisp`(core:&optional (${value} nil ${isGiven}))`,
          elisp`(core:if ${isGiven} (core:setq ${name} ${value}) ${name})`,
        ),
      ),
      ...this.functions.map((name: Value) => elisp`(core:function ${name})`),
      ...this.blocks.map((name: Value) => closure(elisp`(${value})`, elisp`(core:return-from ${name} ${value})`)),
    ];
  }

  run(captures: readonly Value[]): Value {
    this.compiled ??= this.compile();
    return this.compiled(...captures);
  }

  private compile(): LispFunction {
    const [variables, functions, blocks] = [this.variables, this.functions, this.blocks].map((names: Value[]) =>
      names.map((name: Value) => ({ name, capture: gensym("capture") })),
    );
    const environment = variables.reduce(
      (outer: Environment, { name, capture }) =>
        outer.extend("variables", name, { kind: "symbol-macro", expansion: elisp`(%lent ${capture})` }),
      this.environment.withoutRunTimeBindings(),
    );
    // Expanding it here lets an error in the macro be signalled, where the expander would put it off once more.
    const macro = macroOfForm(this.form, environment);
    const form =
      macro === undefined || macro.special ? this.form : environment.host.applyMacro(macro, this.form, environment);
    const [done, args] = [gensym("done"), gensym("arguments")];
    const body = blocks.reduce(
      (inner: Value, { name, capture }) => elisp`(funcall ${capture} (core:block ${name} ${inner}))`,
      elisp`(core:return-from ${done} ${form})`,
    );
    const definitions = functions.map(
      ({ name, capture }) => elisp`(${name} (core:&rest ${args}) (apply ${capture} ${args}))`,
    );
    const parameters = [...variables, ...functions, ...blocks].map(({ capture }) => capture);
    const lambda = elisp`(core:function (core:lambda (${parameters}) (core:flet (${definitions}) (core:block ${done} ${body}))))`;
    return imageOf(environment).toFunction(hostOf(environment).evaluate(lambda, environment));
  }
}

/** A form that expands `form` only when it is reached. */
export function expandingLate(form: Value, environment: Environment): Value {
  const late = new LateForm(form, environment);
  return elisp`(%run-late (core:quote ${late}) ${late.captures()})`;
}

/** What takes the place of a call to a name that has no definition yet, and so may turn out to be a macro. */
export function lateCall(form: Cons, environment: Environment): Value | undefined {
  const { image, foreseenFunctions } = hostOf(environment).unit;
  const name = form.car;
  if (!(name instanceof LispSymbol && name.home === obarray) || foreseenFunctions?.has(name.name)) return undefined;
  if (inlinesCalls(environment) && environment.definitions.get(inlineExpansions, name) !== undefined) return undefined;
  if (hasFunction(image, name)) return undefined;
  return elisp`(core:if (%macro-form-p (core:quote ${name}))
                 ${expandingLate(form, environment)}
                 (core:funcall (core:function ${name}) . ${form.cdr}))`;
}

/** As in Emacs's interpreter, a void function is an error before any argument is evaluated. */
lateForms.defineFunction("%macro-form-p", "name", (image, name) => {
  if (image.cell(asSymbol(name)).function !== undefined) return false;
  return image.definitions.get(macros, asSymbol(name)) !== undefined || image.undefinedFunction(asSymbol(name));
});

lateForms.defineFunction("%run-late", "form &rest captures", (_, late, captures) => {
  if (late instanceof LateForm) return late.run(captures);
  throw wrongType("late-form-p", late);
});

/** A variable, by the closure that reads and sets it. */
lateForms.defineFunction("%lent", "capture", (image, capture) => image.toFunction(capture)());
lateForms.define(places, "%lent", ([capture], use) =>
  use(elisp`(%lent ${capture})`, (value) => elisp`(funcall ${capture} ${value})`),
);
