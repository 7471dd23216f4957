// What one way of loading makes and the other does not, where no form has needed it yet: a function of the project
// will when it is called, or a user of the project, since the name is public.
import { LispSymbol } from "@situ-lisp/reader/internal";
import type { Builds } from "../watching/builds.ts";
import { fullName, type Run, type Subject, type Trace, type Write } from "../watching/trace.ts";
import { explainLack, writesOnlyIn } from "./causes.ts";
import { type Reference, referencesOf } from "./references.ts";
import { groupBy, nameOf, type Report, type Rule, remark, siteOf } from "./report.ts";
import { reportLack } from "./wording.ts";

interface Use extends Reference {
  readonly run: Run;
}

function isUseOf({ use }: Use, { kindName, kind }: Subject): boolean {
  return use === kindName || (use === "quotation" && kind.isLookedUp === true);
}

function definesPublicName(builds: Builds, { writes }: Run): boolean {
  return writes.some(({ subject: { name } }: Write) => name instanceof LispSymbol && builds.dialect.isPublic(name));
}

function reportLatent(
  builds: Builds,
  last: Write,
  lacking: Trace,
  pass: "source" | "load",
  usesOf: (subject: Subject) => Use[],
): Report[] {
  const { subject } = last;
  const theirs = lacking.lastWrite(subject.key);
  const isAbsent = theirs?.state === undefined;
  if (last.state === undefined || (last.state === theirs?.state && subject.kind.alikeBy !== "makers")) return [];
  const lack = explainLack(builds, writesOnlyIn(last, theirs), { pass, form: last.run.form });
  if (lack === undefined) return [];
  const uses = usesOf(subject).filter(
    ({ run: { form }, name }: Use) =>
      !lack.writes.some((write) => write.run.form.key === form.key) &&
      !builds.dialect.guards?.(form.read?.ranges, name),
  );
  const atRunTime = uses.find(({ isForCompilerToo }: Use) => !isForCompilerToo);
  const use = atRunTime ?? uses.find(({ run }: Use) => isAbsent && definesPublicName(builds, run));
  const isPublic =
    subject.name instanceof LispSymbol ? builds.dialect.isPublic(subject.name) : subject.kindName === "export";
  if (use === undefined && !(isAbsent && isPublic)) return [];
  const related = use && remark(siteOf(builds, [use]) ?? use.run.form.range, `This code uses ${nameOf(subject.name)}.`);
  const willFail = isAbsent && atRunTime !== undefined && atRunTime.use !== "quotation";
  return [
    { ...reportLack(builds, lack, { pass, related: [related] }, willFail ? "error" : "warning"), isSuspect: true },
  ];
}

export const latentLacks: Rule = (builds) => {
  if (!builds.isComplete()) return [];
  let index: Map<string, Use[]> | undefined;
  const usesOf = (subject: Subject): Use[] => {
    if (index === undefined) {
      const all = builds
        .batch()
        .of("compile")
        .flatMap((run: Run) => referencesOf(run).map((each) => ({ ...each, run })));
      index = new Map(
        groupBy(all, ({ name }: Use) => fullName(name)).map((uses: Use[]) => [fullName(uses[0].name), uses]),
      );
    }
    return index.get(fullName(subject.name))?.filter((use: Use) => isUseOf(use, subject)) ?? [];
  };
  const compare = (having: Trace, lacking: Trace, pass: "source" | "load"): Report[] =>
    [...having.writes.values()].flatMap((writes: Write[]) =>
      reportLatent(builds, writes[writes.length - 1], lacking, pass, usesOf),
    );
  return [...compare(builds.source(), builds.load(), "load"), ...compare(builds.load(), builds.source(), "source")];
};
