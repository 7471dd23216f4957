// The server's state: files, the projects that they are in, and the workers that keep up with them.
import type { ProjectSettings } from "@situ-lisp/check";
import type { Failure, Opening } from "../messages.ts";
import type { Platform } from "../platform.ts";
import { Analyser, type AnalyserOwner } from "./analyser.ts";
import { Checker, type CheckerOwner } from "./checker.ts";
import { definesProject, directoryOf, projectDirectory, readText, unitsIn } from "./discovery.ts";
import { Project, Unit } from "./project.ts";
import { SourceFile, withNewlines } from "./source-file.ts";
import type { Dialect } from "./syntax.ts";

export interface WorkspaceListener {
  /** What is known of these files may have changed. */
  changed(files: readonly SourceFile[]): void;
  complain(message: string): void;
  log(message: string): void;
}

export interface EditorText {
  readonly uri: string;
  readonly languageId: string;
  readonly version: number;
  getText(): string;
}

export class Workspace implements AnalyserOwner, CheckerOwner {
  readonly projects = new Set<Project>();
  readonly checker: Checker;
  /** By path. */
  private readonly files = new Map<string, SourceFile>();
  private readonly homes = new Map<SourceFile, Project>();
  /** A project's other systems, such as its tests, may take long to open, and must not hold up the main one. */
  private readonly analysers: { readonly main: Analyser; readonly others: Analyser };
  /** Those whose other units have not seen the latest change. */
  private readonly behind = new Set<Project>();
  private readonly unchecked = new Set<SourceFile>();
  private readonly waits = new Set<() => void>();
  private roots: readonly string[] = [];

  constructor(
    readonly platform: Platform,
    private readonly listener: WorkspaceListener,
  ) {
    this.analysers = { main: new Analyser(platform, this), others: new Analyser(platform, this) };
    this.analysers.main.prepare();
    this.checker = new Checker(platform, this);
  }

  start(roots: readonly string[]): void {
    this.roots = roots;
    for (const root of roots)
      for (const dialect of ["common-lisp", "emacs-lisp"] as const) this.projectAt(root, dialect);
  }

  stop(): void {
    for (const each of [...Object.values(this.analysers), this.checker]) each.stop();
  }

  find(uri: string): { readonly file: SourceFile; readonly project: Project } | undefined {
    const file = this.files.get(this.pathOf(uri));
    const project = file && this.homes.get(file);
    return file && project && { file, project };
  }

  /** One that is in no project is read each time. */
  fileAt(path: string): SourceFile {
    const dialect = path.endsWith(".el") ? "emacs-lisp" : "common-lisp";
    return (
      this.files.get(path) ??
      new SourceFile(path, this.platform.uriOf(path), dialect, readText(this.platform.files, path) ?? "")
    );
  }

  analyserOf(unit: Unit): Analyser {
    return unit.isMain ? this.analysers.main : this.analysers.others;
  }

  edit(document: EditorText): void {
    const { uri, languageId, version } = document;
    const path = this.pathOf(uri);
    const dialect = path.endsWith(".el") || /^(emacs-|e)lisp$/.test(languageId) ? "emacs-lisp" : "common-lisp";
    const text = document.getText();
    const file = this.files.get(path) ?? new SourceFile(path, uri, dialect, "");
    if (!file.isOpen) this.unchecked.add(file);
    [file.uri, file.version, file.lineEnd] = [uri, version, /\r\n?|\n/.exec(text)?.[0] ?? "\n"];
    this.setText(file, withNewlines(text));
    if (!this.files.has(path)) this.adopt(file);
    this.advance();
    this.listener.changed([file]);
  }

  save(uri: string): void {
    const { file } = this.find(uri) ?? {};
    if (file !== undefined) this.unchecked.add(file);
    this.changedOnDisk([uri]);
  }

  close(uri: string): void {
    const { file, project } = this.find(uri) ?? {};
    if (file === undefined || project === undefined) return;
    file.version = undefined;
    const unit = project.unitOf(file);
    if (project.directory === undefined) this.drop(project);
    if (project.directory === undefined || unit === undefined || unit.strays.has(file)) this.forget(file, unit);
    else this.reread(file);
    this.listener.changed([file]);
  }

  changedOnDisk(uris: readonly string[]): void {
    const paths = uris.map((uri: string) => this.pathOf(uri));
    for (const project of [...this.projects]) {
      const own = paths.filter((path: string) => path.startsWith(project.directory ?? path));
      const isNewLibrary = (path: string): boolean => path.endsWith(".el") && !this.files.has(path);
      if (project.directory !== undefined && own.some((path) => definesProject(path) || isNewLibrary(path)))
        this.plan(project, project.directory);
      if (own.length > 0) this.catchUp(project);
    }
    this.advance();
  }

  /** Resolves when a condition holds. It is tried after each job. */
  until(condition: () => boolean): Promise<void> {
    return new Promise((resolve): void => {
      const attempt = (): void => {
        if (!condition()) return;
        this.waits.delete(attempt);
        resolve();
      };
      this.waits.add(attempt);
      attempt();
    });
  }

  /** Waits until the project has been gone through once, as far as the file. */
  ready(project: Project, file?: SourceFile): Promise<void> {
    const isLive = (unit: Unit): boolean => this.analyserOf(unit).units.has(unit);
    const isReady = (unit: Unit): boolean => unit.isReady || !isLive(unit);
    return this.until(() => {
      const unit = file && project.unitOf(file);
      if (file === undefined || unit === undefined) return project.units.every(isReady);
      return !isLive(unit) || (unit.isReady && file.isIndexed);
    });
  }

  /** Waits until every file of the project has been analysed as it is now, in the editor or on the disk. */
  async settle(project: Project): Promise<void> {
    const analysers = Object.values(this.analysers);
    for (const analyser of analysers) analyser.hurries++;
    this.catchUp(project);
    this.advance();
    await this.until(() =>
      project.units.every((unit) => this.analyserOf(unit).isSettled(unit) || !this.analyserOf(unit).units.has(unit)),
    );
    for (const analyser of analysers) analyser.hurries--;
  }

  unsaved(): Opening["unsaved"] {
    return [...this.files.values()].filter(({ isOpen }: SourceFile) => isOpen).map(({ path, text }) => [path, text]);
  }

  textsOf({ project }: Unit): Map<string, string> {
    const definitions = [...this.homes].filter(([file, home]) => home === project && definesProject(file.path));
    return new Map([...project.files, ...definitions.map(([file]) => file)].map(({ path, text }) => [path, text]));
  }

  complain(message: string): void {
    this.listener.complain(message);
  }

  checked({ project }: Unit): void {
    this.listener.changed([...this.homes].filter(([, home]) => home === project).map(([file]) => file));
    this.listener.log(`Checked ${project.directory ?? project.files[0]?.path}`);
  }

  listed(unit: Unit, paths: readonly string[], failure: Failure | undefined): void {
    const { project } = unit;
    if (!project.units.includes(unit) || !this.projects.has(project)) return;
    if (failure !== undefined && failure.message !== unit.failure?.message)
      this.complain(`${unit.settings.system ?? project.directory ?? "The file"} cannot be opened: ${failure.message}`);
    const earlier = project.units.slice(0, project.units.indexOf(unit)).flatMap(({ files }: Unit) => files);
    const files = paths
      .map((path: string) => this.fileAt(path))
      .filter((file) => !earlier.includes(file) || project.units[0].strays.has(file));
    for (const file of files) {
      for (const other of project.units) if (other !== unit) this.remove(file, other);
      unit.strays.delete(file);
      this.files.set(file.path, file);
      if (!this.homes.has(file)) this.homes.set(file, project);
    }
    const gone = unit.files.filter((file) => !file.isOpen && !files.includes(file));
    for (const file of gone) this.forget(file, unit);
    this.listener.changed(gone);
    unit.files = [...files, ...unit.strays];
    unit.stale.clear();
    for (const file of unit.files) unit.stale.add(file);
    [unit.isListed, unit.failure] = [true, failure];
  }

  progressed(unit: Unit, analysed?: SourceFile): void {
    this.listener.changed(analysed === undefined ? unit.files : [analysed]);
    if (analysed === undefined && unit.isReady && unit.stale.size === 0)
      this.listener.log(`Analysed ${unit.settings.system ?? unit.project.directory ?? unit.files[0]?.path}`);
    this.advance();
  }

  private pathOf(uri: string): string {
    return this.platform.pathOf(uri) ?? `/.unsaved/${encodeURIComponent(uri)}.lisp`;
  }

  /** Starts whatever can now be done. */
  private advance(): void {
    for (const [file, project] of this.homes) {
      const isStray = file.isOpen && !definesProject(file.path) && project.unitOf(file) === undefined;
      if (!isStray || !project.units.every(({ isListed }: Unit) => isListed)) continue;
      const [main] = project.units;
      main.files.push(file);
      for (const set of [main.strays, main.stale]) set.add(file);
    }
    for (const file of this.unchecked) {
      const project = this.homes.get(file);
      const unit = definesProject(file.path) ? project?.units[0] : project?.unitOf(file);
      if (unit === undefined) continue;
      this.unchecked.delete(file);
      if (!unit.strays.has(file)) this.checker.request(unit);
    }
    for (const each of [...Object.values(this.analysers), this.checker]) each.wake();
    for (const attempt of this.waits) attempt();
  }

  private setText(file: SourceFile, text: string): void {
    if (file.text === text) return;
    file.text = text;
    for (const project of this.projects) {
      const unit = project.unitOf(file);
      if (unit === undefined) continue;
      unit.markFrom(file);
      if (unit.isMain && !unit.strays.has(file)) this.behind.add(project);
      this.analyserOf(unit).edited();
    }
  }

  private reread(file: SourceFile): void {
    if (!file.isOpen) this.setText(file, readText(this.platform.files, file.path) ?? "");
  }

  /** Not every editor tells of what changes on the disk. */
  private catchUp(project: Project): void {
    for (const file of project.files) this.reread(file);
    if (this.behind.delete(project)) for (const unit of project.units.slice(1)) unit.isOutdated = true;
  }

  private adopt(file: SourceFile): void {
    const { path, dialect, uri } = file;
    this.files.set(path, file);
    const project = this.platform.pathOf(uri) === undefined ? undefined : this.projectAt(directoryOf(path), dialect);
    const home = project ?? new Project(undefined, dialect);
    this.homes.set(file, home);
    if (project === undefined) this.setUnits(home, [{ files: [path], dialect, directory: directoryOf(path) }]);
  }

  private projectAt(start: string, dialect: Dialect): Project | undefined {
    const directory = projectDirectory(this.platform.files, start, dialect, this.roots);
    if (directory === undefined) return undefined;
    const known = [...this.projects].find((each: Project) => each.directory === directory && each.dialect === dialect);
    if (known !== undefined) return known;
    const project = new Project(directory, dialect);
    this.plan(project, directory);
    return project.units.length > 0 ? project : undefined;
  }

  private plan(project: Project, directory: string): void {
    const all = unitsIn(this.platform.files, directory, project.dialect, (message) => this.complain(message));
    if (all.length > 0) this.setUnits(project, all);
  }

  private setUnits(project: Project, all: readonly ProjectSettings[]): void {
    for (const unit of project.units.splice(all.length)) this.retire(unit);
    for (const [index, settings] of all.entries()) {
      project.units[index] ??= new Unit(project, settings);
      const unit = project.units[index];
      [unit.settings, unit.isOutdated] = [settings, true];
      this.checker.forget(unit);
      this.analyserOf(unit).units.add(unit);
      this.analyserOf(unit).wake();
    }
    this.projects.add(project);
  }

  private drop(project: Project): void {
    this.projects.delete(project);
    for (const unit of project.units) this.retire(unit);
    this.advance();
  }

  private retire(unit: Unit): void {
    for (const analyser of Object.values(this.analysers)) analyser.units.delete(unit);
    this.checker.forget(unit);
  }

  private remove(file: SourceFile, unit: Unit): void {
    unit.files = unit.files.filter((each: SourceFile) => each !== file);
    for (const set of [unit.strays, unit.stale]) set.delete(file);
  }

  private forget(file: SourceFile, unit: Unit | undefined): void {
    if (unit !== undefined) this.remove(file, unit);
    this.files.delete(file.path);
    this.homes.delete(file);
    this.unchecked.delete(file);
  }
}
