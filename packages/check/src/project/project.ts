// What is to be checked.

import type { Range } from "@situ-lisp/reader";
import type { FileSystem, Host, Image } from "@situ-lisp/runtime/internal";
import type { FindingCode, Severity } from "../findings/codes.ts";
import type { Reason } from "./reasons.ts";

/** What checked code may learn of the machine, besides the contents of its files. */
export type Surroundings = Partial<
  Pick<
    Host,
    | "environmentVariable"
    | "bundledModule"
    | "unicodeNames"
    | "emacs"
    | "buildIdentity"
    | "operatingSystem"
    | "processorTime"
    | "showProgress"
  >
>;

export interface ProjectFile {
  /** Absolute. */
  readonly path: string;
  /** The paths of the files that it declares a need for, directly or not. By default, all the earlier ones. */
  readonly dependencies?: readonly string[];
  /** Runs `work`, which reads or loads the file, with the settings that the file asks for. */
  around?(image: Image, task: "read" | "load", work: () => void): void;
}

/** The definition that lists a project's files and dependencies. */
export interface SystemDefinition {
  /** By the index of a file: the system that has it, that system's definition file, and its component's name. */
  readonly components: readonly { readonly system: string; readonly definition: string; readonly name: string }[];
  /** The installed system that defines a package, if one is known to. */
  providerOf(packageName: string): string | undefined;
  /** The project as it is with other contents in its definition files. Nothing if those cannot be used. */
  reopen(definitions: readonly { readonly path: string; readonly after: Uint8Array }[]): Project | undefined;
}

/** What is known to be unknown before any of the project's files is built. */
export interface KnownGaps {
  /** The dependencies that are not installed, or do not load at all. Any package might be theirs. */
  readonly libraries: readonly Reason[];
  /** The packages of the dependencies that may not work on Situ, by name. */
  readonly packages: ReadonlyMap<string, Reason>;
  /** The top-level forms of the files that only SBCL would build. */
  readonly unreadForms: readonly Range[];
}

export interface Policy {
  readonly severity: Readonly<Partial<Record<FindingCode, Severity | "off">>>;
  /** A file that is left out is built all the same, since others may need it. */
  leavesOut(path: string): boolean;
}

export interface Project {
  /** These are only read. */
  readonly fileSystem: FileSystem;
  /** In the order in which they are built. */
  readonly files: readonly ProjectFile[];
  /** Directories, ending in `/`, in which `require` looks. */
  readonly loadPath?: readonly string[] | undefined;
  /** Where a build puts its compiled files. By default each lies beside its source. */
  readonly outputDirectory?: string;
  /** The seconds that one top-level form may take. */
  readonly timeLimit?: number | undefined;
  /** The Lisp whose branches are read, and by whose strictness findings are judged. */
  readonly as?: "sbcl" | undefined;
  readonly surroundings?: Surroundings | undefined;
  /** What is to be reported, and how. By default, everything as the rules give it. */
  readonly policy?: Policy | undefined;
  readonly system?: SystemDefinition;
  readonly gaps?: KnownGaps;
  /** Loads what the files depend on into a fresh image. Within `tolerantly`, a form that fails is passed over. */
  prepare?(image: Image, tolerantly: (body: () => void) => void): void;
}
