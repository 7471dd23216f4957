// Files that share their names, and the units in which they are built.
import type { NameDescription, PackageDescription, ProjectSettings } from "@situ-lisp/check";
import type { Definition, Failure, Meaning, Use } from "../messages.ts";
import type { SourceFile } from "./source-file.ts";
import type { Dialect } from "./syntax.ts";

let unitCount = 0;

/** What one image goes through: a system, or some files. */
export class Unit {
  readonly id: number = unitCount++;
  /** In the order of the build. A file that several units have belongs to the first. */
  files: SourceFile[] = [];
  /** Those that no system lists, and that come after all the others. */
  readonly strays = new Set<SourceFile>();
  /** Those that have to be analysed, for their own change or for that of an earlier one. */
  readonly stale = new Set<SourceFile>();
  isListed = false;
  /** Whether its definition or what it depends on has changed since it was opened. */
  isOutdated = false;
  failure: Failure | undefined = undefined;
  packages: readonly PackageDescription[] | undefined = undefined;

  constructor(
    readonly project: Project,
    public settings: ProjectSettings,
  ) {}

  get isMain(): boolean {
    return this.project.units[0] === this;
  }

  /** Whether it has been gone through once. */
  get isReady(): boolean {
    return this.packages !== undefined;
  }

  markFrom(file: SourceFile): void {
    for (const each of this.strays.has(file) ? [file] : this.files.slice(this.files.indexOf(file)))
      this.stale.add(each);
  }
}

export interface Located<Item> {
  readonly file: SourceFile;
  readonly item: Item;
}

export class Project {
  /** The first is the one that `situ check` would check. */
  readonly units: Unit[] = [];

  /** A lone file has no directory. */
  constructor(
    readonly directory: string | undefined,
    readonly dialect: Dialect,
  ) {}

  get files(): SourceFile[] {
    return this.units.flatMap(({ files }: Unit) => files);
  }

  get packages(): PackageDescription[] {
    return this.units.flatMap(({ packages = [] }: Unit) => packages);
  }

  unitOf(file: SourceFile): Unit | undefined {
    return this.units.find(({ files }: Unit) => files.includes(file));
  }

  findPackage(name: string | undefined, current?: string): PackageDescription | undefined {
    const nicknames = current === undefined ? [] : (this.findPackage(current)?.localNicknames ?? []);
    const wanted = nicknames.find(([nickname]) => nickname === name)?.[1] ?? name ?? "";
    return this.packages.find((each) => each.name === wanted || each.nicknames.includes(wanted));
  }

  /** All that a package has or inherits, but for its own internal symbols. */
  namesIn(found: PackageDescription | undefined): NameDescription[] {
    const inherited = found?.uses.flatMap((used: string) => this.findPackage(used)?.exported ?? []) ?? [];
    return found === undefined ? [] : [...found.exported, ...found.imported, ...inherited];
  }

  /** The home of the symbol that a name means in a package. */
  homeOf(name: string, packageName: string | undefined): string | undefined {
    const found = this.findPackage(packageName);
    return this.namesIn(found).find((each) => each.name === name)?.package ?? found?.name ?? packageName;
  }

  meaningOf(use: Use): Meaning {
    return use.role === "export" ? { ...use, package: this.homeOf(use.name, use.package) } : use;
  }

  describe({ name, package: home }: Meaning): NameDescription | undefined {
    return this.findPackage(home)?.exported.find((each) => each.name === name);
  }

  /** Every use of a symbol, in any meaning. */
  usesOf({ name, package: home }: Meaning, files: readonly SourceFile[] = this.files): Located<Use>[] {
    return files.flatMap((file: SourceFile) =>
      file.index.uses
        .filter((use: Use) => use.name === name && this.meaningOf(use).package === home)
        .map((item) => ({ file, item })),
    );
  }

  /** Methods come after the other definitions. */
  definitionsOf({ name, package: home, namespace }: Meaning): Located<Definition>[] {
    const matches = (each: Definition): boolean =>
      each.name === name &&
      (each.namespace === "package"
        ? namespace === "package"
        : each.package === home && (namespace ?? each.namespace) === each.namespace);
    const rank = ({ item }: Located<Definition>): number => (item.kind === "method" ? 1 : 0);
    return this.files
      .flatMap((file) => file.index.definitions.filter(matches).map((item) => ({ file, item })))
      .sort((a, b) => rank(a) - rank(b));
  }
}
