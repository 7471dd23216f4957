import { type Package, type Range, Source } from "@situ-lisp/reader";
import { Cons, LispSymbol } from "@situ-lisp/reader/internal";
import type { BacktraceFrame } from "@situ-lisp/runtime/internal";
import type { Builds } from "../builds/builds.ts";
import type { SkippedBranch } from "../dialects/dialect.ts";
import type { Coverage, Gap } from "../findings/finding.ts";
import type { Consult, Failure, Form, Run, Trace, Write } from "../observation/events.ts";
import { bareName, lastRequired, subjectKey } from "../observation/trace.ts";
import { describeReason, isWholeLibrary, type Reason } from "../project/reasons.ts";
import { fileNameOf, firstResult, groupBy, holds, indexBy, textOf } from "../support.ts";

/** A name this short is a part of too many others to say that they are derived from it. */
const shortestStem = 3;

export class Unknowns {
  /** By the key of a form. */
  private readonly unchecked = new Map<string, Reason>();
  /** The names that unread and unchecked code spells, without their packages. */
  private readonly spelled = new Map<string, Reason>();
  /** The names that such code seems to define. A definer may derive others from them, as accessors are. */
  private readonly stems = new Map<string, Reason>();
  private readonly partsByForm = new Map<string, readonly Part[]>();
  /** By the index of a file. */
  private readonly branches: readonly (readonly SkippedBranch[])[];
  private readonly source: Trace;
  /** The first whole library that the project asks for and cannot have. */
  missingLibrary: Reason | undefined;

  constructor(private readonly builds: Builds) {
    const { dialect, sources, project } = builds;
    const source = builds.source();
    this.source = source;
    this.missingLibrary = project.gaps?.libraries[0];
    const runsByFile = indexBy(source.runs, ({ form }: Run) => `${form.file}`);
    this.branches = sources.map(
      (text: Source, file: number) => dialect.skippedBranches?.(text, runsByFile.get(`${file}`) ?? []) ?? [],
    );
    for (const branch of this.branches.flat()) this.forget(branch.range, branch.reason, branch.isTopLevel);
    for (const range of project.gaps?.unreadForms ?? []) this.forget(range, { kind: "sbcl-branch" }, true);
    for (const { feature } of source.runs.flatMap((run: Run) => run.events("requirement")))
      if (feature.name.length >= shortestStem && this.isAbsent(feature))
        this.stems.set(feature.name, { kind: "not-installed", name: feature.name });
    for (const { form } of source.runs)
      for (const twin of this.twinsOf(form)) if (twin !== undefined) this.reviewRun(twin);
  }

  /** Takes in a further build. */
  review({ runs }: Trace): void {
    for (const run of runs) this.reviewRun(run);
  }

  isUnchecked({ key }: Form): boolean {
    return this.unchecked.has(key);
  }

  /** Why a name that no build defines may have a definition on the user's Lisp. */
  reasonForName(name: LispSymbol | string): Reason | undefined {
    const bare = bareName(name);
    const isDerived = ([stem]: [string, Reason]): boolean => `-${bare}-`.includes(`-${stem}-`);
    return this.lackOf(name) ?? this.spelled.get(bare) ?? [...this.stems].find(isDerived)?.[1];
  }

  /** Whether a place in a form is among the arguments of an unknown operator, or may have come from one. */
  isInUnknownCall(form: Form, place: Range | undefined): boolean {
    return this.unknownCalls(form).some(({ range }: Part) => !place || !range || holds(range, place));
  }

  /** Why a run may have gone otherwise than on the user's Lisp, although it has not asked for anything unknown. */
  doubtAbout({ form, consults, failure }: Run): Reason | undefined {
    const operator = form.read?.value instanceof Cons ? form.read.value.car : undefined;
    const gapOf = ({ subject: { name, kind }, write, state }: Consult): Reason | undefined => {
      if (write !== undefined && write.run.form.key !== form.key) {
        const ofMaker = this.unchecked.get(write.run.form.key) ?? this.gapWithin(write.run.form);
        if (ofMaker !== undefined) return ofMaker;
      }
      if (typeof name === "string" || name.home?.shared || kind === "macro" || kind === "compiler macro")
        return undefined;
      // Unchecked code would have added to it: an entry to a table, or a method to a function.
      const isAddedTo =
        kind === "value" ? write !== undefined && this.spelled.get(name.name) : this.stems.get(name.name);
      return (
        isAddedTo || (state === undefined ? undefined : this.builds.project.gaps?.packages.get(name.home?.name ?? ""))
      );
    };
    return (
      this.gapWithin(form) ??
      // Unread code may give the form's own operator another meaning.
      (operator instanceof LispSymbol ? this.stems.get(operator.name) : undefined) ??
      firstResult(consults, gapOf) ??
      firstResult(failure?.names ?? [], (name: string) => this.stems.get(name))
    );
  }

  /** `isCounted` tells of a file's text whether the report is about it, and `isOriginal` of a form that no repair added it. */
  coverage(isCounted: (source: Source) => boolean, isOriginal: (range: Range) => boolean): Coverage {
    const { sources, project } = this.builds;
    const forms = this.source.runs
      .filter((run: Run) => run.form.read !== undefined || run.events("failure").length > 0)
      .map(({ form }: Run) => form)
      .filter(({ range }: Form) => isCounted(range.source) && isOriginal(range));
    const skipped = this.branches.flat().filter((each: SkippedBranch) => each.isPassedOver);
    const wholes = [
      ...forms.flatMap(({ key, range }: Form) => {
        const reason = this.unchecked.get(key);
        return reason === undefined ? [] : [{ range, reason }];
      }),
      ...skipped.filter(({ isTopLevel }: SkippedBranch) => isTopLevel),
      ...(project.gaps?.unreadForms ?? []).map((range: Range) => ({ range, reason: { kind: "sbcl-branch" } as const })),
    ].filter(({ range }: Part) => range !== undefined && isCounted(range.source));
    const checked = forms.filter((form: Form) => !this.isUnchecked(form));
    const parts = checked.flatMap((form: Form) => [
      ...this.unknownCalls(form).map(({ range = form.range, reason }: Part) => ({ range, reason })),
      ...skipped.filter(({ range }: SkippedBranch) => holds(form.range, range)),
    ]);
    const gaps = groupBy([...wholes, ...parts], ({ reason }: Part) => describeReason(reason)).map((group): Gap => {
      const rangesIn = (all: readonly Part[]): Range[] =>
        group.filter((each) => all.includes(each)).map(({ range }) => range);
      return { reason: describeReason(group[0].reason), forms: rangesIn(wholes), parts: rangesIn(parts) };
    });
    return {
      files: sources.filter(isCounted).length,
      forms: checked.length + wholes.length,
      checkedForms: checked.length,
      gaps: gaps.sort((a: Gap, b: Gap) => b.forms.length - a.forms.length || b.parts.length - a.parts.length),
    };
  }

  private twinsOf(form: Form): (Run | undefined)[] {
    const [batch, load] = [this.builds.batch(), this.builds.load()];
    return [
      this.source.find("source", form),
      batch.find("compile", form),
      batch.find("reload", form),
      load.find("load", form),
    ];
  }

  /** An optional library that was asked for in vain. Its names are taken to hold its own. */
  private isAbsent(feature: LispSymbol): boolean {
    const { dialect } = this.builds;
    const isOptional = (run: Run): boolean =>
      run.failure === undefined && run.events("requirement").some((each) => each.feature === feature);
    return dialect.hasLibrary?.(this.source.image, feature) === false && this.source.runs.some(isOptional);
  }

  /** Whether a form of the project gives a name a meaning, if only in one build. */
  private isMade(key: string): boolean {
    return this.source.writes.has(key) || this.builds.batch().writes.has(key);
  }

  private reviewRun(run: Run): void {
    const { form } = run;
    for (const failure of this.isUnchecked(form) ? [] : run.events("failure")) {
      const reason = this.reasonForFailure(run, failure);
      if (reason === undefined) continue;
      // The compiler has gone on, and has made what the form defines.
      const isInArguments = failure.nature === "invalid" && failure.lack === undefined && !this.missesUnknown(failure);
      if (failure.nature === "warning" || (isInArguments && this.unknownCalls(form).length > 0)) run.excuse(failure);
      else {
        this.unchecked.set(form.key, reason);
        const name = lastRequired(run);
        this.missingLibrary ??= isWholeLibrary(reason)
          ? reason
          : name === undefined
            ? undefined
            : { kind: "not-loaded", name };
        this.forget(this.extentOf(form), reason, true);
        return;
      }
    }
  }

  private reasonForFailure(run: Run, failure: Failure): Reason | undefined {
    const [source, ...compiled] = this.twinsOf(run.form).map(
      (twin) => twin !== undefined && twin.events("failure").length > 0,
    );
    const failsAlways = source && compiled.includes(true);
    // A library that only the compiler does not find is there, and the project is at fault.
    if (failure.lack !== undefined && (source || failure.lack.kind !== "not-installed")) return failure.lack;
    const unknown = this.missesUnknown(failure) ?? this.slowLibrary(run, failure);
    if (unknown !== undefined) return unknown;
    const isOwn = ({ subject }: Consult): boolean => this.isMade(subject.key);
    const [call] = this.unknownCalls(run.form);
    if (failure.missed.some(isOwn) && (call === undefined || !failsAlways)) return undefined;
    return (
      call?.reason ??
      this.refusingImitation(run, failure) ??
      (failsAlways && failure.nature !== "warning" ? (this.doubtAbout(run) ?? this.libraryAtFault(failure)) : undefined)
    );
  }

  /** One that is not the project's, and that was still loading when the time was up. */
  private slowLibrary(run: Run, { nature }: Failure): Reason | undefined {
    const name = nature === "overrun" ? lastRequired(run) : undefined;
    const isOwn = this.builds.sources.some((own: Source) => fileNameOf(own.name).startsWith(`${name}.`));
    return name === undefined || isOwn ? undefined : { kind: "not-loaded", name };
  }

  private refusingImitation({ form }: Run, { nature, range }: Failure): Reason | undefined {
    const lists = nature === "invalid" ? [...(form.read?.ranges.lists ?? [])] : [];
    const macro = lists.find(([, { start }]) => start === range?.start)?.[0].car;
    const isImitation = macro instanceof LispSymbol && this.builds.dialect.imitates?.(macro);
    return isImitation ? { kind: "imitation", name: macro.name } : undefined;
  }

  private libraryAtFault({ calls, nature }: Failure): Reason | undefined {
    const source = calls.find((call: BacktraceFrame) => call.source !== undefined)?.source;
    const name = source instanceof Source ? source.name : source;
    const isOwn = this.builds.sources.some((own: Source) => fileNameOf(own.name) === fileNameOf(name ?? ""));
    return name === undefined || isOwn || nature === "overrun"
      ? undefined
      : { kind: "library-code", name: fileNameOf(name) };
  }

  private missesUnknown({ missed }: Failure): Reason | undefined {
    // A later form may make a placeholder for what an unchecked one would have defined, as a subclass does.
    const isDefined = ({ subject, run: user }: Consult): boolean => {
      const last = this.stems.has(bareName(subject.name))
        ? (this.source.find("source", user.form)?.order ?? 0)
        : Infinity;
      return (
        this.source.writes
          .get(subject.key)
          ?.some(({ run }: Write) => run.order <= last && !this.isUnchecked(run.form)) === true
      );
    };
    // A name is looked for under several kinds, of which one is enough.
    const found = (missed[0]?.run.consults ?? []).filter(
      ({ subject, state }: Consult) =>
        state !== undefined &&
        (subject.kind === "function" || subject.kind === "macro") &&
        !missed.some((each) => each.subject.name === subject.name && each.subject.kind === "value"),
    );
    const defined = new Set(
      [...missed.filter(isDefined), ...found].map(({ subject }: Consult) => bareName(subject.name)),
    );
    return firstResult(missed, ({ subject }: Consult) => {
      const name = subject.property?.owner ?? subject.name;
      const isToken = subject.traits.shapes === "token" && typeof name === "string";
      return defined.has(bareName(name)) ? undefined : this.reasonForName(isToken ? name.replace(/^.*:/, "") : name);
    });
  }

  private lackOf(name: LispSymbol | string): Reason | undefined {
    if (typeof name === "string") return undefined;
    const { dialect, project } = this.builds;
    const { home } = name.setterOf ?? name;
    const ofPackage = ({ name }: Package): Reason | undefined =>
      this.source.standIns.get(name) ?? project.gaps?.packages.get(name);
    // Had a used package been whole, the name might have been inherited from it.
    const inherited = home && firstResult([home, ...home.uses], ofPackage);
    // A library may export a name that only its code for other Lisps defines.
    const isPromised =
      project.system !== undefined &&
      home?.externals.get(bareName(name)) !== undefined &&
      !home.shared &&
      !this.source.writes.has(subjectKey("package", home.name));
    const promised: Reason | undefined = isPromised ? { kind: "package", name: home.name } : undefined;
    return inherited ?? dialect.lacks(this.source.image, name, this.missingLibrary) ?? promised;
  }

  /** The calls in a form, written or from a macro, whose operators are unknown. */
  private unknownCalls(form: Form): readonly Part[] {
    const known = this.partsByForm.get(form.key);
    if (known !== undefined) return known;
    const run = this.source.find("source", form);
    const { image } = this.source;
    const operators = (run?.consults ?? []).flatMap(({ subject: { kind, name }, state, macro }: Consult) =>
      kind === "macro" && state === undefined && macro === undefined && typeof name !== "string" ? [name] : [],
    );
    const parts = [...new Set(operators)].flatMap((name: LispSymbol): Part[] => {
      const isDefined = image.cell(name).function !== undefined || this.isMade(subjectKey("macro", name));
      const reason = isDefined ? undefined : (this.lackOf(name) ?? this.stems.get(name.name));
      // Of the implementation's own names, the dialect knows which are macros.
      if (reason === undefined || reason.kind === "name") return [];
      const calls = [...(form.read?.ranges.lists ?? [])].filter(([{ car }]) => car === name);
      return calls.length === 0 ? [{ range: undefined, reason }] : calls.map(([, range]) => ({ range, reason }));
    });
    this.partsByForm.set(form.key, parts);
    return parts;
  }

  /** A form that could not be read reaches to where the next was. */
  private extentOf({ range, read, file, after }: Form): Range {
    const next =
      read === undefined ? this.source.runs.find(({ form }) => form.file === file && form.after > after) : undefined;
    return next === undefined ? range : { ...range, end: next.form.after };
  }

  private gapWithin(form: Form): Reason | undefined {
    const isInForm = ({ range, isTopLevel, isPassedOver }: SkippedBranch): boolean =>
      isTopLevel ? !isPassedOver && holds(range, form.range) : holds(form.range, range);
    return this.branches[form.file]?.find(isInForm)?.reason ?? this.unknownCalls(form)[0]?.reason;
  }

  /** Makes unknown what a piece of code might have defined. */
  private forget(range: Range, reason: Reason, isTopLevel: boolean): void {
    const { dialect } = this.builds;
    const text = textOf(range);
    for (const name of isTopLevel ? dialect.namesIn(text) : [])
      if (!this.spelled.has(name)) this.spelled.set(name, reason);
    for (const [, defined] of text.matchAll(
      /\((?:[^\s()]*[:-])?def[^\s()]*\s+\(?\s*(?:setf\s+|"[^"]*"\s+)?([^\s()]+)/gi,
    ))
      for (const name of dialect.namesIn(defined))
        if (name.length >= shortestStem && !this.stems.has(name)) this.stems.set(name, reason);
  }
}

/** Something in a form that is not checked. It has no range if a macro wrote it. */
interface Part {
  readonly range: Range | undefined;
  readonly reason: Reason;
}
