// The pass from a form that is not at top level to the core tree.
import { isKeyword, NIL, type Origin, symbol, T } from "@situ-lisp/reader";
import {
  Cons,
  checkpoint,
  diagnosticOfFault,
  Fault,
  heavyStep,
  LispSymbol,
  parseFunctionName,
  programError,
  showFault,
} from "@situ-lisp/reader/internal";
import type { Node } from "./core-tree.ts";
import { compilerMacros, type Environment, globalVariables, type Macro } from "./environment.ts";
import { expansionLimit } from "./macroexpand.ts";
import { expandLambdaExpression, isLambdaExpression } from "./special-operators/bindings.ts";
import { specialOperators } from "./special-operators/table.ts";
import { type Expander, type ExpansionContext, elementsOf, expansionOf, Runaway, type Syntax } from "./syntax.ts";

const FUNCALL = symbol("funcall");
const FUNCTION = symbol("function");
const DECLARE = symbol("declare");

/** Reports a form that cannot be expanded, and returns what stands in for it. */
export function invalidForm(fault: Fault, at: Origin, context: ExpansionContext): Node {
  const diagnostic = diagnosticOfFault(fault, "invalid-form", at);
  context.report(diagnostic);
  return { kind: "invalid", origin: diagnostic.origin, message: diagnostic.message };
}

/** The name in `(funcall #'name ...)`, which compiler macros apply to as well. */
function funcalledName({ cdr }: Cons): LispSymbol | undefined {
  if (!(cdr instanceof Cons && cdr.car instanceof Cons && cdr.car.car === FUNCTION)) return undefined;
  return cdr.car.cdr instanceof Cons ? parseFunctionName(cdr.car.cdr.car) : undefined;
}

class FormExpander implements Expander {
  private depth = 0;

  constructor(readonly context: ExpansionContext) {}

  expand(syntax: Syntax, environment: Environment): Node {
    const { form, origin } = syntax;
    if (!(form instanceof Cons || form instanceof LispSymbol)) return { kind: "constant", origin, value: form };
    if (this.depth >= expansionLimit)
      throw new Runaway(`Forms and macro expansions nest more than ${expansionLimit} deep`, origin);
    checkpoint(heavyStep);
    this.depth++;
    try {
      if (form instanceof Cons) return this.expandCompound(syntax, form, environment);
      return this.expandSymbol(syntax, form, environment);
    } catch (thrown: unknown) {
      if (thrown instanceof Fault && !(thrown instanceof Runaway)) return invalidForm(thrown, origin, this.context);
      throw thrown;
    } finally {
      this.depth--;
    }
  }

  expandBody(body: readonly Syntax[], environment: Environment, origin: Origin): Node {
    if (body.length === 0) return { kind: "constant", origin, value: NIL };
    if (body.length === 1) return this.expand(body[0], environment);
    return { kind: "progn", origin, forms: this.expandEach(body, environment) };
  }

  private expandSymbol(syntax: Syntax, name: LispSymbol, environment: Environment): Node {
    const { origin } = syntax;
    if (name === NIL || name === T || isKeyword(name)) return { kind: "constant", origin, value: name };
    const meaning = environment.scopes.variables?.find(name) ?? environment.definitions.get(globalVariables, name);
    if (meaning?.kind === "lexical") return { kind: "lexical", origin, variable: meaning.variable };
    if (meaning?.kind === "symbol-macro")
      return this.expandMacroForm(syntax, name, { expand: () => meaning.expansion }, environment);
    return { kind: "special", origin, name, undeclared: meaning === undefined };
  }

  private expandMacroForm(syntax: Syntax, name: LispSymbol, macro: Macro, environment: Environment): Node {
    const form = this.context.runMacro(macro, syntax, environment);
    return this.expand(expansionOf(syntax, name, form, this.context), environment);
  }

  private expandCompound(syntax: Syntax, form: Cons, environment: Environment): Node {
    const name = form.car;
    const { origin } = syntax;
    if (!(name instanceof LispSymbol)) {
      const replacement = environment.host.rewriteCall?.(form, environment);
      if (replacement !== undefined) return this.expand({ form: replacement, origin }, environment);
      if (!isLambdaExpression(name)) throw programError`${name} is not a function name or a lambda expression.`;
      const [lambda, ...args] = elementsOf(syntax, this.context);
      const callee = expandLambdaExpression(lambda, environment, this);
      return { kind: "call", origin, callee, args: this.expandEach(args, environment) };
    }
    const local = environment.scopes.functions?.find(name);
    if (local?.kind === "function") {
      const [operator, ...args] = elementsOf(syntax, this.context);
      const callee: Node = { kind: "lexical", origin: operator.origin, variable: local.variable };
      return { kind: "call", origin, callee, args: this.expandEach(args, environment) };
    }
    const operator = local === undefined ? specialOperators.get(name) : undefined;
    if (operator !== undefined) return operator(syntax, environment, this);
    if (name === DECLARE) throw programError`A declaration is not allowed here; it must come first in a body.`;
    const funcalled = name === FUNCALL ? funcalledName(form) : undefined;
    const rewritten = this.applyCompilerMacro(syntax, funcalled ?? name, environment);
    if (rewritten !== undefined) return this.expand(rewritten, environment);
    const macro = environment.macro(name);
    if (macro !== undefined) return this.expandMacroForm(syntax, name, macro, environment);
    const replacement = environment.host.rewriteCall?.(form, environment);
    if (replacement !== undefined) return this.expand({ form: replacement, origin }, environment);
    const args = elementsOf(syntax, this.context, 1);
    if (
      funcalled !== undefined &&
      this.context.optimize &&
      !environment.lookup("functions", funcalled) &&
      !environment.macro(funcalled)
    ) {
      return this.expandGlobalCall(syntax, funcalled, args.slice(1), environment);
    }
    return this.expandGlobalCall(syntax, name, args, environment);
  }

  private applyCompilerMacro(syntax: Syntax, name: LispSymbol, environment: Environment): Syntax | undefined {
    const macro = this.context.optimize ? environment.definitions.get(compilerMacros, name) : undefined;
    if (macro === undefined || environment.lookup("functions", name) || environment.inlining(name) === "notinline") {
      return undefined;
    }
    try {
      const form = this.context.runMacro(macro, syntax, environment);
      return form === syntax.form ? undefined : expansionOf(syntax, name, form, this.context);
    } catch (thrown: unknown) {
      if (!(thrown instanceof Fault) || thrown instanceof Runaway) throw thrown;
      // The call itself may be right, so it is compiled as it stands.
      this.context.report({
        severity: "warning",
        code: "compiler-macro-error",
        message: showFault(thrown),
        origin: syntax.origin,
      });
      return undefined;
    }
  }

  private expandGlobalCall({ origin }: Syntax, name: LispSymbol, args: Syntax[], environment: Environment): Node {
    const notinline = environment.inlining(name) === "notinline";
    return { kind: "callGlobal", origin, name, args: this.expandEach(args, environment), notinline, environment };
  }

  private expandEach(forms: readonly Syntax[], environment: Environment): Node[] {
    const nodes: Node[] = [];
    for (let index = 0; index < forms.length; index++) nodes[index] = this.expand(forms[index], environment);
    return nodes;
  }
}

/** A class of its own, so that compilation pays nothing for the tools. */
class WatchedExpander extends FormExpander {
  override expand(syntax: Syntax, environment: Environment): Node {
    this.context.watcher?.enter(syntax, environment);
    try {
      return super.expand(syntax, environment);
    } finally {
      this.context.watcher?.leave();
    }
  }
}

/** Expands a form. A part that is malformed is reported and becomes an `invalid` node. */
export function expandForm(syntax: Syntax, environment: Environment, context: ExpansionContext): Node {
  try {
    return new (context.watcher ? WatchedExpander : FormExpander)(context).expand(syntax, environment);
  } catch (thrown: unknown) {
    if (!(thrown instanceof Runaway)) throw thrown;
    return invalidForm(thrown, thrown.origin, context);
  }
}
