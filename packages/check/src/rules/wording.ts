// The finding for each cause of a difference.
import { type Cons, type Range, showForm, type Value } from "@situ-lisp/reader/internal";
import type { Remark } from "../finding.ts";
import type { Builds } from "../watching/builds.ts";
import { type Consult, type Form, fullName, isEarly, type Pass, type Run, type Write } from "../watching/trace.ts";
import type { Lack, Reason } from "./causes.ts";
import { runAlso } from "./mends.ts";
import {
  capitalize,
  describe,
  firstOfEach,
  labelOf,
  macroDefinition,
  nameOf,
  passPhrases,
  type Report,
  remark,
  siteOf,
} from "./report.ts";

/** Where a lack was felt. */
export interface Need {
  readonly pass: Pass;
  /** Absent if the code that needs the thing has not run. */
  readonly consult?: Consult;
  readonly related: readonly (Remark | undefined)[];
}

type Wording = Pick<Report, "code" | "range" | "message" | "cure" | "mend"> & Partial<Pick<Report, "related">>;

const mostFurtherPlaces = 5;

function formsOf(writes: readonly Write[]): Form[] {
  return firstOfEach(writes, ({ run }: Write) => run.form.key).map(({ run }: Write) => run.form);
}

/** Such as " with SET-MACRO-CHARACTER", where the form's own first words do not say so. */
export function meansOf(builds: Builds, { run, inPlace }: Write): string {
  const used = builds.dialect.settingFunctions.filter((name) =>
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
    (previous !== undefined || need.consult?.write === undefined || inPlace || subject.kind.alikeBy === "contents")
  )
    return "changes";
  return existed ? "redefines" : "makes";
}

/** A standard defining macro that stands inside a form, or in a function that the form calls, where the compiler does not heed it. */
function buriedDefiner(builds: Builds, { run, subject, calls }: Write): { name: Value; range: Range } | undefined {
  const { definers, repairs } = builds.dialect;
  const isHeededAtTopLevel = (list: Cons, { source, start, end }: Range): boolean =>
    (subject.kind.shapes !== undefined && definers.some((name) => name === list.car)) ||
    repairs.widen(source.text.slice(start, end)) !== undefined;
  const heeded = new Set(builds.compilationOf(run.form)?.steps.map(({ origin }) => origin.range?.start));
  for (const [list, range] of run.form.read?.ranges.lists ?? [])
    if (isHeededAtTopLevel(list, range) && !heeded.has(range.start)) return { name: list.car, range };
  const site = siteOf(builds, calls);
  const holdsSite = ({ source, start, end }: Range): boolean =>
    source.name === site?.source.name && start <= site.start && site.start < end;
  const callee = run.trace.runs.find(({ form }: Run) => form !== run.form && holdsSite(form.range))?.form;
  for (const [list, range] of callee?.read?.ranges.lists ?? [])
    if (holdsSite(range) && isHeededAtTopLevel(list, range)) return { name: list.car, range };
  return undefined;
}

function loadTimeOnly(builds: Builds, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  const { form } = write.run;
  const mend = runAlso(builds, formsOf(writes), "compile", writes);
  const thing = capitalize(describe(write.subject));
  const wrap = `Wrap the form in ${builds.dialect.repairs.wrapperName}`;
  const buried = buriedDefiner(builds, write);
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
      mend,
    };
  }
  const message = `${thing} is needed ${purposeOf(need.consult)}, but ${labelOf(form)} ${verbOf(write, need)} it${meansOf(builds, write)} only at load time.`;
  const cure = mend?.repairs[0].kind === "replace" ? "Make the form run at compile time too." : `${wrap}.`;
  return { code: "needed-while-compiling", range: form.range, message, cure, mend };
}

function crossesFiles({ pass }: Need): boolean {
  return pass === "incremental";
}

function notInCompiledFile(builds: Builds, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  const { form } = write.run;
  return {
    code: crossesFiles(need) ? "needs-earlier-compilation" : "missing-from-compiled-file",
    range: form.range,
    message: `${capitalize(describe(write.subject))} is needed ${passPhrases[need.pass]}, but ${labelOf(form)}, which ${verbOf(write, need)} it${meansOf(builds, write)}, is left out of the compiled file.`,
    cure: "Make the form run when the compiled file is loaded too.",
    mend: runAlso(builds, formsOf(writes), "load"),
  };
}

function notInSource(builds: Builds, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  return {
    code: "missing-from-source",
    range: write.run.form.range,
    message: `${capitalize(describe(write.subject))} is needed ${passPhrases.source}, but ${labelOf(write.run.form)}, which ${verbOf(write, need)} it${meansOf(builds, write)}, is skipped then.`,
    cure: "Make the form run when the source is loaded too.",
    mend: runAlso(builds, formsOf(writes), "execute"),
  };
}

function sideEffect(builds: Builds, writes: readonly Write[], need: Need): Wording {
  const [write] = writes;
  const { macro, run, subject, calls } = write;
  const definition = macroDefinition(builds, write);
  const doer = macro === undefined ? "Code that the reader runs" : `The macro ${nameOf(macro)}`;
  return {
    code: crossesFiles(need) ? "needs-earlier-compilation" : "expander-side-effect",
    range: siteOf(builds, calls) ?? definition?.range ?? run.form.range,
    message: `${doer} ${write.previous === undefined && subject.kind.alikeBy !== "contents" ? "makes" : "changes"} ${describe(subject)} as a side effect, which does not happen ${passPhrases[need.pass]}.`,
    cure: "Put the effect in the code that is returned, so that it becomes part of the compiled file.",
    related: [definition, remark(run.form.range, "The side effect happens while this form is compiled.")],
  };
}

const wordings: Readonly<Record<Reason, (builds: Builds, writes: readonly Write[], need: Need) => Wording>> = {
  "load-time-only": loadTimeOnly,
  "not-in-compiled-file": notInCompiledFile,
  "not-in-source": notInSource,
  "side-effect": sideEffect,
};

export function reportLack(builds: Builds, { reason, writes }: Lack, need: Need, severity: Report["severity"]): Report {
  const { consult } = need;
  const isForRunning = consult !== undefined && consult.macro === undefined && consult.time !== "reading";
  const lack = { thing: describe(writes[0].subject), reason, isForRunning };
  const wording = { ...wordings[reason](builds, writes, need), lack };
  const others = reason === "side-effect" ? [] : formsOf(writes).slice(1);
  const shown =
    others.length > mostFurtherPlaces ? [...others.slice(0, mostFurtherPlaces - 1), ...others.slice(-1)] : others;
  const further = shown.map(({ range }: Form) =>
    remark(range, `The same goes for this form${others.length > shown.length ? `, one of ${others.length}` : ""}.`),
  );
  // A form has its times from its macro, so that may be the place to change them.
  const { run, subject } = writes[0];
  const rule = builds.compilationOf(run.form)?.steps[0]?.rule;
  const macro = rule?.kind === "macro" ? rule.name : undefined;
  const definer = macroDefinition(builds, { run, macro });
  const related = [...further, ...(wording.related ?? []), definer, ...need.related];
  if (macro === undefined || definer === undefined || reason === "side-effect")
    return { ...wording, severity, related };
  const cure = `${wording.cure} Or have ${nameOf(macro)} expand into code that runs at all three times.`;
  return { ...wording, severity, related, cure, kinship: { macro: fullName(macro), thing: describe(subject) } };
}

/** The places that show how a consult came about, and what came of it in the form `victim`. */
export function placesOfNeed(builds: Builds, consult: Consult, victim: Run, outcome: string): (Remark | undefined)[] {
  const site =
    siteOf(builds, consult.calls) ?? (consult.run.form.key === victim.form.key ? undefined : consult.run.form.range);
  const shown = victim.failure?.range ?? victim.form.range;
  const isSamePlace = site?.source.name === shown.source.name && site.start === shown.start;
  return [
    isSamePlace ? undefined : remark(site, `${nameOf(consult.subject.name)} is used here.`),
    macroDefinition(builds, consult),
    remark(shown, outcome),
  ];
}

export function reportCurrentFile(
  builds: Builds,
  consult: Consult,
  related: Need["related"],
  severity: Report["severity"],
): Report {
  const { load, compile } = builds.dialect.fileVariables;
  const name = nameOf(consult.subject.name);
  const reader = consult.macro === undefined ? labelOf(consult.run.form) : `The macro ${nameOf(consult.macro)}`;
  const trouble = compile.some((each) => each === consult.subject.name)
    ? "has no value for this file unless it is being compiled"
    : isEarly(consult) || consult.run.pass === "compile"
      ? "does not name this file while it is being compiled"
      : "names the compiled file, and not the source, when that is loaded";
  return {
    code: "depends-on-current-file",
    severity,
    range: siteOf(builds, consult.calls) ?? consult.run.form.range,
    message: `${capitalize(reader)} uses ${name}, which ${trouble}.`,
    cure: `Take the file's name at compile time: from ${nameOf(compile[0])} or, if that has none, from ${nameOf(load[0])}.`,
    related,
  };
}
