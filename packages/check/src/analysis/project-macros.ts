// The macros of a project, for a tool that looks at its files again and again.
//
// A file sees what a first build would have compiled and loaded before it. One image goes through the files in order,
// with a snapshot before each, so looking at a file again costs only that file. Emacs compiles each file by itself,
// and so each gets a fresh image.
import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { MacroHost } from "@situ-lisp/expander";
import { macros } from "@situ-lisp/expander/internal";
import type { Diagnostic } from "@situ-lisp/reader";
import { type Either, left, right } from "fp-ts/lib/Either.js";
import { checkedDialectOf, isEmacsLisp } from "../dialects/choose.ts";
import type { DialectDescription } from "../dialects/dialect.ts";
import { readOriginal } from "../fixes/draft.ts";
import { type CheckHost, type CheckOptions, diagnosticOfThrown, openProject } from "../open.ts";
import type { Project, ProjectFile } from "../project/project.ts";
import { describePackages, type PackageDescription } from "./catalogue.ts";
import { ProjectImage } from "./project-image.ts";

/** A project whose dependencies are loaded. Its code runs as in `checkProject`: it writes nothing, and has a time limit. */
export interface ProjectMacros {
  /** Absolute, in the order in which they are built. */
  readonly files: readonly string[];
  /**
   * A host for one call of `analyse` or `expandMacros` with a text of this file, which also gives the compiler's
   * warnings. It knows the earlier files, each as it was last analysed. Any other path comes after all the files.
   */
  hostFor(path: string): MacroHost;
  /** The packages as the latest host has left them. */
  packages(): PackageDescription[];
}

/** No snapshot takes back a method or a subclass, so after each file has been loaded this often the image is replaced. */
const mostLoads = 40;

class OpenProject implements ProjectMacros {
  readonly files: readonly string[];
  private readonly ownPackages: ReadonlySet<string>;
  /** By path. A file that gave none is there too. */
  private readonly compiled = new Map<string, Uint8Array | undefined>();
  private current: ProjectImage | undefined = undefined;
  /** By the index of a file: what goes back to the moment before it. */
  private snapshots: (() => void)[] = [];
  private loads = 0;

  constructor(
    private readonly dialect: DialectDescription,
    private readonly project: Project,
  ) {
    const { files, fileSystem } = project;
    this.files = files.map(({ path }: ProjectFile) => path);
    const present = this.files.filter((path: string) => fileSystem.status(path)?.kind === "file");
    const sources = present.map((path: string) => readOriginal(fileSystem, path).source);
    const definers = sources.filter(({ text }) => /defpackage|define-package|make-package/i.test(text));
    this.ownPackages = new Set(definers.flatMap((source) => dialect.packagesDefinedIn?.(source) ?? []));
  }

  hostFor(path: string): MacroHost {
    const { files } = this.project;
    const index = this.files.includes(path) ? this.files.indexOf(path) : files.length;
    const image = this.dialect.findsFilesByName ? this.freshImage() : this.imageBefore(index);
    return image.hostFor(
      files[index] ?? { path },
      (bytes) => void (index < files.length && this.compiled.set(path, bytes)),
    );
  }

  packages(): PackageDescription[] {
    const { language } = this.dialect;
    const { image } = this.current ?? this.freshImage();
    return describePackages(image, isEmacsLisp(language) ? new Set(language.library.names(macros)) : undefined);
  }

  private freshImage(): ProjectImage {
    [this.snapshots, this.loads] = [[], 0];
    this.current = new ProjectImage(this.dialect, this.project, (name: string) => this.ownPackages.has(name));
    return this.current;
  }

  private imageBefore(index: number): ProjectImage {
    const { files } = this.project;
    const image =
      this.current === undefined || this.loads > mostLoads * files.length ? this.freshImage() : this.current;
    const { snapshots, compiled } = this;
    if (snapshots.length === 0) snapshots.push(image.snapshot());
    snapshots.splice(index + 1);
    snapshots[snapshots.length - 1]();
    for (const file of files.slice(snapshots.length - 1, index)) {
      if (!compiled.has(file.path)) compiled.set(file.path, image.compile(file, undefined).bytes);
      const bytes = compiled.get(file.path);
      if (bytes !== undefined) image.load(file, bytes);
      snapshots.push(image.snapshot());
      this.loads++;
    }
    return image;
  }
}

/** Opens a project for `analyse` and `expandMacros`. It takes what `checkProject` takes, and fails where that does. */
export function macrosOfProject(host: CheckHost, options: CheckOptions): Either<Diagnostic, ProjectMacros> {
  try {
    return right(new OpenProject(checkedDialectOf(options.dialect ?? commonLisp), openProject(host, options)));
  } catch (thrown: unknown) {
    const diagnostic = diagnosticOfThrown(thrown);
    if (diagnostic === undefined) throw thrown;
    return left(diagnostic);
  }
}
