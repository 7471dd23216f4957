// An image in which a project's files are compiled and loaded for an editor. It goes on past any form that fails.
import { expansionWidth, MacroHost, type StepWatcher } from "@situ-lisp/expander/internal";
import { type Diagnostic, NIL, type Origin, type Range, type Source, type Value } from "@situ-lisp/reader";
import { keepingOffsets, LispSymbol } from "@situ-lisp/reader/internal";
import {
  defaultTimeLimit,
  ExitRequest,
  type Image,
  ImageJournal,
  idleObserver,
  limitTime,
  MemoryFileSystem,
} from "@situ-lisp/runtime/internal";
import { Sandbox } from "../builds/sandbox.ts";
import type { DialectDescription } from "../dialects/dialect.ts";
import { type RawFailure, rawFailureOfThrown } from "../observation/failures.ts";
import { StandIns } from "../observation/stand-ins.ts";
import type { Project, ProjectFile } from "../project/project.ts";
import { describeReason, isWholeLibrary, type Reason } from "../project/reasons.ts";
import { directoryOf } from "../support.ts";

/** Each use of a macro that never ends takes the whole time limit, so the rest of such a file is given up. */
const mostOverruns = 2;
/** The user cannot make a dependency quicker. */
const dependencyFactor = 6;

const directly: NonNullable<ProjectFile["around"]> = (_image, _task, work) => work();

export class ProjectImage {
  readonly image: Image;
  private readonly standIns: StandIns;
  private diagnostics: Diagnostic[] = [];
  private seconds: number;
  private overruns = 0;
  /** How many top-level forms and runs of code are under way, one inside the other. */
  private depth = 0;
  /** Where the reading of the latest top-level form began. */
  private place: Range | undefined = undefined;
  /** Once it has been read, whatever else is read belongs to a file that it loads. */
  private isUnread = false;
  private isCompiling = false;
  /** The first library that the current form has asked for. */
  private required: string | undefined = undefined;
  /** The first that could not be loaded, and so might define any name. */
  private missingLibrary: Reason | undefined = undefined;

  constructor(
    private readonly dialect: DialectDescription,
    private readonly project: Project,
    private readonly isOwnPackage: (name: string) => boolean,
  ) {
    const { language } = dialect;
    const { timeLimit = defaultTimeLimit } = project;
    this.standIns = new StandIns(dialect, project.gaps, isOwnPackage);
    const host = new Sandbox(new MemoryFileSystem(project.fileSystem), project.surroundings);
    const image = language.createImage(host, "javascript", {
      ...idleObserver,
      topLevelForm: (process) => this.topLevelForm(process),
      executing: (_, run) => (this.depth > 0 ? run() : (this.surviving(run) ?? NIL)),
      startReading: (source, start): void => {
        if (this.isUnread) this.place = { source, start, end: start };
      },
      finishReading: (_, range): void => {
        if (this.isUnread) this.place = range;
        this.isUnread = false;
      },
      notice: (notice): void => {
        if (notice.type !== "requirement" || this.required !== undefined) return;
        this.required = notice.feature.name;
        // It may have to be compiled first.
        limitTime(image, timeLimit * dependencyFactor);
      },
      unobserved: (body) => this.loadingLibrary(body),
      supplyPackage: (name) => this.loadingLibrary(() => this.standIns.supplyPackage(image, name)),
      supplySymbol: (name, home) => this.standIns.supplySymbol(name, home),
    });
    this.image = image;
    this.seconds = timeLimit * dependencyFactor;
    limitTime(image, this.seconds);
    language.redirectDiagnostics(image, (diagnostic: Diagnostic) => this.diagnostics.push(diagnostic));
    const neighbours = dialect.findsFilesByName ? project.files.map(({ path }: ProjectFile) => directoryOf(path)) : [];
    for (const directory of new Set([...(project.loadPath ?? []), ...neighbours]))
      language.addToLoadPath(image, directory);
    this.run((): void => {
      if (project.as !== undefined) language.readAs?.(image, project.as);
      project.prepare?.(image, (body: () => void) => this.run(body));
    });
    this.seconds = timeLimit;
  }

  snapshot(): () => void {
    const { image } = this;
    return (image.journal instanceof ImageJournal ? image.journal : new ImageJournal(image)).snapshot();
  }

  /** With a watcher that expands the forms itself, each macro is run once, and only its trees are compiled. */
  compile(
    file: ProjectFile,
    text: string | undefined,
    watcher?: StepWatcher,
  ): { bytes: Uint8Array | undefined; diagnostics: Diagnostic[] } {
    const { path, around = directly } = file;
    // The mark overrides whatever encoding the text declares.
    if (text !== undefined) this.write(path, new TextEncoder().encode(`\ufeff${text}`));
    const skipsCode = watcher !== undefined && watcher.treeOf === undefined;
    let bytes: Uint8Array | undefined;
    [this.diagnostics, this.isCompiling, this.missingLibrary] = [[], true, undefined];
    this.run(() =>
      around(this.image, "read", (): void => {
        bytes = this.dialect.language.compileFile(this.image, path, {
          ...watcher,
          passes: [],
          skipsCode,
          readsOn: true,
        }).result;
      }),
    );
    this.isCompiling = false;
    return { bytes, diagnostics: this.diagnostics.filter((each: Diagnostic) => !this.isGap(each)) };
  }

  /** What fails here is for `check` to report. */
  load({ path, around = directly }: ProjectFile, bytes: Uint8Array): void {
    const compiled = `${this.project.outputDirectory ?? "/"}${path.slice(1).replace(/\.[^./]*$/, "")}.sfasl`;
    this.write(compiled, bytes);
    this.run(() => around(this.image, "load", () => this.dialect.language.loadFile(this.image, compiled)));
  }

  /** A host that takes any text for that of a file. `keep` is given the compiled file. */
  hostFor(file: ProjectFile, keep: (bytes: Uint8Array | undefined) => void): MacroHost {
    return new FileMacros(this, this.dialect, (source: Source, watcher: StepWatcher): Diagnostic[] => {
      const { bytes, diagnostics } = this.compile(file, keepingOffsets(source).text.replaceAll("\r\n", " \n"), watcher);
      if (watcher.treeOf !== undefined) keep(bytes);
      return diagnostics;
    });
  }

  private write(path: string, bytes: Uint8Array): void {
    const { files } = this.image.host;
    files.makeDirectory(directoryOf(path));
    files.writeFile(path, bytes);
  }

  /** Situ's gap is never the user's error. */
  private isGap({ code, about: [name] = [] }: Diagnostic): boolean {
    if (code === "editor-function") return true;
    if (!(name instanceof LispSymbol) || !/^(undefined|free)-/.test(code)) return false;
    const { dialect, image, project } = this;
    // A library may export a name that only its code for other Lisps defines.
    const { home } = name;
    const isPromised =
      project.system !== undefined &&
      home?.shared === false &&
      home.externals.has(name.name) &&
      !this.isOwnPackage(home.name);
    return (
      isPromised ||
      this.standIns.packages.has(name.home?.name ?? "") ||
      dialect.lacks(image, name, this.missingLibrary ?? project.gaps?.libraries[0]) !== undefined
    );
  }

  private run(body: () => void): void {
    [this.overruns, this.place] = [0, undefined];
    limitTime(this.image, this.seconds);
    try {
      this.dialect.language.run(this.image, body);
    } catch (thrown: unknown) {
      this.note(thrown);
    }
  }

  private loadingLibrary<Result>(body: () => Result): Result {
    limitTime(this.image, this.seconds * dependencyFactor);
    try {
      return this.image.journal === undefined ? body() : this.image.journal.forGood(body);
    } finally {
      limitTime(this.image, this.seconds);
    }
  }

  private topLevelForm(process: () => boolean): boolean {
    if (this.depth > 0) return process();
    const before = this.place;
    this.isUnread = true;
    const goesOn = this.surviving(process);
    this.isUnread = false;
    // A reader that is stopped before it has moved would be stopped again.
    return (goesOn ?? this.place?.end !== before?.end) && (!this.isCompiling || this.overruns < mostOverruns);
  }

  private surviving<Result>(body: () => Result): Result | undefined {
    limitTime(this.image, this.seconds);
    this.required = undefined;
    this.depth++;
    try {
      return body();
    } catch (thrown: unknown) {
      this.note(thrown);
      return undefined;
    } finally {
      this.depth--;
      limitTime(this.image, this.seconds);
    }
  }

  private note(thrown: unknown): void {
    if (thrown instanceof ExitRequest) return;
    const raw = rawFailureOfThrown(thrown);
    if (raw === undefined) throw thrown;
    const { nature, message, range } = raw;
    if (nature === "overrun") this.overruns++;
    const origin: Origin = { range: range?.source === this.place?.source ? range : this.place, expansion: undefined };
    const gap = this.gapBehind(raw);
    if (isWholeLibrary(gap)) this.missingLibrary ??= gap;
    this.diagnostics.push(
      gap === undefined
        ? { severity: "error", code: nature === "overrun" ? "time-limit" : "unhandled", message, origin }
        : {
            severity: "style-warning",
            code: "not-checked",
            message: `Not checked: this ${describeReason(gap)}.`,
            origin,
          },
    );
  }

  /** A file of the project that fails has its own diagnostics, so here it counts as any library does. */
  private gapBehind({ objects, message, range }: RawFailure): Reason | undefined {
    const { lack } = this.dialect.summariseCondition(objects, message);
    const isInLibrary = lack !== undefined || range?.source.name !== this.place?.source.name;
    if (this.required === undefined || isWholeLibrary(lack) || !isInLibrary) return lack;
    return { kind: "not-loaded", name: this.required };
  }
}

class FileMacros extends MacroHost {
  constructor(
    private readonly owner: ProjectImage,
    private readonly dialect: DialectDescription,
    readonly process: (source: Source, watcher: StepWatcher) => Diagnostic[],
  ) {
    super();
  }

  snapshot(): () => void {
    throw new TypeError("A project takes the snapshots of its hosts itself: ask it for the file's host again.");
  }

  packageName(): string {
    return this.dialect.language.stagesOf(this.owner.image).client.currentPackage().name;
  }

  print(form: Value): string {
    return this.dialect.language.printCode(this.owner.image, form, expansionWidth);
  }
}
