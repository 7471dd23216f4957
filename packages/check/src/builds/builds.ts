import type { LispSymbol, Source, Value } from "@situ-lisp/reader";
import { MemoryFileSystem } from "@situ-lisp/runtime/internal";
import type { DialectDescription } from "../dialects/dialect.ts";
import type { CodeMade, Pass, Run, Trace } from "../observation/events.ts";
import type { ModifiedLiteral } from "../observation/literals.ts";
import { type CompiledForm, Recorder } from "../observation/recorder.ts";
import { StandIns } from "../observation/stand-ins.ts";
import type { Project, ProjectFile } from "../project/project.ts";
import { directoryOf, once } from "../support.ts";
import { Sandbox } from "./sandbox.ts";
import type { TimeBudget } from "./time-budget.ts";

interface CompiledFile {
  readonly bytes: Uint8Array;
  readonly forms: readonly CompiledForm[];
}

/** Variables, with the values that an image is to start with. */
export type InitialValues = readonly (readonly [LispSymbol, Value])[];

const otherCount = 7_000_000;

const clientPath = "/.situ-check/client";

const activities: Readonly<Record<Pass, string>> = {
  source: "loading the source of",
  compile: "compiling",
  reload: "loading",
  load: "loading",
  incremental: "recompiling",
};

const directly: NonNullable<ProjectFile["around"]> = (_image, _task, work) => work();

export class Builds {
  /** `sources` has the text of each of the project's files. */
  constructor(
    readonly dialect: DialectDescription,
    readonly project: Project,
    readonly sources: readonly Source[],
    private readonly budget: TimeBudget,
  ) {}

  private readonly ownPackages = once(
    () => new Set(this.sources.flatMap((source: Source) => this.dialect.packagesDefinedIn?.(source) ?? [])),
  );

  private readonly sourceBuild = once(() => this.loadSources(false));
  private readonly secondSourceBuild = once(() => this.loadSources(true));

  private readonly batchBuild = once(() => {
    const recorder = this.freshImage();
    const compiled: CompiledFile[] = [];
    this.inUnit(recorder, (): void => {
      for (const index of this.project.files.keys()) {
        const file = this.compile(recorder, "compile", index);
        if (file === undefined) return;
        compiled.push(file);
        this.loadCompiled(recorder, "reload", index, file);
      }
    });
    return { trace: recorder.trace, compiled };
  });

  /** The sources, loaded in order. */
  readonly source = (): Trace => this.sourceBuild().trace;
  /** The same once more, which shows what differs by mere chance. */
  readonly sourceAgain = (): Trace => this.secondSourceBuild().trace;
  /** Each file compiled and then loaded, all in one image. */
  readonly batch = (): Trace => this.batchBuild().trace;
  /** The compiled files alone. */
  readonly load: () => Trace = once(() => this.loadFirst(this.project.files.length).trace);

  /** The sources, loaded in an image with other settings. */
  sourceWith(settings: InitialValues): Trace {
    const recorder = this.freshImage();
    for (const [variable, value] of settings) recorder.image.setValue(variable, value);
    return this.loadSources(false, recorder).trace;
  }

  /** The sources, loaded in an image whose counters for names start elsewhere. */
  readonly sourceRenumbered: () => Trace = once(() =>
    this.sourceWith(this.dialect.nameCounters.map((counter: LispSymbol) => [counter, otherCount])),
  );

  /** A text that uses the project, compiled and then loaded as source where the compiled files have been loaded. */
  client(text: string): Trace {
    const { language } = this.dialect;
    const { length } = this.project.files;
    const recorder = this.loadFirst(length);
    const { image } = recorder;
    image.host.files.makeDirectory(directoryOf(clientPath));
    image.host.files.writeFile(clientPath, new TextEncoder().encode(text));
    this.onFile(recorder, "compile", length, [], () => language.compileFile(image, clientPath));
    this.onFile(recorder, "source", length, [], () => language.loadFile(image, clientPath));
    return recorder.trace;
  }

  /** One file, compiled where only the compiled files before it have been loaded. */
  incremental(index: number): Trace {
    const recorder = this.loadFirst(index);
    this.inUnit(recorder, () => void this.compile(recorder, "incremental", index));
    return recorder.trace;
  }

  /** Whether every file gave a compiled file. */
  isComplete(): boolean {
    return this.batchBuild().compiled.length === this.project.files.length;
  }

  /** Each with the form that changed it. */
  modifiedLiterals(): readonly ModifiedLiteral[] {
    return this.sourceBuild().literals.modified.length === 0 ? [] : this.secondSourceBuild().literals.modified;
  }

  private freshImage(): Recorder {
    const { project, dialect } = this;
    const host = new Sandbox(new MemoryFileSystem(project.fileSystem), project.surroundings);
    const standIns = new StandIns(dialect, project.gaps, (name: string) => this.ownPackages().has(name));
    const recorder = new Recorder(dialect, host, this.budget, standIns);
    const { image } = recorder;
    host.onOutput = (text: string) => recorder.printed(text);
    const neighbours = dialect.findsFilesByName ? project.files.map(({ path }: ProjectFile) => directoryOf(path)) : [];
    for (const directory of new Set([...(project.loadPath ?? []), ...neighbours]))
      dialect.language.addToLoadPath(image, directory);
    dialect.language.run(image, (): void => {
      if (project.as !== undefined) dialect.language.readAs?.(image, project.as);
      project.prepare?.(image, (body: () => void) => recorder.tolerantly(body));
    });
    return recorder;
  }

  private inUnit({ image }: Recorder, body: () => void): void {
    const { language } = this.dialect;
    language.run(image, () => language.compilationUnit(image, body));
  }

  /** Records the work on one file, and the settings that it leaves changed. */
  private onFile(recorder: Recorder, pass: Pass, file: number, forms: readonly CompiledForm[], work: () => void): void {
    const { image, fingerprints, trace } = recorder;
    const { sources } = this;
    if (file < sources.length)
      image.host.showProgress?.(`[${file + 1}/${sources.length}] ${activities[pass]} ${sources[file].name}`);
    const look = (setting: LispSymbol): number => fingerprints.of(image.value(setting));
    const settings = [...this.dialect.settings.keys()].map((setting: LispSymbol) => {
      return { setting, initial: image.value(setting), before: look(setting) };
    });
    recorder.recordFile(pass, file, forms, () => this.dialect.language.run(image, work));
    for (const { setting, initial, before } of settings)
      if (look(setting) !== before) trace.leaks.push({ pass, file, setting, initial });
  }

  private onSource(recorder: Recorder, pass: Pass, index: number, read: (path: string) => void): void {
    const { path, around = directly } = this.project.files[index];
    this.onFile(recorder, pass, index, [], () => around(recorder.image, "read", () => read(path)));
  }

  private loadSources(reviewsEachForm: boolean, recorder: Recorder = this.freshImage()): Recorder {
    recorder.reviewsLiteralsAfterEachForm = reviewsEachForm;
    for (const index of this.project.files.keys())
      this.onSource(recorder, "source", index, (path: string) => this.dialect.language.loadFile(recorder.image, path));
    const last = recorder.trace.runs.at(-1);
    if (last !== undefined) recorder.literals.review(last);
    return recorder;
  }

  private compile(recorder: Recorder, pass: Pass, index: number): CompiledFile | undefined {
    const first = recorder.trace.runs.length;
    let bytes: Uint8Array | undefined;
    this.onSource(recorder, pass, index, (path: string): void => {
      bytes = this.dialect.language.compileFile(recorder.image, path, recorder.listener).result;
    });
    const forms = recorder.trace.runs
      .slice(first)
      .flatMap((run: Run) => run.events("code").map(({ code }: CodeMade) => ({ form: run.form, code })));
    return bytes && { bytes, forms };
  }

  private loadCompiled(recorder: Recorder, pass: Pass, index: number, { bytes, forms }: CompiledFile): void {
    const { image } = recorder;
    const { files, outputDirectory = "/" } = this.project;
    const path = `${outputDirectory}${files[index].path.slice(1).replace(/\.[^./]*$/, "")}.sfasl`;
    image.host.files.makeDirectory(directoryOf(path));
    image.host.files.writeFile(path, bytes);
    const { around = directly } = files[index];
    const load = (): void => this.dialect.language.loadFile(image, path);
    this.onFile(recorder, pass, index, forms, () => around(image, "load", load));
  }

  private loadFirst(count: number): Recorder {
    const { compiled } = this.batchBuild();
    const recorder = this.freshImage();
    for (const [index, file] of compiled.slice(0, count).entries()) this.loadCompiled(recorder, "load", index, file);
    return recorder;
  }
}
