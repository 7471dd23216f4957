// An ASDF system as a project to check. ASDF's side of this is lisp/asdf/tools.lisp.
//
// One image, the planner, reads the definitions and compiles the dependencies. Every build then loads those from the
// planner's files. A dependency that is not installed, or that Situ cannot build in full, is a gap and no error.

import { commonLisp, pathnameOfNativePath } from "@situ-lisp/common-lisp/internal";
import {
  isForm,
  listItems,
  listOf,
  NIL,
  type Package,
  parse,
  type Range,
  stringText,
  symbol,
  T,
  type Value,
} from "@situ-lisp/reader";
import { makeString } from "@situ-lisp/reader/internal";
import {
  defaultTimeLimit,
  type FileSystem,
  type Image,
  MemoryFileSystem,
  makeFunction,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import { DependencyCache } from "../../builds/dependency-cache.ts";
import { Sandbox } from "../../builds/sandbox.ts";
import { TimeBudget } from "../../builds/time-budget.ts";
import { readOriginal } from "../../fixes/draft.ts";
import type { RawFailure } from "../../observation/failures.ts";
import { Recorder } from "../../observation/recorder.ts";
import { StandIns } from "../../observation/stand-ins.ts";
import type { KnownGaps, Project, ProjectFile, SystemDefinition } from "../../project/project.ts";
import type { Reason } from "../../project/reasons.ts";
import { checkedCommonLisp } from "./description.ts";
import { lacksPackage } from "./gaps.ts";

export interface SystemOptions extends Omit<Project, "files"> {
  /** Where compiled dependencies are kept between checks. Without it they are compiled each time. */
  readonly cache?: FileSystem | undefined;
  /** A folder whose definitions come before all others. */
  readonly directory?: string | undefined;
}

interface PlannedFile {
  readonly path: string;
  readonly dependencies: readonly string[];
  /** Those of its system, its modules and itself. */
  readonly names: readonly string[];
  readonly system: string;
  readonly definition: string;
  readonly name: string;
}

interface Plan {
  readonly files: readonly PlannedFile[];
  /** The other systems, in an order in which to load them. */
  readonly systems: readonly string[];
  readonly missing: readonly string[];
}

function callAsdf(image: Image, name: string, ...args: Value[]): Value {
  image.call("require", makeString("asdf"));
  return image.toFunction(image.call("find-symbol", makeString(name.toUpperCase()), makeString("ASDF")))(...args);
}

function textsOf(list: Value): string[] {
  return listItems(list).map(stringText);
}

function stringList(texts: readonly string[]): Value {
  return listOf(texts.map((text: string) => makeString(text)));
}

/** The file of a folder that defines a system and is not named for it, as one may be for its tests. ASDF would not find it. */
function strayDefinition(files: FileSystem, system: string, directory: string | undefined): string | undefined {
  if (directory === undefined || files.status(`${directory}${system.replace(/\/.*/s, "")}.asd`)) return undefined;
  const defines = (path: string): boolean =>
    Array.from(readOriginal(files, path).source.text.matchAll(/defsystem\s+[#:"]*([^\s()"]+)/gi)).some(
      ([, name]) => name.toLowerCase() === system,
    );
  const paths = files.list(directory).map((name: string) => directory + name);
  return paths.find((path: string) => path.endsWith(".asd") && files.status(path)?.kind === "file" && defines(path));
}

/** Knowing where the definitions are, and which there are not, spares an image a search of the whole source registry. */
function findProject(image: Image, system: string, directories: readonly string[], missing: readonly string[]): void {
  const stray = strayDefinition(image.host.files, system, directories[0]);
  if (stray !== undefined) callAsdf(image, "load-asd", pathnameOfNativePath(stray));
  callAsdf(image, "%find-project", makeString(system), stringList(directories), stringList(missing));
}

function planOf(image: Image, system: string, directories: readonly string[], missing: readonly string[]): Plan {
  findProject(image, system, directories, missing);
  const [files, systems, assumed] = listItems(callAsdf(image, "%source-plan", makeString(system)));
  const plannedFile = (entry: Value): PlannedFile => {
    const [route, dependencies, ...texts] = listItems(entry);
    const [path, owner, definition] = texts.map(stringText);
    const names = textsOf(route);
    return {
      path,
      dependencies: textsOf(dependencies),
      names,
      system: owner,
      definition,
      name: names[names.length - 1],
    };
  };
  return { files: listItems(files).map(plannedFile), systems: textsOf(systems), missing: textsOf(assumed) };
}

function plannerFor(options: SystemOptions, fileSystem: MemoryFileSystem, as: Project["as"]): Recorder {
  const host = new Sandbox(fileSystem, options.surroundings);
  const standIns = new StandIns(checkedCommonLisp, undefined, () => false);
  const planner = new Recorder(
    checkedCommonLisp,
    host,
    new TimeBudget(options.timeLimit ?? defaultTimeLimit),
    standIns,
  );
  for (const directory of options.loadPath ?? []) commonLisp.addToLoadPath(planner.image, directory);
  if (as !== undefined) commonLisp.readAs?.(planner.image, as);
  return planner;
}

function buildDependencies(planner: Recorder, { systems, missing }: Plan): Omit<KnownGaps, "unreadForms"> {
  const { image } = planner;
  const packages = new Map<string, Reason>();
  const libraries = missing.map((name: string): Reason => ({ kind: "not-installed", name }));
  for (const name of systems) {
    const before = new Set(image.packages.all());
    let loaded: Value | undefined;
    const failures = planner.tolerantly((): void => {
      loaded = callAsdf(image, "%load-dependency", makeString(name));
    });
    // What the compiler reports may be of an attempt that was given up. ASDF knows, and says so itself.
    if (loaded === symbol(":whole") && failures.every(({ nature }: RawFailure) => nature === "invalid")) continue;
    if (loaded === undefined) libraries.push({ kind: "not-loaded", name });
    callAsdf(image, "%mark-partial", makeString(name));
    const made = image.packages.all().filter((each: Package) => !before.has(each) && !lacksPackage(each.name));
    for (const each of made) packages.set(each.name, { kind: "dependency", name });
  }
  return { libraries, packages };
}

/** The top-level forms of the files that are components only for SBCL. */
function formsOnlyForSbcl(system: string, options: SystemOptions, plan: Plan, directories: readonly string[]): Range[] {
  const { fileSystem } = options;
  const definitions = new Set(plan.files.map(({ definition }: PlannedFile) => definition));
  const mentionsSbcl = [...definitions].some((path: string) =>
    /sbcl/i.test(readOriginal(fileSystem, path).source.text),
  );
  if (options.as !== undefined || !mentionsSbcl) return [];
  const planner = plannerFor(options, new MemoryFileSystem(fileSystem), "sbcl");
  const paths: string[] = [];
  commonLisp.run(planner.image, () =>
    planner.tolerantly(() =>
      paths.push(...planOf(planner.image, system, directories, plan.missing).files.map(({ path }) => path)),
    ),
  );
  return paths
    .filter((path: string) => !plan.files.some((own) => own.path === path) && fileSystem.status(path)?.kind === "file")
    .flatMap((path: string): Range[] => {
      const { source } = readOriginal(fileSystem, path);
      return parse(source, { features: ["sbcl"] })
        .children.filter(isForm)
        .map(({ start, end }) => ({ source, start, end }));
    });
}

function reopened(system: string, options: SystemOptions): SystemDefinition["reopen"] {
  const known = new Map<string, Project | undefined>();
  return (definitions) => {
    const key = definitions.map(({ path, after }) => `${path} ${after.join()}`).join();
    if (known.has(key)) return known.get(key);
    const fileSystem = new MemoryFileSystem(options.fileSystem);
    for (const { path, after } of definitions) fileSystem.writeFile(path, after);
    try {
      known.set(key, systemProject(system, { ...options, fileSystem }));
    } catch (thrown: unknown) {
      if (!(thrown instanceof UnhandledError)) throw thrown;
      known.set(key, undefined);
    }
    return known.get(key);
  };
}

/** Throws an UnhandledError if the system cannot be found or its definition fails, or TimeLimitExceeded. */
export function systemProject(system: string, options: SystemOptions): Project {
  const fileSystem = new DependencyCache(options.fileSystem, options.cache);
  const planner = plannerFor(options, fileSystem, options.as);
  const ask = (name: string, ...args: Value[]): Value =>
    commonLisp.run(planner.image, () => callAsdf(planner.image, name, ...args));
  fileSystem.root = stringText(ask("%cache-directory"));
  const first = options.directory === undefined ? [] : [options.directory];
  const plan = commonLisp.run(planner.image, () => planOf(planner.image, system, first, []));
  const gaps = commonLisp.run(planner.image, () => buildDependencies(planner, plan));
  fileSystem.keep();
  const directories = textsOf(ask("%definition-directories", makeString(system)));

  const fileAt = ({ path, dependencies, names }: PlannedFile): ProjectFile => ({
    path,
    dependencies,
    around(image: Image, task: "read" | "load", work: () => void): void {
      const body = makeFunction(image, NIL, "&rest options", (): Value => {
        work();
        return NIL;
      });
      callAsdf(image, "%call-on-file", stringList(names), task === "read" ? T : NIL, body);
    },
  });
  return {
    ...options,
    fileSystem,
    files: plan.files.map(fileAt),
    outputDirectory: "/.situ-check/",
    system: {
      components: plan.files,
      providerOf(packageName: string): string | undefined {
        const found = ask("%package-provider", makeString(packageName), makeString(system));
        return found === NIL ? undefined : stringText(found);
      },
      reopen: reopened(system, options),
    },
    gaps: {
      ...gaps,
      unreadForms: formsOnlyForSbcl(system, { ...options, fileSystem }, plan, directories),
    },
    prepare(image: Image, tolerantly: (body: () => void) => void): void {
      tolerantly(() => findProject(image, system, directories, plan.missing));
      for (const name of plan.systems) tolerantly(() => callAsdf(image, "%load-dependency", makeString(name)));
      // Its author builds it in its own folder, wherever the check is run.
      image.setValue(symbol("*default-pathname-defaults*"), pathnameOfNativePath(directories[0]));
    },
  };
}
