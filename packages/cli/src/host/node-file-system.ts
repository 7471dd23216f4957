import * as fs from "node:fs";
import { getSystemErrorMap } from "node:util";
import {
  type FileHandle,
  type FileStatus,
  type FileSystem,
  FileSystemError,
  withFinalSlash,
} from "@situ-lisp/runtime/internal";

/** Runs a file operation, and gives its failure in the operating system's words, without Node's. */
function attempt<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown: unknown) {
    if (!(thrown instanceof Error && "code" in thrown)) throw thrown;
    // Node's words for this one are "illegal operation on a directory".
    if (thrown.code === "EISDIR") throw new FileSystemError("it is a directory");
    const known =
      "errno" in thrown && typeof thrown.errno === "number" ? getSystemErrorMap().get(thrown.errno) : undefined;
    throw new FileSystemError(known?.[1] ?? thrown.message);
  }
}

function openFile(path: string, flags: string): FileHandle {
  const descriptor = attempt(() => fs.openSync(path, flags));
  // Pipes and terminals cannot be read or written at a position.
  const seekable = fs.fstatSync(descriptor).isFile();
  return {
    read: (buffer, position) =>
      attempt(() => fs.readSync(descriptor, buffer, 0, buffer.length, seekable ? position : null)),
    write(bytes: Uint8Array, position: number): void {
      for (let done = 0; done < bytes.length; ) {
        done += attempt(() =>
          fs.writeSync(descriptor, bytes, done, bytes.length - done, seekable ? position + done : null),
        );
      }
    },
    size: () => attempt(() => fs.fstatSync(descriptor).size),
    close: () => attempt(() => fs.closeSync(descriptor)),
  };
}

/** `model` gives the new file its permissions and, where this user may give files away, its owner. */
function replaceFile(path: string, bytes: Uint8Array, model?: fs.Stats): void {
  const temporary = `${path}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  try {
    attempt(() => fs.writeFileSync(temporary, bytes, { flag: "wx", mode: model?.mode }));
    if (model !== undefined && process.getuid?.() === 0) attempt(() => fs.chownSync(temporary, model.uid, model.gid));
    if (model !== undefined) attempt(() => fs.chmodSync(temporary, model.mode));
    attempt(() => fs.renameSync(temporary, path));
  } catch (thrown: unknown) {
    if (fs.existsSync(temporary)) fs.unlinkSync(temporary);
    throw thrown;
  }
}

/** A pipe, such as /dev/stdin or the shell's `<(...)`, exists but has no path of its own. */
function realPath(path: string): string {
  try {
    return fs.realpathSync.native(path);
  } catch (thrown: unknown) {
    if (fs.existsSync(path)) return path;
    throw thrown;
  }
}

function isPipeOrDevice(path: string): boolean {
  const status = fs.statSync(path, { throwIfNoEntry: false });
  return status !== undefined && !status.isFile() && !status.isDirectory();
}

/** A pipe can be read only once, but `check` and a backtrace read a source again. */
const readFromPipes = new Map<string, Uint8Array>();

function readFile(path: string): Uint8Array {
  const bytes = readFromPipes.get(path) ?? fs.readFileSync(path);
  if (isPipeOrDevice(path)) readFromPipes.set(path, bytes);
  return bytes;
}

/** Renaming would put a file in the place of a device such as /dev/null. */
function writeFile(path: string, bytes: Uint8Array): void {
  if (isPipeOrDevice(path)) fs.writeFileSync(path, bytes);
  else replaceFile(path, bytes);
}

export const nodeFileSystem: FileSystem = {
  currentDirectory: () => withFinalSlash(process.cwd()),
  status(path: string): FileStatus | undefined {
    try {
      const status = fs.statSync(path, { throwIfNoEntry: false });
      return (
        status && { kind: status.isDirectory() ? "directory" : "file", size: status.size, modified: status.mtimeMs }
      );
    } catch {
      // A path that cannot be examined, as below a file, names nothing.
      return undefined;
    }
  },
  realPath: (path) => attempt(() => realPath(path)),
  list: (path) => attempt(() => fs.readdirSync(path)),
  readFile: (path) => attempt(() => readFile(path)),
  writeFile: (path, bytes) => attempt(() => writeFile(path, bytes)),
  open: (path, mode) => openFile(path, { read: "r", create: "w+", update: "r+" }[mode]),
  rename: (from, to) => attempt(() => fs.renameSync(from, to)),
  remove: (path) => attempt(() => (fs.lstatSync(path).isDirectory() ? fs.rmdirSync(path) : fs.unlinkSync(path))),
  makeDirectory: (path) => void attempt(() => fs.mkdirSync(path, { recursive: true })),
};

/** Replaces a user's own file at once. It keeps its permissions, and a link to it stays a link. */
export function rewriteFile(path: string, bytes: Uint8Array): void {
  const real = nodeFileSystem.realPath(path);
  if (isPipeOrDevice(real)) throw new FileSystemError("it is not a regular file");
  attempt(() => fs.accessSync(real, fs.constants.W_OK));
  replaceFile(
    real,
    bytes,
    attempt(() => fs.statSync(real)),
  );
}
