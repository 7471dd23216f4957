// Types that Situ lets a program use before their definitions, and that other Lisps do not.

import type { Step } from "@situ-lisp/expander";
import { isProperList, listItems, NIL, symbol, type Value } from "@situ-lisp/reader";
import { showForm, startsWith } from "@situ-lisp/reader/internal";
import type { Use } from "../../causes/references.ts";
import { type Problem, type Rule, remark, siteOf } from "../../findings/problem.ts";
import { lateProblem } from "../../findings/rules/too-late.ts";
import { moveBefore } from "../../fixes/plans.ts";
import type { Run } from "../../observation/events.ts";
import { firstOfEach } from "../../support.ts";

interface ConditionType {
  readonly run: Run;
  readonly name: Value;
  readonly parents: readonly Value[];
}

function conditionTypesOf(run: Run): ConditionType[] {
  return run.steps.flatMap(({ form }: Step): ConditionType[] => {
    const [head, name, parents = NIL] = isProperList(form) ? listItems(form) : [];
    return head === symbol("define-condition") && isProperList(parents)
      ? [{ run, name, parents: listItems(parents) }]
      : [];
  });
}

/** Unlike a class, a condition type cannot wait for its parents. */
export const lateParents: Rule = (graph) => {
  const types = graph.runs("compile").flatMap(conditionTypesOf);
  return types.flatMap(({ run, parents }: ConditionType) =>
    parents.flatMap((parent: Value): Problem[] => {
      const definition = types.find(({ name }: ConditionType) => name === parent)?.run;
      if (definition === undefined || definition.order <= run.order) return [];
      const [late, child] = [definition, run].map(({ form }: Run) => graph.run("source", form));
      if (late === undefined || child === undefined) return [];
      return [
        {
          code: "defined-too-late",
          severity: graph.failsOnSbcl,
          symbol: showForm(parent),
          range: late.form.range,
          message: `The condition type ${showForm(parent)} is defined after its child, which fails on SBCL in a fresh image.`,
          cure: "Move the definition before that of the child.",
          related: [remark(run.form.range, `This names ${showForm(parent)} as a parent.`)],
          fix: moveBefore(graph, late, child),
          explains: [run.form],
        },
      ];
    }),
  );
};

/** The standard leaves open whether the slots of a structure have SETF functions, or only expanders (CLHS DEFSTRUCT). */
export const lateStructures: Rule = (graph) => {
  const found = graph.uses().flatMap((use: Use) => {
    const accessor = use.use === "function" ? use.name.setterOf : undefined;
    const late = accessor && graph.definitionOf("function", accessor);
    const user = graph.run("source", use.run.form);
    if (late === undefined || user === undefined || late.run.order <= user.order) return [];
    const isSlot = graph
      .run("compile", late.run.form)
      ?.steps.some(({ form }: Step) => startsWith(form, symbol("defstruct")));
    return isSlot ? [{ use, late, user }] : [];
  });
  return firstOfEach(found, ({ late }) => late.run.form.key).map(({ use, late, user }): Problem => {
    const related = [remark(siteOf(graph, [use]) ?? user.form.range, "It is used as a place here.")];
    const outcome = "as a place, which fails where a structure's slots have no SETF functions, as on ECL";
    return lateProblem(graph, use, late, outcome, { severity: "warning", related });
  });
};
