import type { Cons, Range, Value } from "@situ-lisp/reader";
import { showForm } from "@situ-lisp/reader/internal";
import type { Graph } from "../causes/graph.ts";
import type { Lack, LackReason } from "../causes/search.ts";
import { runAlso } from "../fixes/plans.ts";
import type { Consult, Form, Pass, Run, Write } from "../observation/events.ts";
import { fullName, isEarly, nameOf } from "../observation/trace.ts";
import { firstOfEach, holds } from "../support.ts";
import type { Remark } from "./finding.ts";
import {
  capitalize,
  describe,
  labelOf,
  macroDefinition,
  type Problem,
  passPhrases,
  remark,
  siteInLibrary,
  siteOf,
} from "./problem.ts";

/** Where a lack was felt. */
export interface Need {
  readonly pass: Pass;
  /** Absent if the code that needs the thing has not run. */
  readonly consult?: Consult;
  readonly related: readonly (Remark | undefined)[];
}

type Wording = Pick<Problem, "code" | "range" | "message" | "cure" | "fix"> & Partial<Pick<Problem, "related">>;

const mostFurtherPlaces = 5;

function formsOf(writes: readonly Write[]): Form[] {
  return firstOfEach(writes, ({ run }: Write) => run.form.key).map(({ run }: Write) => run.form);
}

/** Such as " with SET-MACRO-CHARACTER", where the form's own first words do not say so. */
export function meansOf(graph: Graph, { run, inPlace }: Write): string {
  const used = graph.dialect.settingFunctions.filter((name) =>
    run.consults.some(({ subject }) => subject.name === name),
  );
  const names = used
    .map(nameOf)
    .filter((name: string) => !labelOf(run.form).includes(name.replace(/^\(SETF |\)$/g, "")));
  return inPlace && names.length > 0 ? ` with ${names.join(" and ")}` : "";
}

function purposeOf(consult: Consult | undefined): string {
  if (consult?.macro !== undefined) return `to expand the macro ${nameOf(consult.macro)}`;
  if (consult === undefined) return "by the compiler";
  return consult.time === "reading" ? "by the reader" : `to compile ${labelOf(consult.run.form)}`;
}

function verbOf({ previous, inPlace, subject, run }: Write, need: Need): string {
  if (need.consult === undefined && previous !== undefined && previous.run !== run) return "changes";
  const existed = need.consult?.state !== undefined && need.consult.run.pass === need.pass;
  if (
    existed &&
    (previous !== undefined || need.consult?.write === undefined || inPlace || subject.traits.alikeBy === "contents")
  )
    return "changes";
  return existed ? "redefines" : "makes";
}

/** A standard defining macro that stands inside a form, or in a function that the form calls, where the compiler does not heed it. */
function buriedDefiner(graph: Graph, { run, subject, calls }: Write): { name: Value; range: Range } | undefined {
  const { definers, repairs } = graph.dialect;
  const isHeededAtTopLevel = (list: Cons, { source, start, end }: Range): boolean =>
    (subject.traits.shapes !== undefined && definers.some((name) => name === list.car)) ||
    repairs.widen(source.text.slice(start, end)) !== undefined;
  const heeded = new Set(graph.run("compile", run.form)?.steps.map(({ origin }) => origin.range?.start));
  for (const [list, range] of run.form.read?.ranges.lists ?? [])
    if (isHeededAtTopLevel(list, range) && !heeded.has(range.start)) return { name: list.car, range };
  const site = siteOf(graph, calls);
  const holdsSite = (range: Range): boolean => site !== undefined && holds(range, site);
  const callee = run.trace.runs.find(({ form }: Run) => form !== run.form && holdsSite(form.range))?.form;
  for (const [list, range] of callee?.read?.ranges.lists ?? [])
    if (holdsSite(range) && isHeededAtTopLevel(list, range)) return { name: list.car, range };
  return undefined;
}

function loadTimeOnly(graph: Graph, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  const { form } = write.run;
  const fix = runAlso(graph, formsOf(writes), "compile", writes);
  const thing = capitalize(describe(write.subject));
  const wrap = `Wrap the form in ${graph.dialect.repairs.wrapperName}`;
  const buried = buriedDefiner(graph, write);
  if (buried !== undefined) {
    const message = `${thing} is needed ${purposeOf(need.consult)}, but its ${showForm(buried.name)} is not at top level, so it takes effect only at load time.`;
    return {
      code: "not-at-top-level",
      range: form.range,
      message,
      cure: `${wrap}, or put the definition at top level.`,
      related:
        buried.range.start < form.range.start || buried.range.source !== form.range.source
          ? [remark(buried.range, "The form reaches this definition through a call.")]
          : [],
      fix,
    };
  }
  const message = `${thing} is needed ${purposeOf(need.consult)}, but ${labelOf(form)} ${verbOf(write, need)} it${meansOf(graph, write)} only at load time.`;
  const cure = fix?.repairs[0].kind === "replace" ? "Make the form run at compile time too." : `${wrap}.`;
  return { code: "needed-while-compiling", range: form.range, message, cure, fix };
}

function crossesFiles({ pass }: Need): boolean {
  return pass === "incremental";
}

function notInCompiledFile(graph: Graph, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  const { form } = write.run;
  return {
    code: crossesFiles(need) ? "needs-earlier-compilation" : "missing-from-compiled-file",
    range: form.range,
    message: `${capitalize(describe(write.subject))} is needed ${passPhrases[need.pass]}, but ${labelOf(form)}, which ${verbOf(write, need)} it${meansOf(graph, write)}, is left out of the compiled file.`,
    cure: "Make the form run when the compiled file is loaded too.",
    fix: runAlso(graph, formsOf(writes), "load"),
  };
}

function notInSource(graph: Graph, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  return {
    code: "missing-from-source",
    range: write.run.form.range,
    message: `${capitalize(describe(write.subject))} is needed ${passPhrases.source}, but ${labelOf(write.run.form)}, which ${verbOf(write, need)} it${meansOf(graph, write)}, is skipped then.`,
    cure: "Make the form run when the source is loaded too.",
    fix: runAlso(graph, formsOf(writes), "execute"),
  };
}

function sideEffect(graph: Graph, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  const { macro, run, subject, calls } = write;
  const definition = macroDefinition(write);
  const doer = macro === undefined ? "Code that the reader runs" : `The macro ${nameOf(macro)}`;
  return {
    code: crossesFiles(need) ? "needs-earlier-compilation" : "expander-side-effect",
    range: siteOf(graph, calls) ?? definition?.range ?? siteInLibrary(graph, calls) ?? run.form.range,
    message: `${doer} ${write.previous === undefined && subject.traits.alikeBy !== "contents" ? "makes" : "changes"} ${describe(subject)} as a side effect, which does not happen ${passPhrases[need.pass]}.`,
    cure: "Put the effect in the code that is returned, so that it becomes part of the compiled file.",
    related: [definition, remark(run.form.range, "The side effect happens while this form is compiled.")],
  };
}

const wordings: Readonly<Record<LackReason, (graph: Graph, writes: readonly Write[], need: Need) => Wording>> = {
  "load-time-only": loadTimeOnly,
  "not-in-compiled-file": notInCompiledFile,
  "not-in-source": notInSource,
  "side-effect": sideEffect,
};

export function lackProblem(
  graph: Graph,
  { reason, writes }: Lack,
  need: Need,
  severity: Problem["severity"],
): Problem {
  const { consult } = need;
  const isForRunning = consult !== undefined && consult.macro === undefined && consult.time !== "reading";
  const lack = { thing: describe(writes[0].subject), reason, isForRunning };
  const wording = { ...wordings[reason](graph, writes, need), lack, symbol: nameOf(writes[0].subject.name) };
  const others = reason === "side-effect" ? [] : formsOf(writes).slice(1);
  const shown =
    others.length > mostFurtherPlaces ? [...others.slice(0, mostFurtherPlaces - 1), ...others.slice(-1)] : others;
  const further = shown.map(({ range }: Form) =>
    remark(range, `The same goes for this form${others.length > shown.length ? `, one of ${others.length}` : ""}.`),
  );
  // A form has its times from its macro, so that may be the place to change them.
  const { run, subject } = writes[0];
  const rule = graph.run("compile", run.form)?.steps[0]?.rule;
  const macro = rule?.kind === "macro" ? rule.name : undefined;
  const definer = macroDefinition({ run, macro });
  const related = [...further, ...(wording.related ?? []), definer, ...need.related];
  if (macro === undefined || definer === undefined || reason === "side-effect")
    return { ...wording, severity, related };
  const cure = `${wording.cure} Or have ${nameOf(macro)} expand into code that runs at all three times.`;
  return { ...wording, severity, related, cure, definer: { macro: fullName(macro), thing: describe(subject) } };
}

/** The places that show how a consult came about, and what came of it in the form `victim`. */
export function placesOfNeed(graph: Graph, consult: Consult, victim: Run, outcome: string): (Remark | undefined)[] {
  const site =
    siteOf(graph, consult.calls) ?? (consult.run.form.key === victim.form.key ? undefined : consult.run.form.range);
  const shown = victim.failure?.range ?? victim.form.range;
  const isSamePlace = site?.source.name === shown.source.name && site.start === shown.start;
  return [
    isSamePlace ? undefined : remark(site, `${nameOf(consult.subject.name)} is used here.`),
    macroDefinition(consult),
    remark(shown, outcome),
  ];
}

export function currentFileProblem(
  graph: Graph,
  consult: Consult,
  related: Need["related"],
  severity: Problem["severity"],
): Problem {
  const { load, compile } = graph.dialect.fileVariables;
  const name = nameOf(consult.subject.name);
  const reader = consult.macro === undefined ? labelOf(consult.run.form) : `The macro ${nameOf(consult.macro)}`;
  const trouble = compile.some((each) => each === consult.subject.name)
    ? "has no value for this file unless it is being compiled"
    : isEarly(consult) || consult.run.pass === "compile"
      ? "does not name this file while it is being compiled"
      : "names the compiled file, and not the source, when that is loaded";
  return {
    code: "depends-on-current-file",
    symbol: name,
    severity,
    range: siteOf(graph, consult.calls) ?? consult.run.form.range,
    message: `${capitalize(reader)} uses ${name}, which ${trouble}.`,
    cure: `Take the file's name at compile time: from ${nameOf(compile[0])} or, if that has none, from ${nameOf(load[0])}.`,
    related,
  };
}
