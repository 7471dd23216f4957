import type { Step } from "@situ-lisp/expander";
import { isProperList, listItems, NIL, symbol, type Value } from "@situ-lisp/reader";
import { Cons, LispSymbol, setterSymbol, showForm } from "@situ-lisp/reader/internal";
import type { Graph } from "../../causes/graph.ts";
import { type Reference, referencesOf, referencesWithStandardNames } from "../../causes/references.ts";
import { describe, failureText, type Problem, type Rule, remark } from "../../findings/problem.ts";
import type { Consult, Run, Write } from "../../observation/events.ts";
import { fullName, nameOf } from "../../observation/trace.ts";
import { firstOfEach } from "../../support.ts";

interface ExportedMacro {
  readonly name: LispSymbol;
  readonly lambdaList: Value;
  readonly run: Run;
}

interface Suspect {
  readonly definer: ExportedMacro;
  readonly user: ExportedMacro;
  readonly variable: string;
}

const mostSuspects = 12;

function exportedMacros(graph: Graph): ExportedMacro[] {
  return graph.runs("compile").flatMap((run: Run) =>
    run.steps.flatMap(({ form }: Step): ExportedMacro[] => {
      const [head, name, lambdaList = NIL] = isProperList(form) ? listItems(form) : [];
      const isExported = head === symbol("defmacro") && name instanceof LispSymbol && graph.dialect.isPublic(name);
      return isExported ? [{ name, lambdaList, run }] : [];
    }),
  );
}

/** The project's variables that some names are, or that the functions of those names read. */
function variablesBehind(graph: Graph, names: readonly LispSymbol[]): Set<string> {
  const read = names.flatMap((name: LispSymbol): LispSymbol[] => {
    const definitions = [name, setterSymbol(name.setterOf ?? name)].flatMap(
      (each) => graph.definitionOf("function", each) ?? [],
    );
    const references = definitions.flatMap(({ run }: Write) => referencesOf(graph.run("compile", run.form) ?? run));
    return [name, ...references.filter(({ use }: Reference) => use === "value").map((each: Reference) => each.name)];
  });
  return new Set(read.filter((name: LispSymbol) => graph.definitionOf("value", name)).map(fullName));
}

function suspectsAmong(graph: Graph, macros: readonly ExportedMacro[]): Suspect[] {
  const described = macros.map((macro: ExportedMacro) => {
    const run = referencesOf(macro.run).flatMap(({ use, name }: Reference) => (use === "quotation" ? [] : [name]));
    const written = [...(macro.run.form.read?.ranges.elements.keys() ?? [])].map(({ car }: Cons) => car);
    const inTemplate = written
      .filter((each) => each instanceof LispSymbol)
      .filter((each) => !each.home?.shared && !run.includes(each));
    const choosesTimes = written.includes(symbol("eval-when"));
    return { macro, reads: variablesBehind(graph, run), sets: variablesBehind(graph, choosesTimes ? [] : inTemplate) };
  });
  return described.flatMap(({ macro: definer, sets }) =>
    described.flatMap(({ macro: user, reads }): Suspect[] => {
      const variable = [...sets].find((each: string) => reads.has(each));
      return variable === undefined || user === definer ? [] : [{ definer, user, variable }];
    }),
  );
}

/** Arguments that fit a lambda list: `name` for the first, and something harmless for the others. */
function sampleArguments(lambdaList: Value, name: string): string {
  const samples: string[] = [];
  for (let rest = lambdaList; rest instanceof Cons; rest = rest.cdr) {
    const parameter = rest.car;
    const keyword = parameter instanceof LispSymbol && parameter.name.startsWith("&") ? parameter.name : undefined;
    if ((keyword === "&WHOLE" || keyword === "&ENVIRONMENT") && rest.cdr instanceof Cons) rest = rest.cdr;
    else if (keyword !== undefined) return [...samples, ...(keyword === "&BODY" ? ["t"] : [])].join(" ");
    else if (parameter instanceof Cons)
      samples.push(`(${sampleArguments(parameter, samples.length === 0 ? name : "x")})`);
    else samples.push(samples.length === 0 ? name : /ARG|LIST|PARAM|VARS/.test(showForm(parameter)) ? "()" : "t");
  }
  return samples.join(" ");
}

function sampleCall({ name, lambdaList }: ExportedMacro, index: number): string {
  return `(|${name.home?.name}|:|${name.name}| ${sampleArguments(lambdaList, `sample-${index}`)})`;
}

function clientProblem({ definer, user, variable }: Suspect, failed: Run): Problem {
  return {
    code: "breaks-in-client",
    severity: "warning",
    symbol: nameOf(definer.name),
    range: definer.run.form.range,
    message: `The exported macro ${nameOf(definer.name)} changes ${variable} only at load time, and ${nameOf(user.name)} needs that while it expands. A file that uses both cannot be compiled.`,
    cure: `Have ${nameOf(definer.name)} expand into code that runs at all three times.`,
    related: [
      remark(
        user.run.form.range,
        `After a call of ${nameOf(definer.name)}, compiling a call of this fails: ${failureText(failed)}`,
      ),
    ],
  };
}

/** The exported macro that a form is a call of. */
function exportedDefiner(graph: Graph, { form }: Run): Write | undefined {
  const rule = graph.run("compile", form)?.steps[0]?.rule;
  return rule?.kind === "macro" && graph.dialect.isPublic(rule.name)
    ? graph.definitionOf("macro", rule.name)
    : undefined;
}

function lateEffectProblem(definer: Write, user: LispSymbol, related: Problem["related"]): Problem {
  const name = nameOf(definer.subject.name);
  return {
    code: "breaks-in-client",
    severity: "warning",
    symbol: name,
    range: definer.run.form.range,
    message: `The exported macro ${name} takes effect only at load time, and ${nameOf(user)} looks for that effect while it expands. It will not find it in a file that uses both.`,
    cure: `Have ${name} expand into code that runs at all three times.`,
    related,
  };
}

/** The project shows it itself: one exported macro has used what a call of another made, in an earlier file. */
export const worksOnlyAcrossFiles: Rule = (graph) => {
  const found = graph.runs("compile").flatMap(({ consults }: Run) =>
    consults.flatMap((consult: Consult) => {
      const { macro, write, subject } = consult;
      const isData = subject.kind === "property" || (subject.kind === "value" && write?.inPlace);
      if (macro === undefined || write?.run.pass !== "reload" || !isData || !graph.dialect.isPublic(macro)) return [];
      const definer = exportedDefiner(graph, write.run);
      const isMadeEarly = graph.run("compile", write.run.form)?.writes.some((each: Write) => each.subject === subject);
      const isOptimiser = graph.definitionOf("macro", macro) === undefined;
      return definer === undefined || isMadeEarly || isOptimiser ? [] : [{ consult, macro, write, definer }];
    }),
  );
  return firstOfEach(found, ({ definer }) => definer.subject.key).map(({ consult, macro, write, definer }) =>
    lateEffectProblem(definer, macro, [
      remark(write.run.form.range, `This call makes ${describe(write.subject)}.`),
      remark(consult.run.form.range, "This finds it, but only because it is in a later file."),
    ]),
  );
};

/** Whether a macro's expander comes to call a function that looks a property up. */
function readsProperty(graph: Graph, macro: ExportedMacro, indicator: LispSymbol): boolean {
  return graph.calleesOf(macro.run).some((run: Run): boolean => {
    const references = referencesWithStandardNames(run);
    return (
      references.some(({ use, name }: Reference) => use === "function" && name === symbol("get")) &&
      references.some(({ use, name }: Reference) => use === "quotation" && name === indicator)
    );
  });
}

/** A call of one exported macro has put a property at load time alone, and the expander of another may look for it. */
export const propertyTooLateForClient: Rule = (graph) => {
  const puts = graph.runs("reload").flatMap((run: Run) => {
    const definer = exportedDefiner(graph, run);
    const early = graph.run("compile", run.form)?.writes ?? [];
    return run.writes.flatMap(({ subject }: Write) => {
      const indicator = subject.property?.indicator;
      const isLate = !early.some((each: Write) => each.subject === subject);
      return definer !== undefined && isLate && indicator instanceof LispSymbol ? [{ run, definer, indicator }] : [];
    });
  });
  const macros = puts.length === 0 ? [] : exportedMacros(graph);
  return firstOfEach(puts, ({ definer, indicator }) => `${definer.subject.key} ${indicator.name}`).flatMap(
    ({ run, definer, indicator }): Problem[] => {
      const user = macros.find((each) => each.name !== definer.subject.name && readsProperty(graph, each, indicator));
      if (user === undefined) return [];
      return [
        lateEffectProblem(definer, user.name, [
          remark(run.form.range, `This call puts the property ${nameOf(indicator)}.`),
          remark(user.run.form.range, "This calls a function that looks for it."),
        ]),
      ];
    },
  );
};

export const breaksInClient: Rule = (graph) => {
  const suspects = graph.isComplete() ? suspectsAmong(graph, exportedMacros(graph)).slice(0, mostSuspects) : [];
  if (suspects.length === 0) return [];
  const lines = suspects.flatMap(({ definer, user }: Suspect, index: number) => [
    sampleCall(definer, index),
    `(defun sample-user-${index} () ${sampleCall(user, index)})`,
  ]);
  const { runs } = graph.builds.client(lines.join("\n"));
  const [compiled, loaded] = (["compile", "source"] as const).map((pass) =>
    runs.filter((run: Run) => run.pass === pass),
  );
  const found = suspects.flatMap((suspect: Suspect, index: number): Problem[] => {
    const [definition, use] = [2 * index, 2 * index + 1];
    const others = [compiled[definition], loaded[definition], loaded[use]];
    const isSet = loaded[definition]?.writes.some(({ subject }: Write) => subject.key === `value ${suspect.variable}`);
    const breaks = isSet && compiled[use]?.failure !== undefined && others.every((run) => run && !run.failure);
    return breaks ? [clientProblem(suspect, compiled[use])] : [];
  });
  return firstOfEach(found, ({ symbol: name = "" }: Problem) => name);
};
