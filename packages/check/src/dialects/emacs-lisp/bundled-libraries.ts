// The libraries that come with Emacs, and that it has only after a `require`. Situ has some of them always.

import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import { macros } from "@situ-lisp/expander/internal";
import { NIL, type Range, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import { type Reference, referencesOf, type Use } from "../../causes/references.ts";
import { failureText, type Problem, type Rule, remark, siteOf } from "../../findings/problem.ts";
import { isNamed, listsHeadedBy, occurrenceOf, subjectOf } from "../../findings/written.ts";
import { insertBefore } from "../../fixes/plans.ts";
import type { Form, Run } from "../../observation/events.ts";
import { definingName } from "../../observation/first-words.ts";
import { firstOfEach, groupBy, holds } from "../../support.ts";
import { guards, isVouchedFor } from "./guards.ts";
import { libraryIndex, libraryOfOldName } from "./library-index.ts";
import { firstRequirements, requireAlways, requirementsOf } from "./requirements.ts";

interface Need {
  readonly run: Run;
  readonly range: Range;
  readonly name: LispSymbol;
  readonly library: string;
}

/** Situ's own macros and places expand here, and would be taken for functions by Emacs. */
function macroProblems(graph: Graph, emacs: EmacsLisp): Problem[] {
  const requiredAt = firstRequirements(graph.batch.runs);
  const [ofMacro, ofPlace] = [libraryIndex(graph, emacs, "macro"), libraryIndex(graph, emacs, "place")];
  const isBuiltIn = (name: Value): name is LispSymbol =>
    name instanceof LispSymbol &&
    name.home === emacs.obarray &&
    !graph.dialect.watches(name) &&
    !graph.definitionOf("macro", name);
  const needOf = ({ car: head, cdr }: Cons): [LispSymbol, string | undefined] | undefined => {
    const place = isNamed(head, "setf") && cdr instanceof Cons && cdr.car instanceof Cons ? cdr.car.car : NIL;
    if (isBuiltIn(place)) return [place, ofPlace(place)];
    if (!isBuiltIn(head) || emacs.library.get(macros, head) === undefined) return undefined;
    return [head, emacs.libraryNeededFor("macro", head) ?? ofMacro(head)];
  };
  const needs = graph.runs("compile").flatMap((run: Run) => {
    const quoted = listsHeadedBy(run.form, "quote", "`").map(([, range]) => range);
    return [...(run.form.read?.ranges.lists ?? [])].flatMap(([list, range]): Need[] => {
      const [name, library] = needOf(list) ?? [];
      if (name === undefined || library === undefined || (requiredAt(library) ?? Infinity) <= run.order) return [];
      // A macro of the program's may have quoted it.
      const isData =
        quoted.some((each: Range) => holds(each, range)) ||
        referencesOf(run).some((each: Reference) => each.use === "quotation" && each.name === name);
      const isCode = !isData && !graph.unknowns.isInUnknownCall(run.form, range);
      return isCode ? [{ run, range, name, library }] : [];
    });
  });
  return firstOfEach(needs, ({ run, library }: Need) => `${run.form.file} ${library}`).map(
    ({ run, range, name, library }: Need): Problem => ({
      code: "macro-library-not-loaded",
      severity: "warning",
      symbol: name.name,
      range,
      message: `Situ always has ${library}, but Emacs can expand ${name.name} only if ${library} is loaded while this is compiled.`,
      cure: `Put (require '${library}) at top level.`,
      related: [],
      fix: insertBefore(run.form, `(require '${library})`),
    }),
  );
}

function functionProblem(graph: Graph, { run, range, name, library }: Need): Problem {
  const requiring = graph.runs("compile").find((each: Run) => requirementsOf(each).includes(library));
  const victims = graph.runs("load").filter(({ failure }: Run) => failure?.names.has(name.name));
  const shared = {
    severity: victims.length > 0 ? "error" : "warning",
    symbol: name.name,
    cure: `Put (require '${library}) at top level.`,
    explains: victims.map(({ form }: Run) => form),
  } as const;
  const failures = victims
    .slice(0, 1)
    .map((victim: Run) => remark(victim.form.range, `This fails: ${failureText(victim)}`));
  const isOwnRequire =
    requiring !== undefined &&
    listsHeadedBy(requiring.form, "require").some(([each]) => isNamed(subjectOf(each) ?? NIL, library));
  if (isOwnRequire)
    return {
      ...shared,
      code: "compile-only-require",
      range,
      message: `The function ${name.name} is used at run time, but its library ${library} is required only for the compiler.`,
      related: [remark(requiring.form.range, "This is left out of the compiled file."), ...failures],
      fix: requireAlways(graph, requiring.form),
    };
  return {
    ...shared,
    code: "library-not-required",
    range,
    message: `The function ${name.name} is of the library ${library}, which Emacs does not load until it is required.`,
    related: failures,
    fix: insertBefore(run.form, `(require '${library})`),
  };
}

function functionProblems(graph: Graph, emacs: EmacsLisp): Problem[] {
  const requiredAt = firstRequirements(graph.load.runs);
  const { image } = graph.load;
  const calls = graph.uses().filter((each: Use) => each.use === "function" && !each.isForCompilerToo);
  const libraryOf = (name: LispSymbol): string | undefined => {
    if (graph.definitionOf("function", name) !== undefined) return undefined;
    const library = emacs.libraryDefining(image, "function", name) ?? libraryOfOldName(emacs, image, "function", name);
    if (library === undefined || requiredAt(library) !== undefined || isVouchedFor(graph, name)) return undefined;
    // An autoloaded function may have brought it in.
    if (graph.dialect.watches(name) && image.cell(name).function !== undefined) return undefined;
    // The project may load it when it is needed.
    return graph.runs("compile").some((run: Run) => requiresWhenCalled(run, library)) ? undefined : library;
  };
  const needs = groupBy(calls, ({ name }: Use) => name.name).flatMap((uses: Use[]): Need[] => {
    const { name } = uses[0];
    const library = libraryOf(name);
    // A call that a library's macro wrote is that library's affair.
    const use =
      library &&
      uses.find(
        ({ run: { form } }: Use) =>
          occurrenceOf(form, name) && !guards(form.read?.ranges, name) && !isForMode(form, name),
      );
    return use ? [{ run: use.run, range: siteOf(graph, [use]) ?? use.run.form.range, name, library }] : [];
  });
  return firstOfEach(needs, ({ library }: Need) => library).map((need: Need) => functionProblem(graph, need));
}

/** A file that names a mode, such as `cua-mode`, or a form that is named for it, is taken to run where that is loaded. */
function isForMode({ read, range }: Form, { name }: LispSymbol): boolean {
  const [prefix] = /^\w*/.exec(name) ?? [""];
  const isNamedForIt = read !== undefined && definingName(read.value).split(/[-|]/).slice(1).includes(prefix);
  return isNamedForIt || new RegExp(`[\\s(']${prefix}-([\\w-]+-)?mode\\b`).test(range.source.text);
}

function requiresWhenCalled(run: Run, library: string): boolean {
  return (
    referencesOf(run).some(
      ({ use, name, isInFunction }: Reference) => use === "quotation" && isInFunction && name.name === library,
    ) && listsHeadedBy(run.form, "require").length > 0
  );
}

export function unrequiredLibraries(emacs: EmacsLisp): Rule {
  // A library that is missing or broken here might have loaded any of them.
  return (graph) =>
    graph.unknowns.missingLibrary !== undefined || !graph.isComplete()
      ? []
      : [...macroProblems(graph, emacs), ...functionProblems(graph, emacs)];
}
