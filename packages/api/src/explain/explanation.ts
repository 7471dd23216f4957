// Tells from the three walks of a file when each of its top-level forms runs.

import type { Language } from "@situ-lisp/compiler/internal";
import type { Mode } from "@situ-lisp/expander";
import type { Range } from "@situ-lisp/reader";
import { defaultTimeLimit, type FileSystem } from "@situ-lisp/runtime/internal";
import { type Ending, type Inspection, type InspectionOptions, inspectionOf } from "../sandbox.ts";
import { type Row, rowsOf } from "./rows.ts";
import {
  type CompiledLoad,
  type EarlyPart,
  type TakenStep,
  type Walk,
  walkCompiled,
  walkCompiling,
  walkSource,
} from "./walks.ts";
import { describeDifference, describeEarlyParts, describeLibraryMacro, describeRule, formText } from "./wording.ts";

/**
 * "notes": nothing of the form runs, but the compiler learns of what it defines. "partly": some of its parts run.
 * "unknown": it was not seen to run, and it cannot be ruled out, as when that time stops before the form.
 */
export type Runs = "yes" | "no" | "notes" | "partly" | "unknown";

/** A top-level form, with the times at which it runs and the rule that chose them. */
export interface ExplainedForm {
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  /** The form as it was written, on one line and cut short. One that a macro made is printed. */
  readonly form: string;
  /** The mode in which the file compiler met the form. It is "discard" too if the compiler never met it. */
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
  /** For each time that stops at this form, why it does. */
  readonly stops?: { readonly compile?: string; readonly loadCompiled?: string; readonly loadSource?: string };
  /** The forms under this one that are still at top level: its body, or its expansion. */
  readonly subforms: readonly ExplainedForm[];
}

type Time = "compile" | "loadCompiled" | "loadSource";
type Times = Record<Time, Runs>;

interface Walks {
  readonly compiling: Walk;
  readonly loading: Walk;
  /** Absent if there is no compiled file. */
  readonly compiledLoad: CompiledLoad | undefined;
}

const never: Times = { compile: "no", loadCompiled: "no", loadSource: "no" };

function timesOf(decide: (time: Time) => Runs): Times {
  return { compile: decide("compile"), loadCompiled: decide("loadCompiled"), loadSource: decide("loadSource") };
}

/** With `asOne`, the parts are one definition, however many forms its macro has made. */
function combine(parts: readonly Runs[], asOne: boolean): Runs {
  const kinds = new Set(parts);
  if (kinds.has("yes") || kinds.has("partly"))
    return asOne || (kinds.size === 1 && kinds.has("yes")) ? "yes" : "partly";
  return kinds.has("unknown") ? "unknown" : kinds.has("notes") ? "notes" : "no";
}

function evaluation(taken: TakenStep): Runs {
  if (!taken.step.evaluate || taken.step.rule.kind === "invalid") return "no";
  return taken.isNote ? "notes" : taken.isAfterStop ? "unknown" : "yes";
}

function withEarlyParts(runs: Runs, parts: readonly EarlyPart[], isAlone: boolean): Runs {
  if (parts.length === 0 || runs === "yes" || runs === "partly") return runs;
  return parts.every(({ isAfterStop }: EarlyPart) => isAfterStop) ? "unknown" : isAlone ? "yes" : "partly";
}

function describeEnding(ending: Ending | undefined): string {
  if (ending === undefined) return "It cannot be read.";
  return ending.message.trim().split("\n")[0];
}

function isLeaf(taken: TakenStep | undefined): taken is TakenStep {
  return taken?.step.rule.kind === "ordinary" || taken?.step.rule.kind === "invalid";
}

export interface Explanation extends Inspection<ExplainedForm[]> {
  rangeOf(form: ExplainedForm): Range;
}

class Explainer {
  /** By the list of subforms, which stays the same when a form is given its stops. */
  readonly ranges = new Map<readonly ExplainedForm[], Range>();

  constructor(
    private readonly language: Language,
    private readonly walks: Walks,
    private readonly showsLibraryMacros: boolean,
  ) {}

  /** `asCall` tells which times have run a form around this one whole, as the call of a function. */
  explain(row: Row, asCall: Times): ExplainedForm {
    const { compiled, loaded, earlyParts } = row;
    const inner = timesOf((time: Time) => this.asWhole(time, row) ?? asCall[time]);
    const subforms = row.children.map((child: Row) => this.explain(child, inner));
    const macroCall = [compiled, loaded].find((taken) => taken?.step.rule.kind === "macro");
    const isLibraryMacro = macroCall !== undefined && macroCall.macro !== "program";
    const isFolded = isLibraryMacro && !this.showsLibraryMacros;
    const times = timesOf((time: Time): Runs => {
      // What is an argument to one time's macro is code to another time, if anything.
      const whole = this.asWhole(time, row) ?? (row.isWritten && asCall[time] !== "no" ? "unknown" : undefined);
      if (whole !== undefined || subforms.length === 0) return whole ?? this.unseen(time, row);
      // Two expansions of one call are alternatives, so each time counts the one that it made.
      const isOwn = (child: Row): boolean => (time === "loadSource" ? child.loaded : child.compiled) !== undefined;
      const own = macroCall ? subforms.filter((_, index: number) => isOwn(row.children[index])) : [];
      return combine(
        (own.length > 0 ? own : subforms).map((subform: ExplainedForm) => subform[time]),
        isLibraryMacro,
      );
    });
    const { rule, mode = "discard" } = compiled?.step ?? {};
    const shown = isFolded ? [] : subforms;
    this.ranges.set(shown, row.range);
    return {
      ...row.range.source.positionAt(row.range.start),
      form: formText(row, this.language),
      mode,
      rule: [...this.reason(row, isFolded), ...describeDifference(row), ...describeEarlyParts(row)].join("; "),
      ...(rule?.kind === "eval-when" && rule.row !== undefined ? { row: rule.row + 1 } : {}),
      compile: withEarlyParts(times.compile, earlyParts.compiled, row.kind === "part"),
      loadCompiled: times.loadCompiled,
      loadSource: withEarlyParts(times.loadSource, earlyParts.loaded, row.kind === "part"),
      subforms: shown,
    };
  }

  /** Whether a form runs, at a time for which it has no subforms at top level. */
  private asWhole(time: Time, { compiled, loaded }: Row): Runs | undefined {
    const taken = time === "loadSource" ? loaded : compiled;
    if (!isLeaf(taken)) return undefined;
    if (time !== "loadCompiled") return evaluation(taken);
    if (!taken.step.compile || taken.step.rule.kind === "invalid") return "no";
    const load = this.walks.compiledLoad;
    return load !== undefined && (load.ending === undefined || taken.codesBefore < load.reached) ? "yes" : "unknown";
  }

  /** A form that a walk never met does not run, unless the walk was given up. */
  private unseen(time: Time, { range }: Row): Runs {
    const walk = time === "loadSource" ? this.walks.loading : this.walks.compiling;
    return range.start >= walk.abandonedAt ? "unknown" : "no";
  }

  private reason({ kind, compiled, range }: Row, isFolded: boolean): string[] {
    if (compiled !== undefined) return [isFolded ? describeLibraryMacro(compiled) : describeRule(compiled)];
    if (kind !== "form") return kind === "unread" ? ["it cannot be read"] : [];
    return [
      range.start >= this.walks.compiling.abandonedAt
        ? "the compiler did not come this far"
        : "met only when the source is loaded",
    ];
  }
}

function codesBefore({ compiled }: Row): number {
  return compiled?.codesBefore ?? Infinity;
}

/** The index of the row at which each time stops, with the reason. */
function findStops(rows: readonly Row[], { compiling, loading, compiledLoad }: Walks): [number, Time, string][] {
  const inText = (time: Time, { stop }: Walk): [number, Time, string][] =>
    stop === undefined
      ? []
      : [[rows.findIndex(({ range }: Row) => range.end > stop.offset), time, describeEnding(stop.ending)]];
  const stops = [...inText("compile", compiling), ...inText("loadSource", loading)];
  if (compiledLoad?.ending === undefined) return stops;
  const { reached, ending, isInCode } = compiledLoad;
  const index = rows.findLastIndex((row: Row) => codesBefore(row) <= (isInCode ? reached - 1 : reached));
  return [...stops, [index, "loadCompiled", describeEnding(ending)]];
}

/** A pipe can be read only once. */
function rememberingFile(files: FileSystem, path: string): FileSystem {
  let bytes: Uint8Array | undefined;
  const readFile = (wanted: string): Uint8Array => {
    if (wanted !== path) return files.readFile(wanted);
    bytes ??= files.readFile(path);
    return bytes;
  };
  return Object.assign(Object.create(files), { readFile });
}

/** A program may well run for long, and only the forms after that are then in doubt. */
const shareOfLoading = 1 / 5;

/** What happens to each top-level form of a file, and when. Only the errors of compiling count as its errors. */
export function explainFile(
  language: Language,
  allFiles: FileSystem,
  path: string,
  showsLibraryMacros: boolean,
  options: InspectionOptions = {},
): Explanation {
  const files = rememberingFile(allFiles, path);
  const forLoading = { ...options, timeLimit: (options.timeLimit ?? defaultTimeLimit) * shareOfLoading };
  const { walk: compiling, bytes } = walkCompiling(language, files, path, options);
  const walks: Walks = {
    compiling,
    loading: walkSource(language, files, path, forLoading),
    compiledLoad: bytes && walkCompiled(language, files, path, { bytes, codes: compiling.codes }, forLoading),
  };
  const rows = rowsOf(compiling, walks.loading);
  const explainer = new Explainer(language, walks, showsLibraryMacros);
  const forms = rows.map((row: Row) => explainer.explain(row, never));
  for (const [index, time, reason] of findStops(rows, walks))
    if (index >= 0) forms[index] = { ...forms[index], stops: { ...forms[index].stops, [time]: reason } };
  const rangeOf = ({ subforms }: ExplainedForm): Range => explainer.ranges.get(subforms) ?? rows[0].range;
  return { ...inspectionOf(forms, compiling.diagnostics, compiling.stop?.ending), rangeOf };
}
