// A build that works only with the settings of its author. One further build has them all otherwise, and is made only
// if the project has consulted one.

import { pathnameOfNativePath } from "@situ-lisp/common-lisp/internal";
import { type LispSymbol, type Range, symbol, type Value } from "@situ-lisp/reader";
import {
  capitalize,
  describe,
  failureText,
  labelOf,
  macroDefinition,
  type Problem,
  type Rule,
  remark,
} from "../../findings/problem.ts";
import type { Consult, Form, Run, Subject, Write } from "../../observation/events.ts";
import { nameOf } from "../../observation/trace.ts";
import type { Project } from "../../project/project.ts";
import { firstOfEach, firstResult, textOf } from "../../support.ts";

interface BuilderSetting {
  readonly variable: LispSymbol;
  readonly otherValue: Value;
  /** Completes "This goes wrong ...". */
  readonly circumstance: string;
  readonly cure: string;
  /** For a setting that every form consults: whether it can matter to this one. */
  bearsOn?(form: Form): boolean;
}

function holdsPlainFloat({ read, range }: Form): boolean {
  const isPlainFloat = (each: Range): boolean => /^[-+]?\d*\.\d+(e[-+]?\d+)?$/i.test(textOf(each));
  return /\.\d/.test(textOf(range)) && [...(read?.ranges.elements.values() ?? [])].some(isPlainFloat);
}

/** The likeliest cause first. */
function builderSettings({ system }: Project): BuilderSetting[] {
  const elsewhere: BuilderSetting = {
    variable: symbol("*default-pathname-defaults*"),
    otherValue: pathnameOfNativePath("/elsewhere/"),
    circumstance: "when the system is built from another folder than its own",
    cure: "Find the file from the source, as (asdf:system-relative-pathname ...) does.",
  };
  return [
    {
      variable: symbol("*print-case*"),
      otherValue: symbol(":downcase"),
      circumstance: "for a builder whose *PRINT-CASE* is :DOWNCASE",
      cure: "Make names from SYMBOL-NAME, and not by printing symbols; or bind *PRINT-CASE* around the printing.",
    },
    // Lone files are built where their author says.
    ...(system === undefined ? [] : [elsewhere]),
    {
      variable: symbol("*read-default-float-format*"),
      otherValue: symbol("double-float"),
      circumstance: "for a builder whose *READ-DEFAULT-FLOAT-FORMAT* is DOUBLE-FLOAT",
      cure: "Write the format of each float that must have one, as in 1.0f0.",
      bearsOn: holdsPlainFloat,
    },
  ];
}

function consultOf({ consults, form }: Run, { variable, bearsOn }: BuilderSetting): Consult | undefined {
  if (bearsOn?.(form) === false) return undefined;
  return consults.find(
    ({ subject, write }: Consult) => subject.name === variable && subject.kind === "value" && !write,
  );
}

/** What came of the other settings in one form, if anything did. */
function outcomeIn(usual: Run, other: Run): string | undefined {
  if (usual.events("failure").length > 0) return undefined;
  const defined = (run: Run): Subject[] =>
    run.writes.map(({ subject }: Write) => subject).filter(({ name }: Subject) => typeof name !== "string");
  const keys = new Set(defined(usual).map(({ key }: Subject) => key));
  const folded = new Set([...keys].map((key: string) => key.toUpperCase()));
  const renamed = defined(other).find(({ key }: Subject) => !keys.has(key) && folded.has(key.toUpperCase()));
  if (renamed !== undefined) return `it defines ${describe(renamed)} instead.`;
  return other.failure && `it fails: ${failureText(other)}`;
}

/** The setting that a form consulted, or that the forms did which made what it uses. */
function causeOf(run: Run, settings: readonly BuilderSetting[]): [BuilderSetting, Consult] | undefined {
  const makers = run.consults.flatMap(({ write }: Consult) => write?.run ?? []);
  return firstResult([run, ...makers], (each: Run) =>
    firstResult(settings, (setting: BuilderSetting): [BuilderSetting, Consult] | undefined => {
      const consult = consultOf(each, setting);
      return consult && [setting, consult];
    }),
  );
}

export const dependsOnSettings: Rule = (graph) => {
  const runs = graph.runs("source");
  const settings = builderSettings(graph.project).filter((each) => runs.some((run: Run) => consultOf(run, each)));
  if (settings.length === 0) return [];
  const other = graph.builds.sourceWith(settings.map(({ variable, otherValue }) => [variable, otherValue]));
  const problems = runs.flatMap((usual: Run): Problem[] => {
    const run = other.find("source", usual.form);
    const outcome = run && outcomeIn(usual, run);
    const [setting, consult] = (run && outcome && causeOf(run, settings)) || [];
    if (setting === undefined || consult === undefined) return [];
    const definition = macroDefinition(consult);
    return [
      {
        code: "depends-on-settings",
        severity: "warning",
        symbol: nameOf(setting.variable),
        range: definition?.range ?? consult.run.form.range,
        message: `${capitalize(labelOf(usual.form))} goes wrong ${setting.circumstance}; ${outcome}`,
        cure: setting.cure,
        related: [remark(usual.form.range, "This is the form that goes otherwise.")],
      },
    ];
  });
  // Whatever goes wrong later may only follow from the first.
  return firstOfEach(problems, ({ symbol: name = "" }: Problem) => name);
};
