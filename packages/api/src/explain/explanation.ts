// Gathers the steps that the file compiler took into a tree, with the times at which each form runs.
import { isNote, type Mode, type Rule, type Step } from "@situ-lisp/expander/internal";
import { listItems, showForm, type Value } from "@situ-lisp/reader/internal";
import { match } from "ts-pattern";

/** "notes": nothing of the form runs, but the compiler learns of what it defines. "partly": some subforms run. */
export type Runs = "yes" | "no" | "notes" | "partly";

/** A top-level form, with the times at which it runs and the rule that chose them. */
export interface ExplainedForm {
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  /** The form, printed and cut short. */
  readonly form: string;
  /** The mode in which the file compiler met the form. */
  readonly mode: Mode;
  /** Why, in words. */
  readonly rule: string;
  /** For an `eval-when` that the table decided: the row, counting from 1. */
  readonly row?: number;
  /** Whether it runs while the file is compiled. */
  readonly compile: Runs;
  /** Whether it runs when the compiled file is loaded. */
  readonly loadCompiled: Runs;
  /** Whether it runs when the source is loaded. */
  readonly loadSource: Runs;
  /** The forms under this one that are still at top level: its body, or its expansion. */
  readonly subforms: readonly ExplainedForm[];
}

interface StepTree {
  readonly step: Step;
  readonly children: StepTree[];
}

function nestSteps(steps: readonly Step[]): StepTree[] {
  const levels: StepTree[][] = [[]];
  for (const step of steps) {
    const children: StepTree[] = [];
    levels[step.depth].push({ step, children });
    levels[step.depth + 1] = children;
  }
  return levels[0];
}

function isStandardMacro({ rule, environment }: Step): boolean {
  if (rule.kind !== "macro" || environment.lookup("functions", rule.name) !== undefined) return false;
  const macro = environment.macro(rule.name);
  return rule.name.home?.shared === true || (macro !== undefined && macro.function === undefined);
}

/** A dialect's special form that only hands its own subforms to an operator of the core is shown as that operator. */
function unwrapped(tree: StepTree): StepTree {
  const { form, origin, rule, environment } = tree.step;
  const inner = tree.children.at(0);
  if (rule.kind !== "macro" || !environment.macro(rule.name)?.special || inner === undefined) return tree;
  const keepsTopLevel = inner.step.rule.kind === "body" || inner.step.rule.kind === "eval-when";
  const isWritten = ({ step }: StepTree): boolean => listItems(form).includes(step.form);
  return keepsTopLevel && inner.children.every(isWritten) ? { ...inner, step: { ...inner.step, form, origin } } : tree;
}

function showInLowerCase(form: Value): string {
  return showForm(form, 24).replace(/"(?:[^"\\]|\\.)*"|[^"]+/gs, (part) =>
    part.startsWith('"') ? part : part.toLowerCase(),
  );
}

const actions: Readonly<Record<Mode, string>> = {
  "compile-time-too": "process as compile-time-too",
  "not-compile-time": "process as not-compile-time",
  evaluate: "evaluate",
  discard: "discard",
};

const ordinaryRules: Readonly<Record<Mode, string>> = {
  "compile-time-too": "evaluated, then compiled",
  "not-compile-time": "compiled",
  evaluate: "evaluated, not compiled",
  discard: "skipped by the compiler",
};

function describeRule(rule: Rule, mode: Mode): string {
  return match(rule)
    .with({ kind: "macro" }, () => "macro: its expansion is processed")
    .with({ kind: "body" }, () => "its body stays at top level")
    .with(
      { kind: "eval-when", row: undefined },
      ({ situations }) => `only :execute counts here: ${situations.execute ? "keep" : "discard"}`,
    )
    .with({ kind: "eval-when" }, ({ row = 0, next }) => `row ${row + 1}: ${actions[next]}`)
    .with({ kind: "ordinary" }, () => ordinaryRules[mode])
    .with({ kind: "invalid" }, () => "malformed")
    .exhaustive();
}

type Times = Pick<ExplainedForm, "compile" | "loadCompiled" | "loadSource">;

function combine(parts: readonly Times[], asOne: boolean): Times {
  const combined = (time: keyof Times): Runs => {
    const kinds = new Set(parts.map((part: Times) => part[time]));
    if (!kinds.has("yes") && !kinds.has("partly")) return kinds.has("notes") ? "notes" : "no";
    return asOne || (kinds.size === 1 && kinds.has("yes")) ? "yes" : "partly";
  };
  return { compile: combined("compile"), loadCompiled: combined("loadCompiled"), loadSource: combined("loadSource") };
}

function timesOf(step: Step, subforms: readonly Times[]): Times {
  // A standard macro is one definition, however many forms it expands into.
  if (step.rule.kind !== "ordinary") return combine(subforms, isStandardMacro(step));
  const runs = (holds: boolean): Runs => (holds ? "yes" : "no");
  const compile = step.evaluate && isNote(step) ? "notes" : runs(step.evaluate);
  return { compile, loadCompiled: runs(step.compile), loadSource: runs(step.reachedFromSource) };
}

/** What a standard macro's row says in place of its expansion. */
function describeStandardMacro(step: Step, { compile }: Times): string {
  if (step.mode !== "not-compile-time") return ordinaryRules[step.mode];
  if (compile === "notes") return "compiled; the compiler only notes the name";
  return compile === "no" ? "compiled" : "takes effect in the compiler too";
}

function explainStep(tree: StepTree, showStandardMacros: boolean, show: (form: Value) => string): ExplainedForm {
  const { step, children } = unwrapped(tree);
  const { rule, mode, origin } = step;
  const subforms = children.map((child: StepTree) => explainStep(child, showStandardMacros, show));
  const times = timesOf(step, subforms);
  const folded = isStandardMacro(step) && !showStandardMacros;
  return {
    ...(origin.range?.source.positionAt(origin.range.start) ?? { line: 0, column: 0 }),
    form: show(step.form),
    mode,
    rule: folded ? describeStandardMacro(step, times) : describeRule(rule, mode),
    ...(rule.kind === "eval-when" && rule.row !== undefined ? { row: rule.row + 1 } : {}),
    ...times,
    subforms: folded ? [] : subforms,
  };
}

export function explainSteps(
  steps: readonly Step[],
  showStandardMacros: boolean,
  show: (form: Value) => string = showInLowerCase,
): ExplainedForm[] {
  return nestSteps(steps).map((tree: StepTree) => explainStep(tree, showStandardMacros, show));
}
