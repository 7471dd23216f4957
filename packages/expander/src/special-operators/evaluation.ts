// The operators that say whether, when or as what a form is evaluated.
import { symbol } from "@situ-lisp/reader";
import { argumentsOf, type SpecialOperator } from "../syntax.ts";
import { parseEvalWhen } from "../top-level/eval-when.ts";

const quote: SpecialOperator = (syntax, _environment, expander) => {
  const [object] = argumentsOf(syntax, "object", expander.context);
  return { kind: "constant", origin: syntax.origin, value: object.form };
};

/** Below top level only :execute counts. */
const evalWhen: SpecialOperator = (syntax, environment, expander) => {
  const { situations, forms } = parseEvalWhen(syntax, expander.context);
  return expander.expandBody(situations.execute ? forms : [], environment, syntax.origin);
};

const loadTimeValue: SpecialOperator = (syntax, environment, expander) => {
  const [form] = argumentsOf(syntax, "form &optional read-only-p", expander.context);
  return { kind: "loadTimeValue", origin: syntax.origin, form: expander.expand(form, environment.global()) };
};

const the: SpecialOperator = (syntax, environment, expander) => {
  const [specifier, form] = argumentsOf(syntax, "type form", expander.context);
  const type = { specifier: specifier.form, safety: environment.quality(symbol("safety")) };
  return { kind: "the", origin: syntax.origin, type, value: expander.expand(form, environment) };
};

export const evaluationOperators: Readonly<Record<string, SpecialOperator>> = {
  quote,
  "eval-when": evalWhen,
  "load-time-value": loadTimeValue,
  the,
};
