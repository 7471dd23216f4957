// A project's files with some repairs made, in memory.

import type { Range, Source } from "@situ-lisp/reader";
import { type DecodedSource, decodeSource } from "@situ-lisp/reader/internal";
import { type FileSystem, MemoryFileSystem } from "@situ-lisp/runtime/internal";
import type { RepairTexts } from "../dialects/dialect.ts";
import type { Project, ProjectFile } from "../project/project.ts";
import { relativePath } from "../support.ts";
import { fixedBytes } from "./encoding.ts";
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
export function readOriginal(fileSystem: FileSystem, path: string): OriginalFile {
  const bytes = fileSystem.readFile(path);
  return { path, bytes, ...decodeSource(relativePath(fileSystem.currentDirectory(), path), bytes) };
}

/** The definitions of a project's systems, and then its files. */
export function readOriginals({ fileSystem, files, system }: Project): OriginalFile[] {
  const paths = [...(system?.components ?? []).map(({ definition }) => definition), ...files.map(({ path }) => path)];
  return [...new Set(paths)].map((path: string) => readOriginal(fileSystem, path));
}

export class Draft {
  readonly project: Project;
  /** In the order of the project's files, which a repair of its definition may have changed. */
  readonly sources: readonly Source[];
  readonly changes: ChangedFile[] = [];
  private readonly pieces: readonly (readonly Piece[])[];

  constructor(
    project: Project,
    private readonly originals: readonly OriginalFile[],
    repairs: readonly Repair[],
    texts: RepairTexts,
  ) {
    this.pieces = originals.map(({ source }: OriginalFile) => applyRepairs(source, repairs, texts));
    for (const [index, { path, bytes, encoding, source }] of originals.entries()) {
      const pieces = this.pieces[index];
      if (pieces.map((piece: Piece) => piece.text).join("") !== source.text)
        this.changes.push({ path, before: bytes, after: fixedBytes(bytes, encoding, source.text, pieces) });
    }
    const definitions = this.changes.filter(({ path }) =>
      project.system?.components.some((each) => each.definition === path),
    );
    const base = (definitions.length > 0 && project.system?.reopen(definitions)) || project;
    const fileSystem = new MemoryFileSystem(base.fileSystem);
    for (const { path, after } of this.changes) fileSystem.writeFile(path, after);
    this.project = { ...base, fileSystem };
    this.sources = base.files.map(({ path }: ProjectFile) => readOriginal(fileSystem, path).source);
  }

  /** A range in a file outside the project stays as it is. */
  toOriginal(range: Range): Range {
    const index = this.originals.findIndex(({ source }: OriginalFile) => source.name === range.source.name);
    if (index < 0) return range;
    const start = originalOffset(this.pieces[index], range.start, false);
    const end = range.end === range.start ? start : originalOffset(this.pieces[index], range.end, true);
    return { source: this.originals[index].source, start, end: Math.max(start, end) };
  }

  /** Whether all of a text was put there by repairs. */
  isAdded(range: Range): boolean {
    const { start, end } = this.toOriginal(range);
    return start === end && range.start < range.end;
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
