// A library that is loaded at the wrong time, or not at all.

import type { EmacsLisp } from "@situ-lisp/emacs-lisp/internal";
import type { Step } from "@situ-lisp/expander";
import { intern, LispSymbol } from "@situ-lisp/reader/internal";
import type { Use } from "../../causes/references.ts";
import { writesOnlyIn } from "../../causes/search.ts";
import { currentFileProblem } from "../../findings/lacks.ts";
import { type Problem, type Rule, remark, siteOf } from "../../findings/problem.ts";
import { isNamed, listsHeadedBy, occurrenceOf, subjectOf } from "../../findings/written.ts";
import { insertBefore, runAlso } from "../../fixes/plans.ts";
import type { Consult, Run, Write } from "../../observation/events.ts";
import { firstDefinition, fullName } from "../../observation/trace.ts";
import { firstOfEach } from "../../support.ts";
import { guards, isVouchedFor } from "./guards.ts";
import { libraryIndex } from "./library-index.ts";
import { providedFeatures, reachedFiles, requireAlways, requirementsOf, waitsFor } from "./requirements.ts";

export const compileOnlyRequire: Rule = (graph) => {
  if (!graph.isComplete()) return [];
  const found = graph.uses().flatMap((use: Use) => {
    const { name, run } = use;
    if (use.isForCompilerToo || (use.use !== "function" && use.use !== "value")) return [];
    const maker = graph.definitionOf(use.use, name)?.run;
    if (maker === undefined || firstDefinition(graph.load, use.use, name)) return [];
    // What the form defines itself is not the library's.
    if (occurrenceOf(maker.form, name) || guards(run.form.read?.ranges, name) || isVouchedFor(graph, name)) return [];
    const [library] = requirementsOf(maker);
    const isLeftOut = graph.run("compile", maker.form)?.steps.some((step: Step) => step.evaluate && !step.compile);
    return library !== undefined && isLeftOut ? [{ use, form: maker.form, library }] : [];
  });
  return firstOfEach(found, ({ form }) => form.key).map(
    ({ use, form, library }): Problem => ({
      code: "compile-only-require",
      severity: "error",
      symbol: use.name.name,
      range: form.range,
      message: `The ${use.use === "function" ? "function" : "variable"} ${use.name.name} is used at run time, but its library ${library} is required only for the compiler.`,
      cure: `Write (require '${library}) at top level, or autoload the function.`,
      related: [
        remark(
          siteOf(graph, [use]) ?? use.run.form.range,
          "This fails when the compiled file is loaded into a fresh image.",
        ),
      ],
      fix: requireAlways(graph, form),
      explains: [use.run.form],
    }),
  );
};

/** The same for one of the project's own files, which every build here has loaded anyway. */
export const requiredOnlyForCompiler: Rule = (graph) => {
  const [whenCompiled, whenLoaded] = [reachedFiles(graph, "compile"), reachedFiles(graph, "load")];
  const features = providedFeatures(graph);
  const found = graph.uses().flatMap((use: Use) => {
    const { file } = use.run.form;
    const maker =
      use.use === "function" && !use.isForCompilerToo ? graph.definitionOf("function", use.name) : undefined;
    const needed = maker?.run.form.file;
    if (needed === undefined || needed === file || !whenCompiled[file].has(needed) || whenLoaded[file].has(needed))
      return [];
    // The parts of a package may count on its main file to load them all.
    const loadsBoth = whenLoaded.some(
      (reached, other: number) => reached.has(file) && (other === needed || reached.has(needed)),
    );
    const requiring = graph
      .runs("compile")
      .find(
        (run: Run) => run.form.file === file && requirementsOf(run).some((each) => features[needed].includes(each)),
      );
    const isSeenTo =
      guards(use.run.form.read?.ranges, use.name) ||
      isVouchedFor(graph, use.name) ||
      waitsFor(graph.sources[file], features[needed][0]);
    return loadsBoth || requiring === undefined || isSeenTo ? [] : [{ use, requiring, library: features[needed][0] }];
  });
  return firstOfEach(found, ({ requiring }) => requiring.form.key).map(
    ({ use, requiring, library }): Problem => ({
      code: "compile-only-require",
      severity: "warning",
      symbol: use.name.name,
      range: requiring.form.range,
      message: `The function ${use.name.name} is used at run time, but ${library} is required only for the compiler. This file works only where something else has loaded that.`,
      cure: `Write (require '${library}) at top level, or autoload the function.`,
      related: [remark(siteOf(graph, [use]) ?? use.run.form.range, `${use.name.name} is used here.`)],
      fix: requireAlways(graph, requiring.form),
    }),
  );
};

/** The compiler makes a call of a macro that it does not know, and of `(setf NAME)` for a place that it does not. */
export function macroLibraryNotLoaded(emacs: EmacsLisp): Rule {
  return (graph) => {
    const [ofMacro, ofPlace] = [libraryIndex(graph, emacs, "macro"), libraryIndex(graph, emacs, "place")];
    const calls = graph
      .uses()
      .filter(({ use, name }: Use) => use === "function" && graph.dialect.watches(name.setterOf ?? name));
    const found = firstOfEach(calls, ({ run, name }: Use) => `${run.form.file} ${fullName(name)}`).flatMap(
      (use: Use) => {
        const { name, run } = use;
        const place = name.setterOf?.name ?? /^\(setf (.+)\)$/.exec(name.name)?.[1];
        // A definition of the project's own comes too late, which is another finding.
        const own = graph.definitionOf("macro", name)?.run.form;
        if (graph.definitionOf("function", name) || (own && occurrenceOf(own, name))) return [];
        const operator = place === undefined ? name : intern(place, emacs.obarray);
        const library = ofMacro(operator) ?? (place === undefined ? undefined : ofPlace(operator));
        const range = siteOf(graph, [use]) ?? run.form.range;
        const isLookedAfter =
          library === undefined || graph.unknowns.missingLibrary !== undefined || isVouchedFor(graph, name);
        return isLookedAfter
          ? []
          : [{ form: run.form, range, library, name: place ?? name.name, what: place ? "place" : "macro" }];
      },
    );
    return firstOfEach(found, ({ form, library }) => `${form.file} ${library}`).map(
      ({ form, range, library, name, what }): Problem => {
        const buried = listsHeadedBy(form, "require").find(([each]) => isNamed(subjectOf(each) ?? each, library))?.[1];
        return {
          code: "macro-library-not-loaded",
          severity: "error",
          symbol: name,
          range,
          message: `${name} is a ${what} of the library ${library}, which is not loaded while this is compiled, so this becomes a function call.`,
          cure: `Put (require '${library}) at top level, before this form.`,
          related: [remark(buried, "The compiler obeys a require only at top level.")],
          fix: insertBefore(form, `(require '${library})`),
          explains: [form],
        };
      },
    );
  };
}

/** Emacs compiles each file by itself, so a macro of an earlier file is known only if that file is required. */
export const macroFileNotRequired: Rule = (graph) => {
  const features = providedFeatures(graph);
  const reached = reachedFiles(graph, "compile");
  const found = graph.runs("compile").flatMap(({ consults, form }: Run) =>
    consults.flatMap(({ subject, write }: Consult) => {
      const maker = subject.kind === "macro" ? write?.run.form : undefined;
      if (maker === undefined || maker.file >= form.file || !(subject.name instanceof LispSymbol)) return [];
      const [library] = features[maker.file];
      return library === undefined || reached[form.file].has(maker.file) || !occurrenceOf(maker, subject.name)
        ? []
        : [{ form, maker, library, name: subject.name }];
    }),
  );
  return firstOfEach(found, ({ form, library }) => `${form.file} ${library}`).map(
    ({ form, maker, library, name }): Problem => ({
      code: "macro-library-not-loaded",
      severity: "warning",
      symbol: name.name,
      range: occurrenceOf(form, name) ?? form.range,
      message: `${name.name} is a macro of ${library}, which this file does not require. Where the file is compiled by itself, this becomes a function call.`,
      cure: `Put (require '${library}) at top level, before this form.`,
      related: [remark(maker.range, `${name.name} is defined here.`)],
      fix: insertBefore(form, `(require '${library})`),
    }),
  );
};

export const loadPathTooLate: Rule = (graph) =>
  graph.runs("compile").flatMap((run: Run): Problem[] => {
    const source = graph.run("source", run.form);
    const library = requirementsOf(run).at(-1);
    if (run.failure === undefined || library === undefined || source === undefined || source.failure !== undefined)
      return [];
    const isLoadPath = ({ subject }: Consult): boolean =>
      subject.name instanceof LispSymbol && subject.name.name === "load-path";
    const [wanted, had] = [source, run].map(({ consults }: Run) => consults.find(isLoadPath)?.write);
    const missed = writesOnlyIn(wanted, had).map((write: Write) => write.run.form);
    if (missed.length === 0 || !run.failure.names.has(library)) return [];
    return [
      {
        code: "needed-while-compiling",
        severity: "error",
        range: missed[0].range,
        message: `The compiler needs the library ${library}, but this form adds its directory to load-path only at load time.`,
        cure: "Wrap the form in (eval-and-compile ...).",
        related: [remark(run.form.range, `This fails when the file is compiled: ${run.failure.message}`)],
        fix: runAlso(graph, missed, "compile"),
        explains: [run.form],
      },
    ];
  });

/** A constant that the compiler makes of the name of the file being loaded, when none is. */
export const loadFileNameWhileCompiling: Rule = (graph) => {
  const { load, compile } = graph.dialect.fileVariables;
  return graph.runs("compile").flatMap(({ consults }: Run): Problem[] => {
    const asking = (names: readonly LispSymbol[]): Consult | undefined =>
      consults.find(
        ({ subject, time, macro }: Consult) =>
          subject.kind === "value" &&
          time === "expanding" &&
          macro === undefined &&
          names.some((name) => name === subject.name),
      );
    const consult = asking(load);
    if (consult === undefined || asking(compile) !== undefined) return [];
    const cure =
      "Read the variable when the file is loaded, outside eval-when-compile, or use byte-compile-current-file.";
    return [{ ...currentFileProblem(graph, consult, [], "error"), cure, explains: [consult.run.form] }];
  });
};
