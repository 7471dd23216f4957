// The system calls behind SB-POSIX.
import * as fs from "node:fs";
import { constants } from "node:os";
import { type PosixCall, PosixError } from "@situ-lisp/runtime/internal";
import { pathStyle } from "./paths.ts";
import { describeSystemError } from "./system-errors.ts";

type Results = ReturnType<PosixCall>;

/** In the order of the slots of SB-POSIX:STAT. */
function statusFields({ mode, ino, dev, nlink, uid, gid, size, rdev, atimeMs, mtimeMs, ctimeMs }: fs.Stats): Results {
  const times = [atimeMs, mtimeMs, ctimeMs].map((milliseconds: number) => Math.floor(milliseconds / 1000));
  return [mode, ino, dev, nlink, uid, gid, size, rdev, ...times];
}

const queries: Readonly<Record<string, PosixCall>> = {
  stat: ([path]) => statusFields(fs.statSync(path)),
  lstat: ([path]) => statusFields(fs.lstatSync(path)),
  readlink: ([path]) => [fs.readlinkSync(path)],
  readdir: ([path]) => fs.readdirSync(path),
  mkdtemp: ([prefix]) => [fs.mkdtempSync(prefix)],
  getpid: () => [process.pid],
  getppid: () => [process.ppid],
  getuid: () => [process.getuid?.() ?? 0],
  geteuid: () => [process.geteuid?.() ?? 0],
  getgid: () => [process.getgid?.() ?? 0],
  getegid: () => [process.getegid?.() ?? 0],
};

const commands: Readonly<Record<string, (...args: Parameters<PosixCall>) => unknown>> = {
  access: ([path], [mode]) => fs.accessSync(path, mode),
  chmod: ([path], [mode]) => fs.chmodSync(path, mode),
  chown: ([path], [user, group]) => fs.chownSync(path, user, group),
  mkdir: ([path], [mode]) => fs.mkdirSync(path, { mode }),
  rmdir: ([path]) => fs.rmdirSync(path),
  unlink: ([path]) => fs.unlinkSync(path),
  rename: ([from, to]) => fs.renameSync(from, to),
  link: ([from, to]) => fs.linkSync(from, to),
  symlink: ([target, path]) => fs.symlinkSync(target, path),
  truncate: ([path], [size]) => fs.truncateSync(path, size),
  utimes: ([path], [accessed, modified]) => fs.utimesSync(path, accessed / 1000, modified / 1000),
};

export function callPosix(name: string, paths: readonly string[], numbers: readonly number[]): Results {
  const native = paths.map((path: string) => (path.startsWith("/") ? pathStyle().toNative(path) : path));
  try {
    if (Object.hasOwn(queries, name)) return queries[name](native, numbers);
    commands[name](native, numbers);
    return [0];
  } catch (thrown: unknown) {
    const errno = thrown instanceof Error && "errno" in thrown ? thrown.errno : undefined;
    throw new PosixError(typeof errno === "number" ? -errno : constants.errno.EINVAL, describeSystemError(thrown));
  }
}
