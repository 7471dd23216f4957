// The macros that match patterns.
import type { Environment } from "@situ-lisp/expander";
import { gensym, NIL, T, type Value } from "@situ-lisp/reader";
import { destructure, formItems, LispSymbol } from "@situ-lisp/reader/internal";
import { pairsOf } from "../places/assignment.ts";
import { asList } from "../support/arguments.ts";
import { always, splitPreamble } from "../support/forms.ts";
import { Section } from "../support/section.ts";
import { el, elisp } from "../support/symbols.ts";
import { Matcher, patternMacros } from "./matcher.ts";

export const pcase = new Section();

function dispatch(
  environment: Environment,
  form: Value,
  clauses: readonly Value[],
  otherwise: (subject: Value) => Value,
): Value {
  const subject = gensym("subject");
  const temporaries: LispSymbol[] = [];
  const arms = clauses.map((clause: Value): Value => {
    const [pattern, forms] = destructure("pattern &body forms", asList(clause));
    const matcher = new Matcher(environment, temporaries, false);
    return elisp`(${matcher.test(pattern, subject)} ${matcher.around(forms)})`;
  });
  return elisp`(let ((${subject} ${form}) ${temporaries}) (cond ${arms} (t ${otherwise(subject)})))`;
}

pcase.defineMacro("pcase", "form &rest clauses", (environment, form, clauses) =>
  dispatch(environment, form, clauses, () => NIL),
);

pcase.defineMacro("pcase-exhaustive", "form &rest clauses", (environment, form, clauses) => {
  return dispatch(environment, form, clauses, (subject) => elisp`(error ${"No clause matching `%S'"} ${subject})`);
});

/** Binds the variables of a pattern that the value of `form` is taken to match. */
function destructuring(environment: Environment, pattern: Value, form: Value, forms: readonly Value[]): Value {
  const subject = gensym("subject");
  const temporaries: LispSymbol[] = [];
  const matcher = new Matcher(environment, temporaries, true);
  const work = matcher.test(pattern, subject);
  return elisp`(let ((${subject} ${form}) ${temporaries}) ${work === T ? [] : [work]} ${matcher.around(forms)})`;
}

function patternAndForm(binding: Value): readonly [Value, Value] {
  const [pattern, form = NIL] =
    binding instanceof LispSymbol ? [binding] : destructure("pattern &optional form", binding);
  return [pattern, form];
}

pcase.defineMacro("pcase-let*", "bindings &body forms", (environment, bindings, forms) => {
  return formItems(bindings).reduceRight(
    (body: Value, binding: Value) => destructuring(environment, ...patternAndForm(binding), [body]),
    elisp`(let () ${forms})`,
  );
});

pcase.defineMacro("pcase-let", "bindings &body forms", (_, bindings, forms) => {
  const entries = formItems(bindings).map((binding: Value) => ({
    holder: gensym("value"),
    parts: patternAndForm(binding),
  }));
  return elisp`(let (${entries.map(({ holder, parts }) => elisp`(${holder} ${parts[1]})`)})
                 (pcase-let* (${entries.map(({ holder, parts }) => elisp`(${parts[0]} ${holder})`)}) ${forms}))`;
});

pcase.defineMacro("pcase-dolist", "specification &body forms", (environment, specification, forms) => {
  const [pattern, list] = destructure("pattern list", specification);
  const element = gensym("element");
  return elisp`(dolist (${element} ${list}) ${destructuring(environment, pattern, element, forms)})`;
});

pcase.defineMacro("pcase-lambda", "patterns &body forms", (_, lambdaList, body) => {
  const { preamble, forms } = splitPreamble(body);
  const patterns = formItems(lambdaList);
  const parameters = patterns.map((pattern: Value) => (pattern instanceof LispSymbol ? pattern : gensym("argument")));
  const bindings = patterns.flatMap((pattern: Value, index: number) =>
    pattern === parameters[index] ? [] : [elisp`(${pattern} ${parameters[index]})`],
  );
  return elisp`(lambda (${parameters}) ${preamble} (pcase-let* (${bindings}) ${forms}))`;
});

pcase.defineMacro("pcase-setq", "&rest pairs", (environment, items) => {
  const steps = pairsOf("pcase-setq", items).map(([pattern, form]): Value => {
    const subject = gensym("subject");
    const temporaries: LispSymbol[] = [];
    const matcher = new Matcher(environment, temporaries, true);
    return elisp`(let ((${subject} ${form}) ${temporaries}) ${matcher.test(pattern, subject)} ${matcher.assignment()})`;
  });
  return elisp`(progn ${steps})`;
});

pcase.defineMacro("pcase-defmacro", "name lambda-list &body forms", (_, name, lambdaList, body) => {
  return always(elisp`(put '${name} 'pcase-macroexpander (lambda ${lambdaList} ${body}))`);
});

pcase.define(patternMacros, "seq", (patterns) => {
  const restAt = patterns.indexOf(el("&rest"));
  const elements = (restAt < 0 ? patterns : patterns.slice(0, restAt)).map((pattern: Value, index: number) => {
    const sequence = gensym("sequence");
    return elisp`(app (lambda (${sequence}) (ignore-errors (seq-elt ${sequence} ${index}))) ${pattern})`;
  });
  const sequence = gensym("sequence");
  const rest =
    restAt < 0
      ? []
      : elisp`(app (lambda (${sequence}) (seq-drop ${sequence} ${restAt})) ${patterns[restAt + 1] ?? NIL})`;
  return elisp`(and (pred seqp) ${elements} ${rest})`;
});
