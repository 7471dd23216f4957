import { checkpoint } from "@situ-lisp/reader/internal";
import { type FileHandle, type FileStatus, type FileSystem, FileSystemError } from "../image/host.ts";

interface MemoryFile {
  /** May be longer than the file, to leave room for growth. */
  bytes: Uint8Array;
  size: number;
  modified: number;
}

function normalize(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return `/${parts.join("/")}`;
}

function parentOf(path: string): string {
  return path.slice(0, Math.max(1, path.lastIndexOf("/")));
}

function handleOf(file: MemoryFile): FileHandle {
  return {
    read(buffer: Uint8Array, position: number): number {
      const available = file.bytes.subarray(
        position,
        Math.max(position, Math.min(file.size, position + buffer.length)),
      );
      buffer.set(available);
      return available.length;
    },
    write(bytes: Uint8Array, position: number): void {
      const end = position + bytes.length;
      if (end > file.bytes.length) {
        const larger = new Uint8Array(Math.max(end, file.bytes.length * 2));
        larger.set(file.bytes);
        file.bytes = larger;
      }
      file.bytes.set(bytes, position);
      file.size = Math.max(file.size, end);
      file.modified = Date.now();
    },
    size: () => file.size,
    close: () => undefined,
  };
}

/** Files in memory. Given a `base`, they lie over its files, which can be read but are never changed. */
export class MemoryFileSystem implements FileSystem {
  private readonly entries = new Map<string, MemoryFile | "directory" | "removed">([["/", "directory"]]);

  constructor(private readonly base?: FileSystem) {}

  currentDirectory(): string {
    return this.base?.currentDirectory() ?? "/";
  }

  status(path: string): FileStatus | undefined {
    const entry = this.entries.get(normalize(path));
    if (entry === undefined) return this.base?.status(path);
    if (entry === "removed") return undefined;
    return entry === "directory"
      ? { kind: entry, size: 0, modified: 0 }
      : { kind: "file", size: entry.size, modified: entry.modified };
  }

  realPath(path: string): string {
    this.expect(path, undefined);
    return this.base?.status(path) === undefined ? normalize(path) : this.base.realPath(path);
  }

  list(path: string): string[] {
    const directory = this.expect(path, "directory");
    const own = [...this.entries.keys()].filter((entry: string) => entry !== "/" && parentOf(entry) === directory);
    const inherited = this.base?.status(path)?.kind === "directory" ? this.base.list(path) : [];
    const names = new Set([...inherited, ...own.map((entry: string) => entry.slice(entry.lastIndexOf("/") + 1))]);
    return [...names].filter((name: string) => this.entries.get(normalize(`${directory}/${name}`)) !== "removed");
  }

  readFile(path: string): Uint8Array {
    const { bytes, size } = this.file(path);
    return bytes.slice(0, size);
  }

  writeFile(path: string, bytes: Uint8Array): void {
    this.store(path, { bytes: Uint8Array.from(bytes), size: bytes.length, modified: Date.now() });
  }

  open(path: string, mode: "read" | "create" | "update"): FileHandle {
    if (mode === "create") this.writeFile(path, new Uint8Array());
    const file = this.file(path);
    if (mode === "update") this.store(path, file);
    return handleOf(file);
  }

  rename(from: string, to: string): void {
    if (normalize(from) === normalize(to)) return;
    if (this.status(from)?.kind === "directory") {
      this.makeDirectory(to);
      for (const name of this.list(from)) this.rename(`${from}/${name}`, `${to}/${name}`);
    } else this.store(to, this.file(from));
    this.remove(from);
  }

  remove(path: string): void {
    if (this.status(path)?.kind === "directory" && this.list(path).length > 0)
      throw new FileSystemError("the directory is not empty");
    this.entries.set(this.expect(path, undefined), "removed");
  }

  makeDirectory(path: string): void {
    checkpoint(path.length);
    const normal = normalize(path);
    if (this.status(normal) === undefined) {
      this.makeDirectory(parentOf(normal));
      this.entries.set(normal, "directory");
    }
    this.expect(normal, "directory");
  }

  /** The normal form of the path of something that must exist. */
  private expect(path: string, kind: FileStatus["kind"] | undefined): string {
    const status = this.status(path);
    if (status === undefined) throw new FileSystemError("no such file or directory");
    if (kind !== undefined && status.kind !== kind)
      throw new FileSystemError(kind === "file" ? "it is a directory" : "not a directory");
    return normalize(path);
  }

  private file(path: string): MemoryFile {
    const entry = this.entries.get(this.expect(path, "file"));
    if (typeof entry === "object") return entry;
    const bytes = Uint8Array.from(this.base?.readFile(path) ?? []);
    return { bytes, size: bytes.length, modified: this.status(path)?.modified ?? 0 };
  }

  private store(path: string, file: MemoryFile): void {
    if (this.status(path) !== undefined) this.expect(path, "file");
    this.expect(parentOf(normalize(path)), "directory");
    this.entries.set(normalize(path), file);
  }
}
