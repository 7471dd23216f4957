// Builds a project in each way that people do, each in a fresh image, and each only when it is first asked for.
import type { LispSymbol, Source } from "@situ-lisp/reader/internal";
import type { DialectDescription } from "../dialect.ts";
import type { Project } from "../project.ts";
import type { ModifiedLiteral } from "./literals.ts";
import type { Patience } from "./patience.ts";
import { type CompiledForm, Recorder } from "./recorder.ts";
import { Sandbox } from "./sandbox.ts";
import type { Form, Pass, Run, Trace } from "./trace.ts";

interface CompiledFile {
  readonly bytes: Uint8Array;
  readonly forms: readonly CompiledForm[];
}

const namesMadeBefore = 123_456;

function once<Result>(make: () => Result): () => Result {
  let made: [Result] | undefined;
  return (): Result => {
    made ??= [make()];
    return made[0];
  };
}

export class Builds {
  /** `sources` has the text of each of the project's files. */
  constructor(
    readonly dialect: DialectDescription,
    readonly project: Project,
    readonly sources: readonly Source[],
    private readonly patience: Patience,
  ) {}

  private readonly sourceBuild = once(() => this.loadSources(false));
  private readonly secondSourceBuild = once(() => this.loadSources(true));

  /** It stops at a file that cannot be read. */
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
  /** The same in an image that has made up many names before. */
  readonly sourceRenumbered: () => Trace = once(() => {
    const recorder = this.freshImage();
    for (const counter of this.dialect.nameCounters) recorder.image.setValue(counter, namesMadeBefore);
    return this.loadSources(false, recorder).trace;
  });
  /** Each file compiled and then loaded, all in one image. */
  readonly batch = (): Trace => this.batchBuild().trace;
  /** The compiled files alone. */
  readonly load: () => Trace = once(() => this.loadFirst(this.project.files.length).trace);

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

  /** What the compiler did with a form. */
  compilationOf(form: Form): Run | undefined {
    return this.batch().find("compile", form);
  }

  /** Each with the form that changed it. */
  modifiedLiterals(): readonly ModifiedLiteral[] {
    return this.sourceBuild().literals.modified.length === 0 ? [] : this.secondSourceBuild().literals.modified;
  }

  private freshImage(): Recorder {
    const { project, dialect } = this;
    const host = new Sandbox(project.fileSystem, project.surroundings);
    const recorder = new Recorder(dialect, host, this.patience);
    const { image } = recorder;
    host.onOutput = (text: string) => recorder.printed(text);
    for (const directory of project.loadPath ?? []) dialect.language.addToLoadPath(image, directory);
    dialect.language.run(image, () => project.prepare?.(image));
    return recorder;
  }

  private inUnit({ image }: Recorder, body: () => void): void {
    const { language } = this.dialect;
    language.run(image, () => language.compilationUnit(image, body));
  }

  /** Records the work on one file, and the settings that it leaves changed. */
  private onFile(recorder: Recorder, pass: Pass, file: number, forms: readonly CompiledForm[], work: () => void): void {
    const { image, fingerprints, trace } = recorder;
    const look = (setting: LispSymbol): number => fingerprints.of(image.value(setting));
    const settings = [...this.dialect.settings.keys()].map((setting: LispSymbol) => {
      return { setting, initial: image.value(setting), before: look(setting) };
    });
    recorder.recordFile(pass, file, forms, () => this.dialect.language.run(image, work));
    for (const { setting, initial, before } of settings)
      if (look(setting) !== before) trace.leaks.push({ pass, file, setting, initial });
  }

  private onSource(recorder: Recorder, pass: Pass, index: number, read: (path: string) => void): void {
    const { path, around = (_, body) => body() } = this.project.files[index];
    this.onFile(recorder, pass, index, [], () => around(recorder.image, () => read(path)));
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
      .flatMap(({ form, codes }: Run) => codes.map(({ code }) => ({ form, code })));
    return bytes && { bytes, forms };
  }

  private loadCompiled(recorder: Recorder, pass: Pass, index: number, { bytes, forms }: CompiledFile): void {
    const { image } = recorder;
    const { files, outputDirectory = "/" } = this.project;
    const path = `${outputDirectory}${files[index].path.slice(1).replace(/\.[^./]*$/, "")}.sfasl`;
    image.host.files.makeDirectory(path.replace(/[^/]*$/, ""));
    image.host.files.writeFile(path, bytes);
    this.onFile(recorder, pass, index, forms, () => this.dialect.language.loadFile(image, path));
  }

  private loadFirst(count: number): Recorder {
    const { compiled } = this.batchBuild();
    const recorder = this.freshImage();
    for (const [index, file] of compiled.slice(0, count).entries()) this.loadCompiled(recorder, "load", index, file);
    return recorder;
  }
}
