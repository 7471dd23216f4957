// A library that is loaded at the wrong time, or not at all.
import type { Step } from "@situ-lisp/expander/internal";
import { LispSymbol, type Range } from "@situ-lisp/reader/internal";
import { writesOnlyIn } from "../rules/causes.ts";
import { runAlso } from "../rules/mends.ts";
import { type Reference, referencesOf } from "../rules/references.ts";
import { firstOfEach, type Mend, nameOf, type Report, type Rule, remark, siteOf } from "../rules/report.ts";
import { reportCurrentFile } from "../rules/wording.ts";
import type { Builds } from "../watching/builds.ts";
import { type Consult, type Form, type Run, subjectKey, type Trace, type Write } from "../watching/trace.ts";
import { libraryIndex } from "./library-index.ts";
import { guards, insertBefore, isNamed, listsHeadedBy, occurrenceOf, subjectOf } from "./written.ts";

interface Use extends Reference {
  readonly run: Run;
}

function usesIn(builds: Builds): Use[] {
  return builds
    .batch()
    .of("compile")
    .flatMap((run: Run) => referencesOf(run).map((reference: Reference) => ({ ...reference, run })));
}

function definitionIn(trace: Trace, kind: string, name: LispSymbol | string): Write | undefined {
  return trace.writes.get(subjectKey(kind, name))?.find(({ state }: Write) => state !== undefined);
}

function requirementsOf({ writes }: Run): string[] {
  return writes.flatMap(({ subject: { kindName, name } }: Write) =>
    kindName === "requirement" && typeof name === "string" ? name : [],
  );
}

/** A wrapper around nothing but the `require` goes. Any other gets the time that it lacks. */
function requireAlways(builds: Builds, form: Form): Mend | undefined {
  const { source, start, end } = form.range;
  const alone = /^\(eval-when-compile\s+(\(require\s+'[^\s()]+\))\s*\)$/.exec(source.text.slice(start, end))?.[1];
  if (alone === undefined) return runAlso(builds, [form], "load");
  return {
    title: "Require the library at run time too",
    repairs: [{ kind: "replace", range: form.range, text: alone }],
  };
}

export const compileOnlyRequire: Rule = (builds) => {
  if (!builds.isComplete()) return [];
  const found = usesIn(builds).flatMap((use: Use) => {
    const { name, run } = use;
    if (use.isForCompilerToo || (use.use !== "function" && use.use !== "value") || guards(run.form.read?.ranges, name))
      return [];
    const maker = definitionIn(builds.source(), use.use, name)?.run;
    // What the form defines itself is not the library's.
    if (maker === undefined || occurrenceOf(maker.form, name) || definitionIn(builds.load(), use.use, name)) return [];
    const [library] = requirementsOf(maker);
    const isLeftOut = builds.compilationOf(maker.form)?.steps.some((step: Step) => step.evaluate && !step.compile);
    return library !== undefined && isLeftOut ? [{ use, form: maker.form, library }] : [];
  });
  return firstOfEach(found, ({ form }) => form.key).map(
    ({ use, form, library }): Report => ({
      code: "compile-only-require",
      severity: "error",
      range: form.range,
      message: `The ${use.use === "function" ? "function" : "variable"} ${use.name.name} is used at run time, but its library ${library} is required only for the compiler.`,
      cure: `Write (require '${library}) at top level, or autoload the function.`,
      related: [
        remark(
          siteOf(builds, [use]) ?? use.run.form.range,
          `This fails when the compiled file is loaded into a fresh image.`,
        ),
      ],
      mend: requireAlways(builds, form),
      explains: [use.run.form],
    }),
  );
};

export const macroLibraryNotLoaded: Rule = (builds) => {
  const libraryOf = libraryIndex(builds.project, "macro");
  const found = usesIn(builds).flatMap((use: Use) => {
    const isUnknown =
      use.use === "function" &&
      builds.dialect.watches(use.name) &&
      !definitionIn(builds.source(), "function", use.name);
    const library = isUnknown ? libraryOf(use.name) : undefined;
    // A definition of the project's own comes too late, which is another finding.
    const own = definitionIn(builds.source(), "macro", use.name)?.run.form;
    return library === undefined ||
      (own && listsHeadedBy(own, "defmacro").some(([each]) => subjectOf(each) === use.name))
      ? []
      : [{ use, library }];
  });
  return firstOfEach(found, ({ use, library }) => `${use.run.form.file} ${library}`).map(({ use, library }): Report => {
    const { form } = use.run;
    const buried = listsHeadedBy(form, "require").find(([each]) => isNamed(subjectOf(each) ?? each, library))?.[1];
    return {
      code: "macro-library-not-loaded",
      severity: "error",
      range: siteOf(builds, [use]) ?? form.range,
      message: `${use.name.name} is a macro of the library ${library}, which is not loaded while this is compiled, so this becomes a function call.`,
      cure: `Put (require '${library}) at top level, before this form.`,
      related: [remark(buried, "The compiler obeys a require only at top level.")],
      mend: insertBefore(form, `(require '${library})`),
      explains: [form],
    };
  });
};

/** Emacs compiles each file by itself, so a macro of an earlier file is known only if that file is required. */
export const macroFileNotRequired: Rule = (builds) => {
  const { runs } = builds.source();
  const provided = (file: number): string[] =>
    runs.flatMap(({ form, writes }: Run) =>
      form.file === file && listsHeadedBy(form, "provide").length > 0
        ? writes.flatMap(({ subject }: Write) => (subject.kindName === "feature" ? nameOf(subject.name) : []))
        : [],
    );
  const features = builds.sources.map((_, file: number) => provided(file));
  const reached: Set<string>[] = [];
  for (const file of features.keys()) {
    const direct = runs.filter(({ form }: Run) => form.file === file).flatMap(requirementsOf);
    const indirect = reached.filter((_, other: number) =>
      features[other].some((each: string) => direct.includes(each)),
    );
    reached.push(new Set([...direct, ...indirect.flatMap((each: Set<string>) => [...each])]));
  }
  const found = builds
    .batch()
    .of("compile")
    .flatMap(({ consults, form }: Run) =>
      consults.flatMap(({ subject, write }: Consult) => {
        const maker = subject.kindName === "macro" ? write?.run.form : undefined;
        if (maker === undefined || maker.file >= form.file || !(subject.name instanceof LispSymbol)) return [];
        const [library] = features[maker.file];
        const isRequired = features[maker.file].some((each: string) => reached[form.file].has(each));
        return library === undefined || isRequired || !occurrenceOf(maker, subject.name)
          ? []
          : [{ form, maker, library, name: subject.name }];
      }),
    );
  return firstOfEach(found, ({ form, library }) => `${form.file} ${library}`).map(
    ({ form, maker, library, name }): Report => ({
      code: "macro-library-not-loaded",
      severity: "warning",
      range: occurrenceOf(form, name) ?? form.range,
      message: `${name.name} is a macro of ${library}, which this file does not require. Where the file is compiled by itself, this becomes a function call.`,
      cure: `Put (require '${library}) at top level, before this form.`,
      related: [remark(maker.range, `${name.name} is defined here.`)],
      mend: insertBefore(form, `(require '${library})`),
    }),
  );
};

export const loadPathTooLate: Rule = (builds) =>
  builds
    .batch()
    .of("compile")
    .flatMap((run: Run): Report[] => {
      const source = builds.source().find("source", run.form);
      const library = requirementsOf(run).at(-1);
      if (run.failure === undefined || library === undefined || source === undefined || source.failure !== undefined)
        return [];
      const isLoadPath = ({ subject }: Consult): boolean =>
        subject.name instanceof LispSymbol && subject.name.name === "load-path";
      const [wanted, had] = [source, run].map(({ consults }: Run) => consults.find(isLoadPath)?.write);
      const missed = writesOnlyIn(wanted, had).map((write: Write) => write.run.form);
      if (missed.length === 0 || !run.failure.message.includes(library)) return [];
      return [
        {
          code: "needed-while-compiling",
          severity: "error",
          range: missed[0].range,
          message: `The compiler needs the library ${library}, but this form adds its directory to load-path only at load time.`,
          cure: "Wrap the form in (eval-and-compile ...).",
          related: [remark(run.form.range, `This fails when the file is compiled: ${run.failure.message}`)],
          mend: runAlso(builds, missed, "compile"),
          explains: [run.form],
        },
      ];
    });

/** A `let` that the compiler makes lexical, of a variable that a library, or a later form, makes special. */
export const letOfUndeclaredVariable: Rule = (builds) => {
  const libraryOf = libraryIndex(builds.project, "variable");
  const bindings = builds
    .batch()
    .of("compile")
    .flatMap(({ consults }: Run) => consults.filter(({ subject }) => subject.kindName === "lexical binding"));
  return firstOfEach(bindings, ({ run, subject }: Consult) => `${run.form.key} ${subject.key}`).flatMap(
    ({ run: { form }, subject: { name } }): Report[] => {
      const range: Range | undefined = name instanceof LispSymbol ? occurrenceOf(form, name) : undefined;
      if (!(name instanceof LispSymbol) || range === undefined || !builds.dialect.looksSpecial(name)) return [];
      const declaration = definitionIn(builds.source(), "variable", name)?.run.form;
      const library = libraryOf(name);
      const isUsed =
        library !== undefined && new RegExp(`['"]${library.replace(/\W/g, "\\$&")}[\\s)".]`).test(range.source.text);
      if (declaration === undefined && !isUsed) return [];
      const isWritten = declaration !== undefined && occurrenceOf(declaration, name) !== undefined;
      return [
        {
          code: "let-of-undeclared-variable",
          severity: "error",
          range,
          message: `The compiler has not seen ${name.name} declared special, so it binds it lexically, and ${library === undefined ? "other functions" : `the library ${library}`} will not see this value.`,
          cure: `Put (defvar ${name.name}) before this form.`,
          related: [
            remark(
              declaration?.range,
              isWritten ? "It is declared here." : "It is declared only while this form runs.",
            ),
          ],
          mend: insertBefore(form, `(defvar ${name.name})`),
          explains: [form],
        },
      ];
    },
  );
};

/** A constant that the compiler makes of the name of the file being loaded, when none is. */
export const loadFileNameWhileCompiling: Rule = (builds) => {
  const { load, compile } = builds.dialect.fileVariables;
  return builds
    .batch()
    .of("compile")
    .flatMap(({ consults }: Run): Report[] => {
      const asking = (names: readonly LispSymbol[]): Consult | undefined =>
        consults.find(
          ({ subject, time, macro }: Consult) =>
            subject.kindName === "value" &&
            time === "expanding" &&
            macro === undefined &&
            names.some((name) => name === subject.name),
        );
      const consult = asking(load);
      if (consult === undefined || asking(compile) !== undefined) return [];
      const cure =
        "Read the variable when the file is loaded, outside eval-when-compile, or use byte-compile-current-file.";
      return [{ ...reportCurrentFile(builds, consult, [], "error"), cure, explains: [consult.run.form] }];
    });
};
