// The two ways in which `defconstant` works here and fails on other implementations.

import type { Step } from "@situ-lisp/expander";
import { type LispSymbol, symbol, type Value } from "@situ-lisp/reader";
import { Cons } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import { codes } from "../../findings/codes.ts";
import { type FixPlan, macroDefinition, type Problem, type Rule, remark } from "../../findings/problem.ts";
import { firstText } from "../../fixes/layout.ts";
import { runAlso } from "../../fixes/plans.ts";
import type { Consult, Form, Run } from "../../observation/events.ts";
import { isEarly, nameOf } from "../../observation/trace.ts";
import { builtInto } from "./inlining.ts";

/** The conses that hold the name and the value form, if a form is a `defconstant` of this name. */
function definitionOf(form: Value, name: LispSymbol | string): [name: Cons, value: Cons] | undefined {
  if (!(form instanceof Cons && form.car === symbol("defconstant") && form.cdr instanceof Cons)) return undefined;
  return form.cdr.car === name && form.cdr.cdr instanceof Cons ? [form.cdr, form.cdr.cdr] : undefined;
}

function keepFirstValue({ read }: Form, name: LispSymbol | string): FixPlan | undefined {
  const cells = [...(read?.ranges.lists.keys() ?? [])].map((list: Cons) => definitionOf(list, name)).find(Boolean);
  const [written, value] = cells?.map((cell: Cons) => read?.ranges.elements.get(cell)) ?? [];
  if (written === undefined || value === undefined) return undefined;
  const { text } = value.source;
  // The range of a form that a reader conditional chose does not cover the choice.
  if (firstText(text, written.end) !== value.start) return undefined;
  const spelling = text.slice(written.start, written.end);
  return {
    title: "Keep the first value",
    repairs: [
      {
        kind: "replace",
        range: { ...value, end: value.start },
        text: `(if (boundp '${spelling}) (symbol-value '${spelling}) `,
      },
      { kind: "replace", range: { ...value, start: value.end }, text: ")" },
    ],
  };
}

export const constantsNotEql: Rule = (graph) =>
  graph
    .runs("reload")
    .flatMap((run: Run) => run.events("constant-replaced"))
    .map(
      ({ name, run: { form } }): Problem => ({
        code: "constant-not-eql",
        severity: graph.failsOnSbcl,
        symbol: nameOf(name),
        range: form.range,
        message: `The value of the constant ${nameOf(name)} is not EQL to itself when the form is evaluated again, so SBCL and others signal an error when one image compiles the file and then loads it.`,
        cure: codes["constant-not-eql"].help,
        related: [],
        fix: keepFirstValue(form, name),
        explains: [form],
      }),
    )
    // A guard that only SBCL reads may be there already.
    .filter(({ explains: [form] = [] }: Problem) => !isGuardedForSbcl(graph, form));

function isGuardedForSbcl(graph: Graph, form: Form): boolean {
  const compiled = graph.run("compile", form);
  return (
    graph.project.as === undefined &&
    compiled !== undefined &&
    graph.unknowns.doubtAbout(compiled)?.kind === "sbcl-branch"
  );
}

/** The form of the same file that gave a constant its value, if nothing but `defconstant` asked for that so early. */
function unpromisedConstant({ subject, write, run }: Consult): Form | undefined {
  if (write?.run.pass !== "compile" || write.run.form.file !== run.form.file) return undefined;
  const isPlain = ({ form, mode }: Step): boolean =>
    mode === "not-compile-time" && definitionOf(form, subject.name) !== undefined;
  return write.run.steps.some(isPlain) ? write.run.form : undefined;
}

/** The consults by which compiling a form uses the values of variables. A number is built into the code that names it. */
function valuesUsedEarly({ consults, steps }: Run): [used: Consult, by: Consult][] {
  // A macro that asks whether a form is constant is ready for either answer.
  if (consults.some(({ subject }: Consult) => subject.name === symbol("constantp"))) return [];
  const definesConstant = steps.some(({ form }: Step) => form instanceof Cons && form.car === symbol("defconstant"));
  return consults.flatMap((consult: Consult): [Consult, Consult][] => {
    const { subject, time } = consult;
    if (subject.kind === "value") return isEarly(consult) || !definesConstant ? [[consult, consult]] : [];
    if (subject.kind === "variable") return time === "reading" ? [[consult, consult]] : [];
    return builtInto(consult)
      .filter((each: Consult) => each.subject.kind === "variable")
      .map((each: Consult) => [each, consult]);
  });
}

/** A type that is bounded by a constant whose value is written out. That is usual, and compilers allow it. */
function isPlainBound({ subject, write }: Consult, by: Consult): boolean {
  const isWrittenOut = ({ form }: Step): boolean => typeof definitionOf(form, subject.name)?.[1].car === "number";
  return by.subject.kind === "type" && write?.run.steps.some(isWrittenOut) === true;
}

function earlyUseProblem(graph: Graph, used: Consult, by: Consult, definition: Form): Problem {
  const macro = by.subject.kind === "macro" && typeof by.subject.name !== "string" ? by.subject.name : by.macro;
  return {
    code: "constant-while-compiling",
    symbol: nameOf(used.subject.name),
    severity: "warning",
    range: definition.range,
    message: `The value of ${nameOf(used.subject.name)} is needed ${macro === undefined ? "while the file is compiled" : `to expand the macro ${nameOf(macro)}`}, but the standard does not promise that DEFCONSTANT gives it one before load time.`,
    cure: `Wrap the form in ${graph.dialect.repairs.wrapperName}.`,
    related: [macroDefinition({ macro, run: by.run }), remark(by.run.form.range, "Compiling this needs the value.")],
    fix: runAlso(graph, [definition], "compile"),
  };
}

export const constantsWhileCompiling: Rule = (graph) =>
  graph
    .runs("compile")
    .flatMap(valuesUsedEarly)
    .flatMap(([used, by]): Problem[] => {
      const definition = unpromisedConstant(used);
      return definition === undefined || definition === by.run.form || isPlainBound(used, by)
        ? []
        : [earlyUseProblem(graph, used, by, definition)];
    });
