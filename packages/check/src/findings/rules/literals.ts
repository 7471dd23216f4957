import type { Range, Value } from "@situ-lisp/reader";
import { Cons, LispArray, LispSymbol, showForm } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import { type Modification, modificationsIn } from "../../causes/modifications.ts";
import { type Reference, referencesOf } from "../../causes/references.ts";
import type { Consult, EventOf, Expansions, Form, Run, Write } from "../../observation/events.ts";
import type { ModifiedLiteral } from "../../observation/literals.ts";
import { nameOf } from "../../observation/trace.ts";
import { describe, labelOf, macroDefinition, type Problem, type Rule, remark } from "../problem.ts";

function unwritable({ run, literal, literalType }: EventOf<"unwritable-literal">): Problem {
  const type = showForm(literalType);
  const expansions = run.events("expansions");
  const macro = expansions.find(({ holdsObject }: Expansions) => holdsObject)?.macro;
  const definition = macroDefinition({ macro, run });
  const isFunction = typeof literal === "function";
  const name = isFunction ? literal.description?.name : undefined;
  const what =
    name instanceof LispSymbol
      ? `the function object of ${nameOf(name)}`
      : isFunction
        ? "a function object"
        : `an object of type ${type}`;
  const typeDefinition = [...run.trace.writes.values()]
    .flat()
    .find(({ subject }: Write) => subject.traits.isLookedUp && nameOf(subject.name) === type);
  const sources = run.consults.filter(
    ({ subject, macro: within, write }: Consult) =>
      subject.kind === "value" &&
      within === macro &&
      write &&
      !(subject.name instanceof LispSymbol && subject.name.home?.shared),
  );
  const through = sources.length === 1 ? `, from ${nameOf(sources[0].subject.name)},` : "";
  return {
    code: "unwritable-literal",
    mayFollowFromRepair: true,
    severity: "error",
    range: definition?.range ?? run.form.range,
    message: `${macro === undefined ? `${labelOf(run.form)} holds` : `The macro ${nameOf(macro)} expands into`} ${what}${through} as a literal, which cannot be written to a compiled file.`,
    cure: isFunction
      ? "Put a form that gives the function in its place, such as its name or a lambda expression."
      : "Put a form that makes the object in its place, or give its class a load form at compile time.",
    related: [
      remark(run.failure?.range ?? run.form.range, `This cannot be compiled: ${run.failure?.message}`),
      remark(typeDefinition?.run.form.range, `${type} is defined here.`),
      ...sources
        .slice(0, 1)
        .map(({ write, subject }: Consult) =>
          remark(write?.run.form.range, `${nameOf(subject.name)} gets its value here.`),
        ),
    ],
    explains: [run.form],
  };
}

export const unwritableLiterals: Rule = (graph) =>
  graph
    .runs("compile")
    .filter(({ failure }: Run) => failure !== undefined)
    .flatMap((run: Run) => run.events("unwritable-literal").slice(0, 1).map(unwritable));

function rangeOfLiteral({ read }: Form, value: Value): Range | undefined {
  const asList = value instanceof Cons ? read?.ranges.lists.get(value) : undefined;
  return asList ?? [...(read?.ranges.elements ?? [])].find(([cell]) => cell.car === value)?.[1];
}

const freshObjectCure = "Make a fresh object at run time, or copy the literal before changing it.";

function modified({ value, text, owner, seenAfter }: ModifiedLiteral): Problem {
  const range = rangeOfLiteral(owner.form, value);
  const macro = range === undefined ? owner.events("expansions")[0]?.macro : undefined;
  const holders = seenAfter.writes
    .filter(({ inPlace }: Write) => inPlace)
    .map(({ subject }: Write) => nameOf(subject.name));
  const [holder] = holders.filter((name: string) => !labelOf(owner.form).includes(name));
  const changers = seenAfter.consults.flatMap(({ subject, write, time }: Consult) =>
    subject.kind === "function" && time === "evaluating" && write ? [write] : [],
  );
  return {
    code: "modified-literal",
    severity: "warning",
    isSuspect: true,
    range: range ?? owner.form.range,
    message: `The literal ${text} in ${labelOf(owner.form)}${macro === undefined ? "" : `, which uses the macro ${nameOf(macro)},`} is modified${holder === undefined ? "" : ` through ${holder}`}. A compiler may share it with similar literals, or make it read-only.`,
    cure: freshObjectCure,
    related: [
      remark(seenAfter.form.range, "It is modified while this form runs."),
      ...changers
        .slice(-2)
        .map(({ run, subject }: Write) => remark(run.form.range, `That form calls ${nameOf(subject.name)}.`)),
      macroDefinition({ macro, run: owner }),
    ],
  };
}

/** One that a library's macro made up is that library's affair. */
function isOfLibrary({ value, owner }: ModifiedLiteral): boolean {
  const expansions = owner.events("expansions");
  const isOwn = ({ macro }: Expansions): boolean => macroDefinition({ macro, run: owner }) !== undefined;
  return expansions.length > 0 && !expansions.some(isOwn) && rangeOfLiteral(owner.form, value) === undefined;
}

export const modifiedLiterals: Rule = (graph) => {
  const all = graph.builds
    .modifiedLiterals()
    .filter(({ owner }: ModifiedLiteral) => !graph.unknowns.isUnchecked(owner.form));
  // A macro may keep a form as data beside its code. That changes only because the literal in it does.
  const holdsAnother = ({ text, owner, seenAfter }: ModifiedLiteral): boolean =>
    all.some(
      (other: ModifiedLiteral) =>
        other.owner === owner && other.seenAfter === seenAfter && other.text !== text && text.includes(other.text),
    );
  return all
    .filter((literal: ModifiedLiteral) => !holdsAnother(literal) && !isOfLibrary(literal))
    .map((literal: ModifiedLiteral) => modified(literal));
};

/** Code that would modify a literal of its own if it ran. */
export const literalsGivenToModifiers: Rule = (graph) => {
  const { modifiers, language } = graph.dialect;
  const show = language.showForm ?? showForm;
  const seen = new Set(graph.builds.modifiedLiterals().map(({ owner }: ModifiedLiteral) => owner.form.key));
  return graph.runs("compile").flatMap((run: Run) =>
    (seen.has(run.form.key) ? [] : run.events("code"))
      .flatMap(({ code }) => modificationsIn(code, modifiers))
      .flatMap(({ literal, modifier }: Modification): Problem[] => {
        const { form } = run;
        const isMutable = literal instanceof Cons || (literal instanceof LispArray && literal.length > 0);
        const range = isMutable ? rangeOfLiteral(form, literal) : undefined;
        if (range === undefined || graph.unknowns.isInUnknownCall(form, range)) return [];
        const message = `The literal ${show(literal, 8)} in ${labelOf(form)} is given to ${show(modifier, 4)}, which modifies it. A compiler may share it with similar literals, or make it read-only.`;
        return [{ code: "modified-literal", severity: "warning", range, message, cure: freshObjectCure, related: [] }];
      }),
  );
};

/** The form that a macro is given is a literal too, and the compiler may expand it more than once. */
export const modifiedMacroCalls: Rule = (graph) =>
  graph.runs("source").flatMap((run: Run): Problem[] => {
    const macro = run.events("expansions").findLast(({ changedItsCall }: Expansions) => changedItsCall)?.macro;
    if (macro === undefined) return [];
    return [
      {
        code: "modified-literal",
        severity: "warning",
        isSuspect: true,
        range: macroDefinition({ macro, run })?.range ?? run.form.range,
        message: `The macro ${nameOf(macro)} modifies the form that it is given, so a second expansion of that form may differ.`,
        cure: "Copy the macro's arguments before changing them.",
        related: [remark(run.form.range, "A part of this form is modified.")],
      },
    ];
  });

/** Nothing for a library's macro, which is not the project's to change. */
function generatedName(graph: Graph, run: Run, thing: string): Problem[] {
  const counters = run.consults.filter(
    ({ subject: { kind, name } }: Consult) =>
      kind === "function" && graph.dialect.nameMakers.some((each) => each === name),
  );
  const maker = counters.find(({ macro }: Consult) => macro !== undefined) ?? counters[0];
  const macro = maker === undefined ? run.events("expansions")[0]?.macro : maker.macro;
  const definition = macroDefinition({ macro, run });
  if (macro !== undefined && definition === undefined) return [];
  const doer = macro === undefined ? labelOf(run.form) : `The macro ${nameOf(macro)}`;
  return [
    {
      code: "generated-name",
      severity: "warning",
      isSuspect: true,
      range: definition?.range ?? run.form.range,
      message: `${doer} names ${thing} with ${maker === undefined ? "a counter" : nameOf(maker.subject.name)}. The name is new only in the image that compiles the file, so it can collide with one made in another.`,
      cure: "Derive the name from the macro's arguments, or use a symbol that is in no package.",
      related: [remark(run.form.range, "The name is made up while this form is compiled.")],
    },
  ];
}

/** Whether a name that a form defines is another when the counters start elsewhere. Only a suspect costs that build. */
function followsCounter(graph: Graph, { subject, run: { form } }: Write): boolean {
  const { name, key } = subject;
  if (!(name instanceof LispSymbol) || name.home === undefined || !/\d/.test(name.name) || isWritten(name, form))
    return false;
  const withoutNumbers = (text: string): string => text.replace(/\d+/g, "0");
  const renumbered = graph.builds.sourceRenumbered().find("source", form)?.writes ?? [];
  const keys = renumbered.map((write: Write) => write.subject.key);
  return !keys.includes(key) && keys.map(withoutNumbers).includes(withoutNumbers(key));
}

function isWritten({ name }: LispSymbol, { range }: Form): boolean {
  return range.source.text.toUpperCase().includes(name.toUpperCase());
}

/** A global definition or a quoted symbol in a compiled file whose interned name came from a counter of the compiling image. */
export const generatedNames: Rule = (graph) =>
  graph.runs("compile").flatMap((run: Run): Problem[] => {
    const made = run.events("generated-name");
    const isGenerated = (name: LispSymbol | string): boolean =>
      name instanceof LispSymbol &&
      name.home !== undefined &&
      made.some((each) => name.name.includes(each.name.name)) &&
      !isWritten(name, run.form);
    const writes = graph.run("load", run.form)?.writes ?? [];
    const write =
      writes.find(({ subject }: Write) => isGenerated(subject.name)) ??
      writes.find((each: Write) => followsCounter(graph, each));
    if (write !== undefined) return generatedName(graph, run, describe(write.subject));
    const references = made.length === 0 ? [] : referencesOf(run);
    const quoted = references.find(({ use, name }: Reference) => use === "quotation" && isGenerated(name));
    return quoted === undefined ? [] : generatedName(graph, run, `the quoted symbol ${nameOf(quoted.name)}`);
  });
