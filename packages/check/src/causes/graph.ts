// The graph of causes, which is all that a rule sees. Its nodes are runs: what one build did with one top-level form.
// Its edges are consults: a run needed a meaning, which a write of some run had made. The runs of one form in
// different builds are twins. A form that is not checked has no node, so no rule can blame it or find it at fault.

import type { LispSymbol, Source } from "@situ-lisp/reader";
import type { Builds } from "../builds/builds.ts";
import type { DialectDescription } from "../dialects/dialect.ts";
import type { Severity } from "../findings/codes.ts";
import type { Form, Kind, Pass, Run, Trace, Write } from "../observation/events.ts";
import { firstDefinition, fullName } from "../observation/trace.ts";
import type { Project } from "../project/project.ts";
import { indexBy, once } from "../support.ts";
import { type Reference, referencesOf, type Use } from "./references.ts";
import { Unknowns } from "./unknowns.ts";

export class Graph {
  readonly dialect: DialectDescription;
  readonly project: Project;
  readonly sources: readonly Source[];
  readonly source: Trace;
  readonly batch: Trace;
  readonly load: Trace;
  readonly unknowns: Unknowns;
  private readonly byPass = new Map<Pass, readonly Run[]>();

  constructor(readonly builds: Builds) {
    this.dialect = builds.dialect;
    this.project = builds.project;
    this.sources = builds.sources;
    this.source = builds.source();
    this.batch = builds.batch();
    this.load = builds.load();
    this.unknowns = new Unknowns(builds);
  }

  /** Every use of a global name in the compiled code of the checked forms. */
  readonly uses: () => readonly Use[] = once(() =>
    this.runs("compile").flatMap((run: Run) =>
      referencesOf(run)
        .filter((each: Reference) => !this.isCompiledAway(each))
        .map((each: Reference) => ({ ...each, run })),
    ),
  );

  private readonly usesByName = once(() => indexBy(this.uses(), ({ name }: Use) => fullName(name)));

  usesOf(name: LispSymbol | string): readonly Use[] {
    return this.usesByName().get(fullName(name)) ?? [];
  }

  runs(pass: Exclude<Pass, "incremental">): readonly Run[] {
    const runs = this.byPass.get(pass) ?? this.checked(this.traceOf(pass), pass);
    this.byPass.set(pass, runs);
    return runs;
  }

  run(pass: Exclude<Pass, "incremental">, form: Form): Run | undefined {
    return this.unknowns.isUnchecked(form) ? undefined : this.traceOf(pass).find(pass, form);
  }

  /** The runs of one pass of any trace that are of checked forms. */
  checked({ runs }: Trace, pass: Pass): Run[] {
    return runs.filter((run: Run) => run.pass === pass && !this.unknowns.isUnchecked(run.form));
  }

  /** The runs of one file, compiled where only the compiled files before it have been loaded. */
  incremental(file: number): Run[] {
    const trace = this.builds.incremental(file);
    this.unknowns.review(trace);
    return this.checked(trace, "incremental");
  }

  /** The first write that gives a name a meaning while the source is loaded. */
  definitionOf(kind: Kind, name: LispSymbol | string): Write | undefined {
    return firstDefinition(this.source, kind, name);
  }

  /** The compilations of the functions that a form's code comes to call, directly or not. */
  calleesOf(caller: Run): Run[] {
    const reached = new Set([caller]);
    for (const run of reached)
      for (const { use, name } of referencesOf(run)) {
        const form = use === "function" ? this.definitionOf(use, name)?.run.form : undefined;
        reached.add((form && this.run("compile", form)) ?? run);
      }
    return [...reached].slice(1);
  }

  /** Whether every file gave a compiled file. */
  isComplete(): boolean {
    return this.builds.isComplete();
  }

  /** The severity of what works on Situ and fails SBCL's first build. */
  get failsOnSbcl(): Severity {
    return this.project.as === "sbcl" ? "error" : "warning";
  }

  private isCompiledAway({ use, name }: Reference): boolean {
    const { isCompiledAway } = this.dialect;
    const definition = isCompiledAway && use === "function" ? firstDefinition(this.batch, use, name) : undefined;
    return definition !== undefined && isCompiledAway?.(definition) === true;
  }

  private traceOf(pass: Pass): Trace {
    return pass === "source" ? this.source : pass === "load" ? this.load : this.batch;
  }
}
