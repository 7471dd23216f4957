import { symbol, type Value } from "@situ-lisp/reader";
import type { SpecialOperator } from "../syntax.ts";
import { bindingOperators } from "./bindings.ts";
import { controlOperators } from "./control.ts";
import { evaluationOperators } from "./evaluation.ts";
import { type ScopeOperator, scopeOperators } from "./scopes.ts";

function belowTopLevel(enter: ScopeOperator): SpecialOperator {
  return (syntax, environment, expander) => {
    const scope = enter(syntax, environment, expander.context);
    try {
      return expander.expandBody(scope.forms, scope.environment, syntax.origin);
    } finally {
      scope.leave?.();
    }
  };
}

/** The standard's 25 special operators, and `situ:compiler-let`. */
export const specialOperators: ReadonlyMap<Value, SpecialOperator> = new Map<Value, SpecialOperator>([
  ...Object.entries({ ...bindingOperators, ...controlOperators, ...evaluationOperators }).map(
    ([name, operator]): [Value, SpecialOperator] => [symbol(name), operator],
  ),
  ...[...scopeOperators].map(([name, enter]): [Value, SpecialOperator] => [name, belowTopLevel(enter)]),
]);
