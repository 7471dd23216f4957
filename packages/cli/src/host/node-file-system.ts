import * as fs from "node:fs";
import {
  type FileDetails,
  type FileHandle,
  type FileStatus,
  type FileSystem,
  FileSystemError,
  withFinalSlash,
} from "@situ-lisp/runtime/internal";
import { pathStyle, resolve } from "./paths.ts";
import { callPosix } from "./posix-calls.ts";
import { describeSystemError, errorCode } from "./system-errors.ts";

/** Runs a file operation, and gives its failure in the operating system's words, without Node's. */
function attempt<Result>(operation: () => Result): Result {
  try {
    return operation();
  } catch (thrown: unknown) {
    throw errorCode(thrown) === undefined ? thrown : new FileSystemError(describeSystemError(thrown));
  }
}

/** Gives a new file the permissions of the one that it replaces and, as far as this user may, its owner and group. */
function takeAfter(descriptor: number, { uid, gid, mode }: fs.Stats): void {
  const isRefused = (change: () => void): boolean => {
    try {
      change();
      return false;
    } catch {
      return true;
    }
  };
  const hasOtherGroup =
    isRefused(() => fs.fchownSync(descriptor, uid, gid)) && isRefused(() => fs.fchownSync(descriptor, -1, gid));
  // Another group gets no more than everybody had. Some file systems have no permissions, and refuse this too.
  isRefused(() => fs.fchmodSync(descriptor, hasOtherGroup ? mode & (0o707 | ((mode & 0o7) << 3)) : mode));
}

/** The file is made private, so that nobody can open it before it has the permissions of `model`. */
function openDescriptor(path: string, flags: string, model: fs.Stats | undefined): number {
  const descriptor = fs.openSync(path, flags, model === undefined ? 0o666 : 0o600);
  if (model !== undefined) takeAfter(descriptor, model);
  return descriptor;
}

function openFile(path: string, flags: string, model: string | undefined): FileHandle {
  const descriptor = attempt(() => openDescriptor(path, flags, model === undefined ? undefined : fs.statSync(model)));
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

/** The file keeps its permissions, and a link to it stays a link. */
function replaceFile(path: string, bytes: Uint8Array): void {
  const model = fs.statSync(path, { throwIfNoEntry: false });
  const target = model === undefined ? path : realPath(path);
  const temporary = `${target}.${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  const descriptor = openDescriptor(temporary, "wx", model);
  try {
    try {
      fs.writeFileSync(descriptor, bytes);
    } finally {
      fs.closeSync(descriptor);
    }
    fs.renameSync(temporary, target);
  } catch (thrown: unknown) {
    fs.unlinkSync(temporary);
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

/** A path that cannot be examined names nothing, and allows nothing. */
function unlessFailing<Result>(operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch {
    return undefined;
  }
}

const details: FileDetails = {
  attributes: (path) =>
    unlessFailing(() => {
      const status = fs.lstatSync(native(path));
      return {
        kind: status.isDirectory() ? "directory" : "file",
        linkTarget: status.isSymbolicLink() ? fs.readlinkSync(native(path)) : undefined,
        size: status.size,
        mode: status.mode & 0o7777,
        accessed: status.atimeMs,
        modified: status.mtimeMs,
        changed: status.ctimeMs,
        links: status.nlink,
        user: status.uid,
        group: status.gid,
        inode: status.ino,
        device: status.dev,
      };
    }),
  mayAccess: (path, wanted) => unlessFailing(() => fs.accessSync(native(path), wanted) ?? true) ?? false,
  makeLink: (target, path) => attempt(() => fs.symlinkSync(target, native(path))),
  setMode: (path, mode) => attempt(() => fs.chmodSync(native(path), mode)),
  setTime: (path, milliseconds) => attempt(() => fs.utimesSync(native(path), milliseconds / 1000, milliseconds / 1000)),
};

function native(path: string): string {
  return pathStyle().toNative(path);
}

function remove(path: string): void {
  if (fs.lstatSync(path).isDirectory()) fs.rmdirSync(path);
  else fs.unlinkSync(path);
}

const openingFlags = { read: "r", create: "w+", update: "r+" } as const;

export const nodeFileSystem: FileSystem = {
  currentDirectory: () => withFinalSlash(resolve(".")),
  details,
  status(path: string): FileStatus | undefined {
    try {
      const status = fs.statSync(native(path), { throwIfNoEntry: false });
      return (
        status && { kind: status.isDirectory() ? "directory" : "file", size: status.size, modified: status.mtimeMs }
      );
    } catch {
      // A path that cannot be examined, as below a file, names nothing.
      return undefined;
    }
  },
  realPath: (path) => attempt(() => resolve(realPath(native(path)))),
  list: (path) => attempt(() => fs.readdirSync(native(path))),
  readFile: (path) => attempt(() => readFile(native(path))),
  writeFile: (path, bytes) => attempt(() => writeFile(native(path), bytes)),
  open: (path, mode, model) => openFile(native(path), openingFlags[mode], model && native(model)),
  rename: (from, to) => attempt(() => fs.renameSync(native(from), native(to))),
  remove: (path) => attempt(() => remove(native(path))),
  makeDirectory: (path) => void attempt(() => fs.mkdirSync(native(path), { recursive: true })),
  toNative: native,
  callPosix,
};

/** Replaces a user's own file at once, if it may be written. */
export function rewriteFile(path: string, bytes: Uint8Array): void {
  if (isPipeOrDevice(native(path))) throw new FileSystemError("it is not a regular file");
  attempt(() => fs.accessSync(native(path), fs.constants.W_OK));
  nodeFileSystem.writeFile(path, bytes);
}
