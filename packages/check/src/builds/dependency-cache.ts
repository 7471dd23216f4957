// Keeps compiled dependencies from one check to the next.
//
// The build cache is read where it lies, so what `situ build` has compiled is not compiled again. What a check compiles
// goes to a folder of its own: it has passed over forms that failed, and no real build may take that for up to date.
// The stamps beside compiled files cover their contents, so a stale or damaged file only costs time.

import { type FileStatus, type FileSystem, FileSystemError, MemoryFileSystem } from "@situ-lisp/runtime/internal";
import { directoryOf, resolvePath } from "../support.ts";

function unlessRefused(operation: () => void): void {
  try {
    operation();
  } catch (thrown: unknown) {
    if (!(thrown instanceof FileSystemError)) throw thrown;
  }
}

export class DependencyCache extends MemoryFileSystem {
  /** The build cache, ending in `/`. Until it is known, nothing is kept. */
  root: string | undefined = undefined;
  private readonly seen = new Set<string>();
  private readonly written = new Set<string>();

  /** `disk` is the only file system that is written to, and only below `root`. */
  constructor(
    base: FileSystem,
    private readonly disk: FileSystem | undefined,
  ) {
    super(base);
  }

  override status(path: string): FileStatus | undefined {
    const kept = this.seen.has(path) ? undefined : this.keptPath(path);
    if (kept !== undefined) unlessRefused(() => this.recall(path, kept));
    return super.status(path);
  }

  override writeFile(path: string, bytes: Uint8Array): void {
    super.writeFile(path, bytes);
    this.written.add(path);
  }

  override rename(from: string, to: string): void {
    super.rename(from, to);
    this.written.add(to);
  }

  /** Stores what has been written to the build cache. */
  keep(): void {
    for (const path of this.written) {
      const kept = this.keptPath(path);
      if (kept === undefined || super.status(path)?.kind !== "file") continue;
      unlessRefused((): void => {
        this.disk?.makeDirectory(directoryOf(kept));
        this.disk?.writeFile(kept, this.readFile(path));
      });
    }
    this.written.clear();
  }

  private recall(path: string, kept: string): void {
    this.seen.add(path);
    const status = this.disk?.status(kept);
    if (this.disk === undefined || status?.kind !== "file" || status.modified < (super.status(path)?.modified ?? 0))
      return;
    this.makeDirectory(directoryOf(path));
    super.writeFile(path, this.disk.readFile(kept));
  }

  private keptPath(path: string): string | undefined {
    const { root } = this;
    const plain = resolvePath("/", path);
    return root !== undefined && plain.startsWith(root) ? `${root}.check/${plain.slice(root.length)}` : undefined;
  }
}
