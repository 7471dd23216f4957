// Code that works in Situ, and otherwise in Emacs 28.2.

import type { Departure } from "@situ-lisp/emacs-lisp/internal";
import type { Step } from "@situ-lisp/expander";
import type { Graph } from "../../causes/graph.ts";
import type { Use } from "../../causes/references.ts";
import type { Problem, Rule } from "../../findings/problem.ts";
import { printsOtherwise } from "../../findings/rules/differences.ts";
import { listsHeadedBy } from "../../findings/written.ts";
import type { Access, Consult, Form, Run, Write } from "../../observation/events.ts";

const onceAtDefinition =
  "when it loads the source, Emacs evaluates the body once, as the code around it is expanded, and without that code's variables.";

const departures: Readonly<Record<Departure, readonly [message: string, cure: string]>> = {
  "cl-eval-when nested": [
    "Below top level only `eval' counts in cl-eval-when, says the manual, but the compiler of Emacs goes by `compile' and `load'.",
    "Use progn, or move the form to top level.",
  ],
  "cl-eval-when defmacro": [
    "By the manual this cl-eval-when keeps its body at top level, but the compiler of Emacs misses a defmacro in it.",
    "Use progn, or add `compile' to the situations.",
  ],
  "eval-when-compile nested": [
    `Uncompiled, eval-when-compile is progn by the manual; but ${onceAtDefinition}`,
    "Make the body's value the same whenever it is evaluated, or put it in a defconst.",
  ],
  "eval-and-compile nested": [
    `By the manual eval-and-compile runs each time that it is reached; but ${onceAtDefinition}`,
    "Move the form to top level.",
  ],
  "cl-load-time-value anywhere": [
    "Emacs departs from its manual for cl-load-time-value: from source it evaluates the form once, compiled it may overtake earlier forms, and under byte-compile it fails.",
    "Put the value in a defconst.",
  ],
};

function isDeparture(name: string): name is Departure {
  return Object.hasOwn(departures, name);
}

/** Whether it shows when the bodies that the compiler evaluates in a form are evaluated, or how often. */
function timeMatters(graph: Graph, form: Form): boolean {
  const compiled = graph.run("compile", form);
  const isOfBody = ({ subject, macro }: Access): boolean =>
    macro === undefined && subject.traits.alikeBy === "contents";
  if (compiled === undefined || compiled.failure !== undefined || compiled.printedEarly) return true;
  if (compiled.writes.some((write: Write) => isOfBody(write) && write.subject.kind === "value")) return true;
  const canChange = ({ subject: { key, name } }: Consult): boolean =>
    new Set(graph.source.writes.get(key)?.map(({ state }: Write) => state)).size > 1 ||
    graph.usesOf(name).some((each: Use) => each.isInFunction && (each.use === "assignment" || each.use === "binding"));
  return compiled.consults.some(
    (consult: Consult) => isOfBody(consult) && consult.subject.kind === "value" && canChange(consult),
  );
}

/** The forms that call a function which `form` defines, and so print what only its uncompiled body prints. */
function printingCallers(graph: Graph, form: Form): Form[] {
  const callers = graph.runs("source").filter((run: Run): boolean => {
    const loaded = graph.run("load", run.form);
    const isCaller =
      run.form.key === form.key || run.consults.some(({ write }: Consult) => write?.run.form.key === form.key);
    return isCaller && loaded !== undefined && printsOtherwise(loaded, run);
  });
  return callers.map((run: Run) => run.form);
}

/** One that a library or a macro wrote is not the project's to change, so only written forms are reported. */
export const departuresFromManual: Rule = (graph) => {
  const notices = [...graph.runs("compile"), ...graph.runs("source")].flatMap((run: Run) => run.events("departure"));
  return notices.flatMap(({ departure: name, run: { form }, time }): Problem[] => {
    if (!isDeparture(name)) return [];
    const [operator, circumstance] = name.split(" ");
    const atTopLevel = graph.run("compile", form)?.steps.map(({ origin }: Step) => origin.range?.start) ?? [];
    const range = listsHeadedBy(form, operator).find(
      ([, { start }]) => circumstance !== "nested" || !atTopLevel.includes(start),
    )?.[1];
    const [message, cure] = departures[name];
    const isCompiledBody = operator.endsWith("-compile") && time !== "evaluating";
    if (range === undefined || (isCompiledBody && !timeMatters(graph, form))) return [];
    const explains = printingCallers(graph, form);
    return [{ code: "emacs-differs", severity: "warning", range, message, cure, related: [], explains }];
  });
};

/** By the manual, `eval` makes the compiler run a body that stands in a form which the compiler also runs. */
export const evalWithinCompileTime: Rule = (graph) =>
  graph.runs("compile").flatMap(({ steps, form }: Run) =>
    steps.flatMap(({ rule, mode, origin }: Step): Problem[] => {
      const isSkippedByEmacs =
        rule.kind === "eval-when" && mode === "compile-time-too" && rule.situations.execute && !rule.situations.compile;
      const written = isSkippedByEmacs ? listsHeadedBy(form, "cl-eval-when") : [];
      const range = written.find(([, { start }]) => start === origin.range?.start)?.[1];
      if (range === undefined) return [];
      const message =
        "By the manual the compiler runs this cl-eval-when, as it does the form around it; that of Emacs does not.";
      return [
        {
          code: "emacs-differs",
          severity: "warning",
          range,
          message,
          cure: "Add `compile' to the situations.",
          related: [],
        },
      ];
    }),
  );
