// Finds faults in rounds. A finding that can be fixed is, in memory, and everything is built again; so what it was
// hiding comes to light, and what merely followed from it goes away.

import type { Range, Source } from "@situ-lisp/reader";
import { defaultTimeLimit, TimeLimitExceeded } from "@situ-lisp/runtime/internal";
import { Builds } from "./builds/builds.ts";
import { TimeBudget } from "./builds/time-budget.ts";
import { Graph } from "./causes/graph.ts";
import {
  type Conclusion,
  joinNeedsOfRepairs,
  joinRisksOfOneForm,
  joinUsesOfDefiner,
  repairKey,
  repairsOf,
  stoppedEarly,
} from "./findings/conclusions.ts";
import type { Coverage, Gap, Remark } from "./findings/finding.ts";
import type { Problem, Rule } from "./findings/problem.ts";
import { withLeftovers } from "./findings/rules/failures.ts";
import { type CheckedDialect, lastRulesOf, stagesOf } from "./findings/rules/stages.ts";
import { Draft, type OriginalFile } from "./fixes/draft.ts";
import type { Repair } from "./fixes/repairs.ts";
import type { Run } from "./observation/events.ts";
import { definingName } from "./observation/first-words.ts";
import type { Project } from "./project/project.ts";
import { isSilenced } from "./project/silence.ts";
import { firstOfEach, holds, locationKey, resolvePath } from "./support.ts";

const mostRounds = 200;

/** What the rounds come to. */
export interface Verdict {
  /** Silenced or not, in the order of the files. */
  readonly conclusions: readonly Conclusion[];
  readonly coverage: Coverage;
}

function isLeftOut({ policy, fileSystem }: Project, { name }: Source): boolean {
  return policy?.leavesOut(resolvePath(fileSystem.currentDirectory(), name)) === true;
}

function conclude(problem: Problem, graph: Graph, draft: Draft): Conclusion {
  const { explains, isSuspect: _, symbol = "", ...kept } = problem;
  const range = draft.toOriginal(problem.range);
  const places = problem.related.flatMap((each) =>
    each ? [{ message: each.message, range: draft.toOriginal(each.range) }] : [],
  );
  const repairs = problem.fix?.repairs.flatMap((repair: Repair) => draft.repairOfOriginal(repair) ?? []) ?? [];
  const holder = graph.source.runs.find(({ form }: Run) => holds(form.range, problem.range))?.form;
  const form = draft.toOriginal(holder?.range ?? problem.range);
  const { project, dialect } = graph;
  const isOff = project.policy?.severity[problem.code] === "off" || isLeftOut(project, range.source);
  return {
    ...kept,
    symbol,
    formName: holder?.read === undefined ? "" : definingName(holder.read.value, dialect.language.showForm),
    range,
    related: firstOfEach(places, (each: Remark) => locationKey(each.range)).filter(
      (each: Remark) => locationKey(each.range) !== locationKey(range),
    ),
    fix: problem.fix && repairs.length > 0 ? { title: problem.fix.title, repairs } : undefined,
    form,
    victim: explains?.[0] && draft.toOriginal(explains[0].range),
    isSilenced: isOff || isSilenced(problem.code, form),
  };
}

function inOriginals(draft: Draft, coverage: Coverage): Coverage {
  const moved = (ranges: readonly Range[]): Range[] => ranges.map((range: Range) => draft.toOriginal(range));
  return {
    ...coverage,
    gaps: coverage.gaps.map((gap: Gap) => ({ ...gap, forms: moved(gap.forms), parts: moved(gap.parts) })),
  };
}

class Rounds {
  /** The findings that have been fixed, by their place. */
  private readonly fixed = new Map<string, Conclusion>();
  private readonly budget: TimeBudget;
  /** That of the latest round. */
  coverage: Coverage = { files: 0, forms: 0, checkedForms: 0, gaps: [] };

  constructor(
    private readonly dialect: CheckedDialect,
    private readonly project: Project,
    private readonly originals: readonly OriginalFile[],
  ) {
    this.budget = new TimeBudget(project.timeLimit ?? defaultTimeLimit);
  }

  run(): Conclusion[] {
    let remaining: Conclusion[] | undefined;
    for (let round = 1; remaining === undefined; round++) remaining = this.round(round < mostRounds);
    for (const conclusion of [...this.fixed.values()]) remaining = this.without(conclusion, remaining) ?? remaining;
    const worstFirst = remaining.sort((a: Conclusion, b: Conclusion) => a.severity.localeCompare(b.severity));
    // One macro may change one thing in many places.
    const distinct = firstOfEach(worstFirst, ({ code, range, cure, lack, message, isSilenced }: Conclusion) =>
      lack?.reason === "side-effect" ? `${code} ${message} ${isSilenced}` : `${code} ${locationKey(range)} ${cure}`,
    );
    const others = distinct.filter((conclusion: Conclusion) => !this.absorb(conclusion));
    // A repair is no cure if the code that it concerns is then wrong in another way.
    const faulty = others
      .filter(({ severity }: Conclusion) => severity === "error")
      .map(({ form }: Conclusion) => form);
    const isFaulty = ({ range }: Remark): boolean => faulty.some((form: Range) => holds(form, range));
    const fixed = [...this.fixed.values()].map((each: Conclusion) =>
      [each, ...each.related].some(isFaulty) ? { ...each, fix: undefined } : each,
    );
    return [...joinNeedsOfRepairs(fixed), ...joinRisksOfOneForm(others)];
  }

  /**
   * If one thing was fixed for one reason and later for another, the first repair may have been a wrong guess.
   * Takes it back if the others do as well alone, and then gives the findings that are left.
   */
  private without(guess: Conclusion, remaining: readonly Conclusion[]): Conclusion[] | undefined {
    const all = [...this.fixed];
    const isRival = ([, { lack }]: [string, Conclusion]): boolean =>
      lack?.thing === guess.lack?.thing && lack?.reason !== guess.lack?.reason;
    if (!all.slice(all.findIndex(([, each]) => each === guess)).some(isRival)) return undefined;
    this.fixed.delete(locationKey(guess.range));
    const left = this.round(true);
    if (left !== undefined && left.length <= remaining.length) return left;
    this.fixed.clear();
    for (const [place, conclusion] of all) this.fixed.set(place, conclusion);
    return undefined;
  }

  /** The fixed finding for the same form, or one whose repair only brought its victim to a literal of what it made. */
  private fixedBefore({ mayFollowFromRepair, range, form, related }: Conclusion): Conclusion | undefined {
    const ledHere = (earlier: Conclusion): boolean =>
      earlier.victim !== undefined &&
      locationKey(earlier.victim) === locationKey(form) &&
      related.some((each: Remark) => holds(earlier.form, each.range));
    return (
      this.fixed.get(locationKey(range)) ?? (mayFollowFromRepair ? [...this.fixed.values()].find(ledHere) : undefined)
    );
  }

  /** What is still wrong with a form that was fixed belongs to that form's finding. Tells whether this is such. */
  private absorb(conclusion: Conclusion): boolean {
    const { severity, code, fix, message, cure, spoilsRepair } = conclusion;
    const earlier = this.fixedBefore(conclusion);
    if (earlier === undefined) return false;
    const isUncured = severity === "error" || earlier.code === code;
    if (!isUncured && fix === undefined && !spoilsRepair) return false;
    const both = earlier.fix && fix && { ...earlier.fix, repairs: [...earlier.fix.repairs, ...fix.repairs] };
    const repair = isUncured ? undefined : both;
    const warned =
      earlier.code === code ? earlier.cure : `${earlier.cure} That alone is not enough. ${message} ${cure}`;
    this.fixed.set(locationKey(earlier.range), {
      ...earlier,
      fix: repair,
      cure: repair === undefined ? warned : earlier.cure,
    });
    return true;
  }

  /** The findings that are left, or nothing if some were fixed and another round is due. */
  private round(mayFix: boolean): Conclusion[] | undefined {
    const { dialect } = this;
    const draft = new Draft(this.project, this.originals, repairsOf([...this.fixed.values()]), dialect.repairs);
    this.budget.toOriginal = (range: Range) => draft.toOriginal(range);
    try {
      const graph = new Graph(new Builds(dialect, draft.project, draft.sources, this.budget));
      const apply = (rules: readonly Rule[]): Problem[] => rules.flatMap((rule: Rule) => rule(graph));
      const concludeAll = (found: readonly Problem[]): Conclusion[] =>
        found.map((problem: Problem) => conclude(problem, graph, draft));
      const problems: Problem[] = [];
      for (const stage of stagesOf(dialect)) {
        const found = apply(stage);
        if (mayFix && this.fix(concludeAll(found))) return undefined;
        problems.push(...found);
      }
      const conclusions = concludeAll(withLeftovers(graph, [...problems, ...apply(lastRulesOf(dialect))]));
      this.coverage = inOriginals(
        draft,
        graph.unknowns.coverage(
          (source: Source) => !isLeftOut(this.project, source),
          (range: Range) => !draft.isAdded(range),
        ),
      );
      return conclusions;
    } catch (thrown: unknown) {
      if (thrown instanceof TimeLimitExceeded) return [stoppedEarly(thrown, this.originals[0].source)];
      throw thrown;
    }
  }

  /** Takes on the repairs that are new, and tells whether there were any. One form has one finding. */
  private fix(conclusions: readonly Conclusion[]): boolean {
    const made = new Set(repairsOf([...this.fixed.values()]).map(repairKey));
    const count = made.size;
    for (const conclusion of conclusions) {
      const { fix, range, severity } = conclusion;
      const earlier = this.fixed.get(locationKey(range));
      // A late definition is a fault of its own, even if it moves with another that needs it.
      const isCovered = (repair: Repair): boolean =>
        made.has(repairKey(repair)) && (repair.kind !== "move" || earlier !== undefined);
      if (fix === undefined || fix.repairs.every(isCovered)) continue;
      for (const repair of fix.repairs) made.add(repairKey(repair));
      const repairs = [...(earlier?.fix?.repairs ?? []), ...fix.repairs];
      const kept =
        earlier === undefined || (earlier.severity === "warning" && severity === "error") ? conclusion : earlier;
      this.fixed.set(locationKey(range), { ...kept, fix: { ...fix, repairs } });
    }
    return made.size > count;
  }
}

export function runRounds(dialect: CheckedDialect, project: Project, originals: readonly OriginalFile[]): Verdict {
  const fileOf = ({ range }: Conclusion): number => originals.findIndex(({ source }) => source === range.source);
  const rounds = new Rounds(dialect, project, originals);
  const conclusions = rounds.run().sort((a, b) => fileOf(a) - fileOf(b) || a.range.start - b.range.start);
  project.surroundings?.showProgress?.("");
  return { conclusions: joinUsesOfDefiner(conclusions), coverage: rounds.coverage };
}
