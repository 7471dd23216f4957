// A project's files with some repairs made, in memory.
import { type DecodedSource, decodeSource, type Range, Source } from "@situ-lisp/reader/internal";
import { MemoryFileSystem } from "@situ-lisp/runtime/internal";
import type { RepairTexts } from "../dialect.ts";
import type { Project, ProjectFile } from "../project.ts";
import { mendedBytes } from "./encoding.ts";
import { applyRepairs, originalOffset, type Piece, type Repair } from "./repairs.ts";

export interface OriginalFile extends DecodedSource {
  readonly path: string;
  readonly bytes: Uint8Array;
}

export interface ChangedFile {
  readonly path: string;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
}

/** Throws a FileSystemError for a file that cannot be read. */
export function readOriginals({ fileSystem, files }: Project): OriginalFile[] {
  const directory = fileSystem.currentDirectory();
  return files.map(({ path }: ProjectFile): OriginalFile => {
    const bytes = fileSystem.readFile(path);
    return { path, bytes, ...decodeSource(path.startsWith(directory) ? path.slice(directory.length) : path, bytes) };
  });
}

export class Draft {
  readonly project: Project;
  readonly sources: readonly Source[];
  readonly changes: ChangedFile[] = [];
  private readonly pieces: readonly (readonly Piece[])[];

  constructor(
    project: Project,
    private readonly originals: readonly OriginalFile[],
    repairs: readonly Repair[],
    texts: RepairTexts,
  ) {
    const fileSystem = new MemoryFileSystem(project.fileSystem);
    this.project = { ...project, fileSystem };
    this.pieces = originals.map(({ source }: OriginalFile) => applyRepairs(source, repairs, texts));
    this.sources = originals.map(({ path, bytes, encoding, source }: OriginalFile, index: number): Source => {
      const text = this.pieces[index].map((piece: Piece) => piece.text).join("");
      if (text === source.text) return source;
      const after = mendedBytes(bytes, encoding, source.text, this.pieces[index]);
      fileSystem.writeFile(path, after);
      this.changes.push({ path, before: bytes, after });
      return new Source(source.name, text);
    });
  }

  /** A range in a file outside the project stays as it is. */
  toOriginal(range: Range): Range {
    const index = this.originals.findIndex(({ source }: OriginalFile) => source.name === range.source.name);
    if (index < 0) return range;
    const start = originalOffset(this.pieces[index], range.start, false);
    const end = range.end === range.start ? start : originalOffset(this.pieces[index], range.end, true);
    return { source: this.originals[index].source, start, end: Math.max(start, end) };
  }

  /** Nothing for a move that the repairs made so far have put out of reach. */
  repairOfOriginal(repair: Repair): Repair | undefined {
    const range = this.toOriginal(repair.range);
    const offset = (at: number): number => this.toOriginal({ ...repair.range, start: at, end: at }).start;
    if (repair.kind === "replace") return { ...repair, range };
    if (repair.kind === "wrap") return { ...repair, range, joinsUntil: offset(repair.joinsUntil) };
    const to = offset(repair.to);
    return to < range.start ? { ...repair, range, to } : undefined;
  }
}
