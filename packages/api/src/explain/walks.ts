// The three times of a file. Each is walked for real, in a sandbox of its own, since what one time defines or pushes
// on `*features*` changes which forms the others even have. A walk goes on past an error, to list the rest of the
// file, but marks what it finds there.
import { evaluationWatcher, type Language } from "@situ-lisp/compiler/internal";
import type { Step } from "@situ-lisp/expander";
import { isNote, operatorOf } from "@situ-lisp/expander/internal";
import type { Diagnostic, Package, Range, Source } from "@situ-lisp/reader";
import { isError } from "@situ-lisp/reader/internal";
import type { Code } from "@situ-lisp/runtime";
import {
  currentActivity,
  type FileSystem,
  idleObserver,
  type Observer,
  TimeLimitExceeded,
} from "@situ-lisp/runtime/internal";
import { type Ending, type InspectionOptions, isEnding, Sandbox } from "../sandbox.ts";

/** A step, with what was true of it when it was taken. A later form may redefine its macro. */
export interface TakenStep {
  readonly step: Step;
  readonly children: TakenStep[];
  /** Whose macro the form calls. A dialect's special form is a macro only to the core. */
  readonly macro: "program" | "library" | "special" | undefined;
  readonly isNote: boolean;
  readonly package: Package;
  /** Whether the walk had already met what would have ended it. */
  readonly isAfterStop: boolean;
  /** How many codes the compiled file had before it. */
  readonly codesBefore: number;
}

/** A part of a form that ran before the form did: a `#.`, or an `eval-when-compile` below top level. */
export interface EarlyPart {
  readonly when: "read" | "compiled";
  readonly range: Range;
  readonly isAfterStop: boolean;
}

export interface Stop {
  /** Absent where the compiler has reported an error and given up. */
  readonly ending: Ending | undefined;
  /** The offset at which the reading of its top-level form began. */
  readonly offset: number;
}

function macroOf({ rule, form, environment }: Step): TakenStep["macro"] {
  const name = rule.kind === "macro" ? rule.name : rule.kind === "invalid" ? operatorOf(form) : undefined;
  if (name === undefined) return undefined;
  const macro = form === name ? undefined : environment.macro(name);
  if (macro === undefined) return rule.kind === "macro" ? "program" : undefined;
  if (macro.special) return "special";
  const isLibrarys = macro.function === undefined || name.home?.shared === true;
  return isLibrarys && environment.lookup("functions", name) === undefined ? "library" : "program";
}

/** One pass of the compiler or the loader over a file's text. */
export class Walk {
  readonly roots: TakenStep[] = [];
  readonly earlyParts: EarlyPart[] = [];
  readonly codes: Code[] = [];
  /** The top-level forms that failed before they had a step. */
  readonly unread: Range[] = [];
  private isUnread = false;
  stop: Stop | undefined = undefined;
  /** Where the walk was given up, if it was. Nothing is known of the forms from there on. */
  abandonedAt: number = Infinity;
  /** Those from before the stop. The later ones may be no more than its consequences. */
  diagnostics: readonly Diagnostic[] = [];
  readonly sandbox: Sandbox;
  private readonly levels: TakenStep[][] = [this.roots];
  private source: Source | undefined = undefined;
  private offset = -1;
  /** How many files are being read, one inside the other. Only the outermost is this walk's. */
  private depth = 0;

  constructor(
    private readonly language: Language,
    files: FileSystem,
    options: InspectionOptions,
  ) {
    const observer: Observer = {
      ...idleObserver,
      topLevelForm: (process) => this.topLevelForm(process),
      startReading: (source, offset): void => {
        if (this.depth === 1) this.startForm(source, offset);
      },
      executing: (_, run) => {
        if (currentActivity(this.sandbox.image).kind === "reading") this.noteEarlyPart("read");
        return run();
      },
    };
    this.sandbox = new Sandbox(language, files, options, observer);
    evaluationWatcher(this.sandbox.image).early = () => this.noteEarlyPart("compiled");
  }

  /** `body` compiles or loads the file, and tells `record` of each step. */
  run(body: (record: (step: Step) => void) => void): this {
    const ending = this.sandbox.attempt(() => {
      const { client } = this.language.stagesOf(this.sandbox.image);
      body((step: Step) => this.record(step, client.currentPackage()));
    });
    if (ending !== undefined) {
      this.noteStop(ending);
      this.abandonedAt = this.offset;
    }
    if (this.stop === undefined) this.diagnostics = this.sandbox.diagnostics;
    return this;
  }

  private startForm(source: Source, offset: number): void {
    if (this.isUnread) {
      const text = source.text.slice(this.offset, offset);
      const start = this.offset + (/^(?:\s|;.*)*/.exec(text)?.[0].length ?? 0);
      if (start < offset) this.unread.push({ source, start, end: offset });
    }
    [this.source, this.offset, this.isUnread] = [source, offset, offset < source.text.length];
  }

  private record(step: Step, current: Package): void {
    if (this.depth !== 1 || step.origin.range?.source !== this.source) return;
    this.isUnread = false;
    const children: TakenStep[] = [];
    this.levels[step.depth].push({
      step,
      children,
      macro: macroOf(step),
      isNote: isNote(step),
      package: current,
      isAfterStop: this.stop !== undefined,
      codesBefore: this.codes.length,
    });
    this.levels[step.depth + 1] = children;
  }

  private noteEarlyPart(when: EarlyPart["when"]): void {
    const { range } = currentActivity(this.sandbox.image).origin();
    if (range === undefined || range.source !== this.source || this.earlyParts.at(-1)?.range.start === range.start)
      return;
    this.earlyParts.push({ when, range, isAfterStop: this.stop !== undefined });
  }

  private noteStop(ending: Ending | undefined): void {
    if (this.stop !== undefined) return;
    this.stop = { ending, offset: this.offset };
    this.diagnostics = [...this.sandbox.diagnostics];
  }

  private topLevelForm(process: () => boolean): boolean {
    const { sandbox, offset: previous } = this;
    const reported = sandbox.diagnostics.length;
    if (this.depth++ === 0) sandbox.restartClock();
    try {
      const goesOn = process();
      // The compiler gives up on a form that it cannot read.
      if (goesOn || this.depth > 1 || !sandbox.diagnostics.slice(reported).some(isError)) return goesOn;
      if (this.isUnread) this.noteStop(undefined);
      return this.stop !== undefined && this.offset > previous;
    } catch (thrown: unknown) {
      if (this.depth > 1 || !isEnding(thrown) || thrown instanceof TimeLimitExceeded || this.offset <= previous)
        throw thrown;
      this.noteStop(thrown);
      return true;
    } finally {
      this.depth--;
    }
  }
}

export interface CompilerWalk {
  readonly walk: Walk;
  /** Absent if the compilation failed. */
  readonly bytes: Uint8Array | undefined;
}

export function walkCompiling(
  language: Language,
  files: FileSystem,
  path: string,
  options: InspectionOptions,
): CompilerWalk {
  const walk = new Walk(language, files, options);
  let bytes: Uint8Array | undefined;
  walk.run((step) => {
    bytes = language.compileFile(walk.sandbox.image, path, {
      step,
      code: (code: Code) => walk.codes.push(code),
    }).result;
  });
  return { walk, bytes: walk.stop === undefined && !walk.diagnostics.some(isError) ? bytes : undefined };
}

export function walkSource(language: Language, files: FileSystem, path: string, options: InspectionOptions): Walk {
  const walk = new Walk(language, files, options);
  return walk.run((step) => {
    evaluationWatcher(walk.sandbox.image).step = step;
    language.loadFile(walk.sandbox.image, path);
  });
}

export interface CompiledLoad {
  /** How many of the file's codes began to run. */
  readonly reached: number;
  /** Whether the last of those was still running at the end. */
  readonly isInCode: boolean;
  readonly ending: Ending | undefined;
}

function isSameCode(a: Code, b: Code | undefined): boolean {
  return b !== undefined && a.words.join() === b.words.join() && a.positions.join() === b.positions.join();
}

export function walkCompiled(
  language: Language,
  files: FileSystem,
  path: string,
  { bytes, codes }: { readonly bytes: Uint8Array; readonly codes: readonly Code[] },
  options: InspectionOptions,
): CompiledLoad {
  let reached = 0;
  let finished = 0;
  let depth = 0;
  // The loader also runs code that makes literals, which belongs to no step.
  const executing: Observer["executing"] = (code, run) => {
    if (depth++ === 0 && isSameCode(code, codes[reached])) {
      reached++;
      sandbox.restartClock();
    }
    try {
      const value = run();
      if (depth === 1) finished = reached;
      return value;
    } finally {
      depth--;
    }
  };
  const sandbox: Sandbox = new Sandbox(language, files, options, { ...idleObserver, executing });
  const compiledPath = `${path.replace(/\.\w+$/, "")}.sfasl`;
  const ending = sandbox.attempt((): void => {
    sandbox.image.host.files.writeFile(compiledPath, bytes);
    language.loadFile(sandbox.image, compiledPath);
  });
  return { reached, isInCode: finished < reached, ending };
}
