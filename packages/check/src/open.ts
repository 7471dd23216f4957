// From settings to a project that can be built, and the public way to check one.

import { commonLisp } from "@situ-lisp/common-lisp/internal";
import type { Language } from "@situ-lisp/compiler/internal";
import type { Diagnostic } from "@situ-lisp/reader";
import { unknownOrigin } from "@situ-lisp/reader/internal";
import {
  ExitRequest,
  type FileSystem,
  FileSystemError,
  MemoryFileSystem,
  TimeLimitExceeded,
  UnhandledError,
} from "@situ-lisp/runtime/internal";
import { type Either, isLeft, left, right } from "fp-ts/lib/Either.js";
import { runCheck } from "./check.ts";
import { checkedDialectOf } from "./dialects/choose.ts";
import { systemProject } from "./dialects/common-lisp/systems.ts";
import type { CheckResult } from "./findings/finding.ts";
import { readBaseline, withoutAccepted } from "./project/baseline.ts";
import { inOrderOfRequires } from "./project/order.ts";
import type { Project, Surroundings } from "./project/project.ts";
import { type ProjectSettings, policyOf } from "./project/project-file.ts";
import { directoryOf, resolvePath } from "./support.ts";

/** The files, and what else checked code may learn of the machine. Any Host of Situ's is one. */
export interface CheckHost extends Surroundings {
  /** Only the cache of compiled dependencies is ever written to. */
  readonly files: FileSystem;
}

export interface CheckOptions extends Omit<ProjectSettings, "dialect"> {
  /** The object that the dialect's package exports. Common Lisp by default. */
  readonly dialect?: Language | undefined;
  /** By absolute path, the texts to be taken for those of files, such as an editor's unsaved ones. */
  readonly unsaved?: ReadonlyMap<string, string> | undefined;
}

/** Throws what `systemProject` does. */
export function openProject(host: CheckHost, options: CheckOptions): Project {
  const {
    system,
    files = [],
    as,
    loadPath,
    timeLimit,
    directory,
    severity,
    exclude,
    unsaved = new Map<string, string>(),
  } = options;
  const fileSystem = new MemoryFileSystem(host.files);
  for (const [path, text] of unsaved) {
    fileSystem.makeDirectory(directoryOf(path));
    fileSystem.writeFile(path, new TextEncoder().encode(text));
  }
  const base = {
    fileSystem,
    surroundings: host,
    as,
    loadPath,
    timeLimit,
    policy: policyOf({ directory, severity, exclude }),
  };
  if (system !== undefined) return systemProject(system, { ...base, directory, cache: host.files });
  const paths = new Set(files.map((file: string) => resolvePath(directory ?? fileSystem.currentDirectory(), file)));
  return { ...base, files: inOrderOfRequires(fileSystem, [...paths]).map((path: string) => ({ path })) };
}

export function diagnosticOfThrown(thrown: unknown): Diagnostic | undefined {
  if (thrown instanceof TimeLimitExceeded) return thrown.diagnostic;
  const shared = { severity: "error", code: "cannot-check" } as const;
  if (thrown instanceof UnhandledError) return { ...shared, message: thrown.message, origin: thrown.origin };
  if (thrown instanceof ExitRequest)
    return { ...shared, message: "A system definition asked to exit.", origin: unknownOrigin };
  if (!(thrown instanceof FileSystemError)) return undefined;
  return { ...shared, message: `A file of the project cannot be read: ${thrown.message}.`, origin: unknownOrigin };
}

/**
 * Builds a system or some files in every way, each in a fresh image, and finds the bugs that only a clean build shows.
 * It fails if the project cannot be opened: for a missing file, say, or an error in a system's definition.
 */
export function checkProject(host: CheckHost, options: CheckOptions): Either<Diagnostic, CheckResult> {
  const { baseline, dialect = commonLisp } = options;
  const accepted = baseline === undefined ? right([]) : readBaseline(host.files, baseline);
  if (isLeft(accepted)) return accepted;
  try {
    const { findings, coverage } = runCheck(checkedDialectOf(dialect), openProject(host, options));
    return right({ findings: withoutAccepted(host.files, baseline ?? "/", accepted.right, findings), coverage });
  } catch (thrown: unknown) {
    const diagnostic = diagnosticOfThrown(thrown);
    if (diagnostic === undefined) throw thrown;
    return left(diagnostic);
  }
}
