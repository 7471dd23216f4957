import type { FileSystem, Host, Image } from "@situ-lisp/runtime/internal";

/** What checked code may learn of the machine, besides the contents of its files. */
export type Surroundings = Partial<
  Pick<Host, "environmentVariable" | "bundledModule" | "unicodeNames" | "buildIdentity" | "operatingSystem">
>;

export interface ProjectFile {
  /** Absolute. */
  readonly path: string;
  /** The paths of the files that it declares a need for, directly or not. By default, all the earlier ones. */
  readonly dependencies?: readonly string[];
  /** Runs `read`, which compiles the file or loads its source, with the settings that the file asks for. */
  around?(image: Image, read: () => void): void;
}

/** What is to be checked. */
export interface Project {
  /** These are only read. */
  readonly fileSystem: FileSystem;
  /** In the order in which they are built. */
  readonly files: readonly ProjectFile[];
  /** Directories, ending in `/`, in which `require` looks. */
  readonly loadPath?: readonly string[];
  /** Where a build puts its compiled files. By default each lies beside its source. */
  readonly outputDirectory?: string;
  /** The seconds that one top-level form may take. */
  readonly timeLimit?: number;
  readonly surroundings?: Surroundings;
  /** Loads what the files depend on into a fresh image. */
  prepare?(image: Image): void;
}
